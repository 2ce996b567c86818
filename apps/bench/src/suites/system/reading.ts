// How fast files load, each in a process of its own so that its peak memory can be read.
import { execFile } from 'node:child_process';
import { mkdtemp, open, rm, stat } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { writeMatrix } from '@tilewise/io';
import type { Flags } from '../../flags.js';
import { statistics } from '../../measure.js';
import { general } from '../../problem.js';
import type { Section } from '../../section.js';

const COLS = 1000;
const ROWS = [800, 8000];
const REPETITIONS = 3;

const FILES = [
  { name: 'a.csv', what: 'CSV, 17 digits', digits: 17 },
  { name: 'b.csv', what: 'CSV, 6 decimals', digits: 6 },
  { name: 'a.mtx', what: 'Matrix Market, 17 digits', digits: 17 },
  { name: 'a.npy', what: '.npy', digits: 17 },
];

export interface Reading {
  seconds: number;
  peak: number;
  /** Of the entries, to check them by. */
  total: number;
}

async function readOnce(path: string): Promise<Reading> {
  const script = fileURLToPath(new URL('./read-once.js', import.meta.url));
  return JSON.parse((await promisify(execFile)(process.execPath, [script, path])).stdout) as Reading;
}

/** A plain read of the bytes into fresh memory, as the limit for any reader. */
async function plainRead(path: string, bytes: number): Promise<number> {
  const file = await open(path);
  const start = performance.now();
  await file.read(new Uint8Array(bytes), 0, bytes, 0);
  const seconds = (performance.now() - start) / 1000;
  await file.close();
  return seconds;
}

export async function reading(flags: Flags): Promise<Section[]> {
  const folder = await mkdtemp(join(tmpdir(), 'tilewise-'));
  const rows: Section['rows'] = [];
  try {
    for (const { name, what, digits } of FILES) {
      for (const shape of flags.sizes ?? ROWS.map((count) => ({ rows: count, cols: COLS }))) {
        const a = general(shape);
        a.data.forEach(
          (value, k) => (a.data[k] = digits < 17 ? Math.round(value * 10 ** digits) / 10 ** digits : value),
        );
        const total = a.data.reduce((sum, value) => sum + Math.abs(value), 0);
        const path = join(folder, name);
        await writeMatrix(path, a);
        const { size } = await stat(path);
        const [runs, plain] = [[] as Reading[], [] as number[]];
        for (let round = 0; round < Math.min(REPETITIONS, flags.repetitions); round++) {
          runs.push(await readOnce(path));
          plain.push(await plainRead(path, size));
        }
        if (!runs.every((run) => Math.abs(run.total - total) <= 1e-9 * total))
          throw new Error(`${what} was misread.`);
        const { median, spread } = statistics(runs.map(({ seconds }) => seconds));
        rows.push({
          what,
          file: size / 1e6,
          ms: 1000 * median,
          spread: 100 * spread,
          speed: size / median / 1e6,
          plain: size / statistics(plain).median / 1e6,
          matrix: a.data.byteLength / 1e6,
          peak: Math.max(...runs.map(({ peak }) => peak)) / 1e6,
        });
      }
    }
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
  const titles = {
    what: 'format',
    file: 'file MB',
    ms: 'ms',
    spread: 'spread %',
    speed: 'MB/s',
    plain: 'plain read MB/s',
    matrix: 'matrix MB',
    peak: 'peak MB',
  };
  const method =
    'One readMatrix in a new process, from the page cache, beside a plain read of the same bytes. The peak includes Node.';
  return [
    {
      title: 'Reading files',
      method,
      columns: Object.entries(titles).map(([key, title]) => ({ key, title, decimals: 0 })),
      rows,
    },
  ];
}
