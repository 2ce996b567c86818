import { multiply, type MultiplyOptions, type Report } from '@tilewise/linalg';
import type { Flags } from '../../flags.js';
import { general, randomVector } from '../../problem.js';
import type { Column, Section } from '../../section.js';
import { describe, orders, race, settings, SPREAD, wholeCall, type Setting } from './race.js';
import { asView, gap, probeVector, times } from './vectors.js';

const BY_LEVEL_ORDER = 2048;
const LEVELS = [1, 2, 3];
const LAYOUTS = ['low-memory', 'shared', 'private'] as const;
/** Odd orders, and those just past a power of two, need the most padding. */
const AUTO_ORDERS = [300, 513, 769, 1025, 1531, 2049, 2999, 4000];
/** A difference of 3% does not show in a few short calls. */
const AUTO_MILLISECONDS = 4000;

type Duel = (options: MultiplyOptions) => Promise<Section['rows'][number] & { slowdown: number }>;

const COLUMNS: Column[] = [
  { key: 'levels', title: 'levels', decimals: 0 },
  { key: 'megabytes', title: 'workspace MB', decimals: 0 },
  { key: 'seconds', title: 'seconds' },
  SPREAD,
  { key: 'classical', title: 'classical seconds' },
  { key: 'classicalSpread', title: 'its spread %', decimals: 0 },
  { key: 'slowdown', title: 'time / classical', decimals: 2 },
];

/** Only two products alternate at a time, so that each finds its workspace ready for reuse. */
function againstClassical(n: number, setting: Setting, repetitions: number, milliseconds = 0): Duel {
  const a = general({ rows: n, cols: n });
  const b = { ...a, data: randomVector(n * n, 3) };
  const v = probeVector(n);
  const wanted = times(asView(a), times(asView(b), v));
  return async (options) => {
    let report: Report | undefined;
    const entrants = [{ ...options, onReport: (made: Report) => (report = made) }, { onReport() {} }].map(
      (each) =>
        wholeCall(
          `The product of order ${n} with ${JSON.stringify(each)}`,
          () => multiply(a, b, { ...setting, ...each }),
          (c) => gap(times(asView(c), v), wanted),
        ),
    );
    const [ours, classical] = await race(entrants, repetitions, false, milliseconds);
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
  };
}

async function byLevel(n: number, setting: Setting, repetitions: number): Promise<Section> {
  const duel = againstClassical(n, setting, repetitions);
  const rows: Section['rows'] = [];
  for (const layout of LAYOUTS) {
    console.error(`strassen: n = ${n}, ${layout}`);
    for (const levels of LEVELS) rows.push({ layout, ...(await duel({ strassen: levels, layout })) });
  }
  return {
    title: `Strassen-Winograd by level, order ${n} (${describe(setting)})`,
    method: 'Whole calls, each alternating with the classical product. Under 1, recursion is faster.',
    columns: [{ key: 'layout', title: 'layout' }, ...COLUMNS],
    rows,
    charts: [{ kind: 'bar', x: 'levels', y: 'slowdown', series: 'layout', rule: 1 }],
  };
}

async function automatic(sizes: number[], setting: Setting, repetitions: number): Promise<Section> {
  const rows: Awaited<ReturnType<Duel>>[] = [];
  for (const n of sizes) {
    console.error(`strassen: n = ${n}, auto`);
    rows.push(await againstClassical(n, setting, repetitions, AUTO_MILLISECONDS)({ strassen: 'auto' }));
  }
  const worst = rows.reduce((slowest, row) => (row.slowdown > slowest.slowdown ? row : slowest));
  return {
    title: `Strassen 'auto' against the classical product (${describe(setting)})`,
    method:
      `Whole calls, alternating. At its worst, at order ${worst.n}, 'auto' took ${worst.slowdown.toFixed(2)} ` +
      'times as long. Where it chose 0 levels, both calls did the classical product.',
    columns: [{ key: 'n', title: 'order', decimals: 0 }, ...COLUMNS],
    rows,
    charts: [{ kind: 'line', x: 'n', y: 'slowdown', logX: true, rule: 1 }],
  };
}

/** Strassen-Winograd against the classical product. With `--sizes`, the levels are compared at the largest. */
export async function strassen(flags: Flags): Promise<Section[]> {
  const sizes = orders(flags, 'strassen');
  const sections: Section[] = [];
  for (const setting of settings(flags)) {
    sections.push(await byLevel(sizes ? Math.max(...sizes) : BY_LEVEL_ORDER, setting, flags.repetitions));
    sections.push(await automatic(sizes ?? AUTO_ORDERS, setting, flags.repetitions));
  }
  return sections;
}
