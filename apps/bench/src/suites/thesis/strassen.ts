import { multiply, type MultiplyOptions, type Report } from '@tilewise/linalg';
import type { Flags } from '../../flags.js';
import type { Section } from '../../section.js';
import { describe, orders, race, REPETITIONS, settings, SPREAD, wholeCall, type Setting } from './race.js';
import { strassenLevels } from './strassen-levels.js';
import { productOfOrder } from './vectors.js';

/** Odd orders, and those just past a power of two, need the most padding. */
const AUTO_ORDERS = [300, 513, 769, 1025, 1531, 2049, 2999, 4000];
/** A difference of 3% does not show in a few short calls. */
const AUTO_MILLISECONDS = 4000;

type Row = Section['rows'][number] & { slowdown: number };

async function againstClassical(n: number, setting: Setting, repetitions: number): Promise<Row> {
  const { a, b, probe } = productOfOrder(n);
  let report: Report | undefined;
  const rivals: MultiplyOptions[] = [
    { strassen: 'auto', onReport: (made) => (report = made) },
    { onReport() {} },
  ];
  const entrants = rivals.map((each) =>
    wholeCall(
      `The product of order ${n} with ${JSON.stringify(each)}`,
      () => multiply(a, b, { ...setting, ...each }),
      probe,
    ),
  );
  const [ours, classical] = await race(entrants, repetitions, false, AUTO_MILLISECONDS);
  const { levels = 0, workspace = 0 } = report?.strassen ?? {};
  return {
    n,
    levels,
    megabytes: workspace / 1e6,
    ...ours,
    classical: classical.seconds,
    classicalSpread: classical.spread,
    classicalSamples: classical.samples,
    slowdown: ours.seconds / classical.seconds,
  };
}

async function automatic(sizes: number[], setting: Setting, repetitions: number): Promise<Section> {
  const rows: Row[] = [];
  for (const n of sizes) {
    console.error(`strassen: n = ${n}, auto`);
    rows.push(await againstClassical(n, setting, repetitions));
  }
  const worst = rows.reduce((slowest, row) => (row.slowdown > slowest.slowdown ? row : slowest));
  return {
    title: `Strassen 'auto' against the classical product (${describe(setting)})`,
    method:
      `Whole calls, alternating. At its worst, at order ${worst.n}, 'auto' took ${worst.slowdown.toFixed(2)} ` +
      'times as long. Where it chose 0 levels, both calls did the classical product.',
    columns: [
      { key: 'n', title: 'order', decimals: 0 },
      { key: 'levels', title: 'levels', decimals: 0 },
      { key: 'megabytes', title: 'workspace MB', decimals: 0 },
      { key: 'seconds', title: 'seconds' },
      SPREAD,
      { key: 'classical', title: 'classical seconds' },
      { key: 'classicalSpread', title: 'its spread %', decimals: 0 },
      { key: 'slowdown', title: 'time / classical', decimals: 2 },
    ],
    rows,
    charts: [{ kind: 'line', x: 'n', y: 'slowdown', logX: true, rule: 1 }],
  };
}

/** Strassen-Winograd against the classical product: by level, and with the level that it chooses itself. */
export async function strassen(flags: Flags): Promise<Section[]> {
  const sections = await strassenLevels(flags);
  const sizes = orders(flags, 'strassen') ?? AUTO_ORDERS;
  for (const setting of settings(flags))
    sections.push(await automatic(sizes, setting, flags.repetitions ?? REPETITIONS));
  return sections;
}
