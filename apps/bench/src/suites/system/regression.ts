import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { readTable } from '@tilewise/io';
import { lstsq } from '@tilewise/linalg';
import type { Flags } from '../../flags.js';
import { statistics } from '../../measure.js';
import type { Section } from '../../section.js';
import { orders } from './calls.js';
import { inChild } from './child.js';
import { BATCH, checkCoefficients, COLS, fitBatches, fitPiped, rowsToFit } from './long-fits.js';

const ROWS = 20_000_000;

/** The comparisons need their rows in memory, so they take these parts of them. */
const [WHOLE_SHARE, TEXT_SHARE] = [1 / 20, 1 / 200];

/** The median seconds of each, taken in turn after a warm-up. */
async function race(repetitions: number, runs: (() => Promise<unknown>)[]): Promise<number[]> {
  const times = runs.map((): number[] => []);
  for (let round = 0; round <= repetitions; round++) {
    for (const [k, run] of runs.entries()) {
      const start = performance.now();
      await run();
      if (round > 0) times[k].push((performance.now() - start) / 1000);
    }
  }
  return times.map((each) => statistics(each).median);
}

function batchesAgainstWhole(count: number, repetitions: number): Promise<number[]> {
  const { a, b } = rowsToFit(count * BATCH);
  const part = (values: Float64Array, k: number, width: number): Float64Array =>
    values.subarray(k * BATCH * width, (k + 1) * BATCH * width);
  return race(repetitions, [
    () =>
      fitBatches(count, (k) => ({
        a: { rows: BATCH, cols: COLS, data: part(a.data, k, COLS) },
        b: part(b, k, 1),
      })),
    async () => checkCoefficients((await lstsq(a, b)).x),
  ]);
}

async function commasAgainstPlain(rows: number, repetitions: number): Promise<number[]> {
  const { data } = rowsToFit(rows).a;
  const cells = Array.from(data, (value, k) => (value + (k % 997) / 1000).toFixed(3));
  const names = Array.from({ length: COLS }, (_, j) => `x${j + 1}`);
  const lines = [names, ...Array.from({ length: rows }, (_, i) => cells.slice(i * COLS, (i + 1) * COLS))];
  const texts = [
    lines.map(
      (line, i) =>
        `${i ? ['Köln', 'Bad Ems', 'Ulm'][i % 3] : 'town'};${line.join(';').replaceAll('.', ',')}\n`,
    ),
    lines.map((line) => `${line.join()}\n`),
  ];
  const folder = await mkdtemp(join(tmpdir(), 'tilewise-'));
  try {
    const paths = ['commas.csv', 'plain.csv'].map((name) => join(folder, name));
    for (const [k, path] of paths.entries()) await writeFile(path, texts[k].join(''));
    const read = async (path: string): Promise<void> => {
      if ((await readTable(path)).column(`x${COLS}`).values?.[rows - 1] !== Number(cells.at(-1)))
        throw new Error('A table was misread.');
    };
    return await race(
      repetitions,
      paths.map((path) => () => read(path)),
    );
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

export async function regression(flags: Flags): Promise<Section[]> {
  const [rows] = orders(flags, [ROWS]);
  const batches = (share: number): number => Math.ceil((share * rows) / BATCH);
  const fits: Section['rows'] = [];
  for (const way of ['library', 'pipe']) {
    for (const count of [batches(0.1), batches(1)]) {
      console.error(`regression: ${way} ${count * BATCH}`);
      const { seconds, peak } =
        way === 'pipe' ? await fitPiped(count) : inChild('longFit', { n: count * BATCH });
      fits.push({ way, rows: count * BATCH, seconds, each: (1e9 * seconds) / (count * BATCH), peak });
    }
  }
  const line = (what: string, [seconds, other]: number[], target: number): Section['rows'][number] => ({
    what,
    ms: 1000 * seconds,
    otherMs: 1000 * other,
    ratio: other / seconds,
    target,
  });
  return [
    {
      title: `Long fits of ${COLS} columns`,
      method:
        `One run in a new process: incrementalLstsq in batches of ${BATCH} rows, or tilewise lstsq on text from a pipe, ` +
        'start-up included. The targets are a peak under 300 MB, and the same time for each row at both lengths.',
      columns: [
        { key: 'way', title: 'way' },
        { key: 'rows', title: 'rows', decimals: 0 },
        { key: 'seconds', title: 'seconds', decimals: 2 },
        { key: 'each', title: 'ns a row', decimals: 0 },
        { key: 'peak', title: 'peak MB', decimals: 0 },
      ],
      rows: fits,
    },
    {
      title: 'The cost of batches, and of untidy text',
      method: `Medians of runs that alternate, on ${batches(WHOLE_SHARE) * BATCH} rows for the fit and ${Math.ceil(TEXT_SHARE * rows)} for the table.`,
      columns: [
        { key: 'what', title: 'speed of' },
        { key: 'ms', title: 'ms', decimals: 1 },
        { key: 'otherMs', title: 'the other’s ms', decimals: 1 },
        { key: 'ratio', title: 'ratio', decimals: 2 },
        { key: 'target', title: 'target', decimals: 1 },
      ],
      rows: [
        line(
          'batches over one whole lstsq',
          await batchesAgainstWhole(batches(WHOLE_SHARE), flags.repetitions ?? 5),
          0.7,
        ),
        line(
          'decimal commas and a text column over a plain table',
          await commasAgainstPlain(Math.ceil(TEXT_SHARE * rows), flags.repetitions ?? 5),
          0.5,
        ),
      ],
    },
  ];
}
