// Chapter 3's roofline: with work T, critical path cp and P processors, speed ≤ γ·T / max(T/P, cp),
// where γ is the sequential speed of the kernels.
import * as dag from '@tilewise/dag';
import { info, qr, type Report } from '@tilewise/linalg';
import type { Flags } from '../../flags.js';
import { general, randomVector } from '../../problem.js';
import type { Section } from '../../section.js';
import { describe, race, settings, SPREAD, type Entrant, type Setting } from './race.js';
import { asView, gap, inner, probeVector } from './vectors.js';

const P = 40;
const WIDTHS = [1, 2, 5, 10, 20, 40];
/** Wide matrices are most of the work, so by default they are timed less often, warmed by the narrower ones. */
const [WIDE, WIDE_REPETITIONS] = [20, 2];
/** On much smaller tiles, calling a kernel costs more than its arithmetic. */
const TILE = 72;
const THESIS_CORES = 48;

interface Algorithm {
  tree: dag.TreeName;
  kernels: 'tt' | 'ts';
}

const TREES = [
  'flat',
  'binary',
  'fibonacci',
  'greedy',
  'asap',
  'grasap',
  'plasma:5',
  'hadri-full:5',
] as const;
const ALGORITHMS: Algorithm[] = [
  ...TREES.map((tree): Algorithm => ({ tree, kernels: 'tt' })),
  { tree: 'flat', kernels: 'ts' },
  { tree: 'plasma:5', kernels: 'ts' },
  { tree: 'hadri-semi:5', kernels: 'ts' },
];

type Tiled = Setting & { tile: number; threads: number };
type Events = NonNullable<Report['trace']>['traceEvents'];

const label = ({ tree, kernels }: Algorithm): string => `${tree} ${kernels.toUpperCase()}`;
const span = (events: Events): number => events.reduce((end, { ts, dur }) => Math.max(end, ts + dur), 0);
const busy = (events: Events): number => events.reduce((sum, { dur }) => sum + dur, 0);
/** In units of nb³/3, whatever the tree. */
const work = (q: number): number => 6 * P * q ** 2 - 2 * q ** 3;

function criticalPath({ tree, kernels }: Algorithm, q: number): number {
  const graph = new dag.GraphBuilder();
  const [A, T, U] = ['A', 'T', 'U'].map((name) => graph.grid(name, P, q));
  dag.qr(graph, { A, T, U }, dag.qrSteps(dag.eliminationList(tree, P, q), { kernels }));
  return dag.criticalPath(graph.build(), 'flops');
}

/** Factors one matrix by each algorithm, and checks RᴴR = AᴴA. `clock` reads microseconds off the trace. */
function entrants(
  algorithms: Algorithm[],
  q: number,
  complex: boolean,
  setting: Tiled,
  clock: typeof span,
): Entrant[] {
  const real = general({ rows: P * setting.tile, cols: q * setting.tile });
  const a = { ...real, imag: complex ? randomVector(real.data.length, 3) : undefined };
  const [view, v] = [asView(a), probeVector(a.cols)];
  const wanted = inner(view, view, v);
  return algorithms.map((algorithm) => ({
    name: label(algorithm),
    async run() {
      let seconds = NaN;
      const onReport = ({ trace }: Report): void => void (seconds = clock(trace!.traceEvents) / 1e6);
      const factor = await qr(a, { ...setting, ...algorithm, tileRows: setting.tile, trace: true, onReport });
      const r = asView(await factor.r()).upper();
      return { seconds, ratio: gap(inner(r, r, v), wanted) };
    },
  }));
}

async function rowsOf(
  type: string,
  widths: number[],
  setting: Tiled,
  repetitions: number,
): Promise<Section['rows']> {
  const complex = type === 'complex';
  const speed = (q: number, seconds: number): number =>
    ((complex ? 4 : 1) * work(q) * setting.tile ** 3) / 3 / seconds / 1e9;

  const flat = ALGORITHMS.filter(({ tree }) => tree === 'flat');
  const rows: Section['rows'] = [];
  for (const q of widths) {
    console.error(`trees: ${type}, ${P} x ${q} tiles`);
    const brief = widths === WIDTHS && q >= WIDE;
    const rounds = brief ? Math.min(repetitions, WIDE_REPETITIONS) : repetitions;
    const times = await race(entrants(ALGORITHMS, q, complex, setting, span), rounds, brief);
    // This comes second, since kernels that are still being compiled would lower the roofline.
    const alone = await race(entrants(flat, q, complex, { ...setting, threads: 1 }, busy), rounds, brief);
    for (const [k, algorithm] of ALGORITHMS.entries()) {
      const family = flat.findIndex(({ kernels }) => kernels === algorithm.kernels);
      const sequential = speed(q, alone[family].seconds);
      const path = criticalPath(algorithm, q);
      const roof = (processors: number): number =>
        (sequential * work(q)) / Math.max(work(q) / processors, path);
      const [gflops, roofline] = [speed(q, times[k].seconds), roof(setting.threads)];
      const model = { work: work(q), path, sequential, roofline, manyCores: roof(THESIS_CORES) };
      rows.push({
        type,
        q,
        tree: label(algorithm),
        family: algorithm.tree,
        panel: `${type}, ${algorithm.kernels.toUpperCase()} kernels`,
        ...times[k],
        ...model,
        runs: times[k].samples.length,
        gflops,
        share: (100 * gflops) / roofline,
      });
    }
  }
  return rows;
}

/** Every elimination tree on 40 x q tiles. `--sizes` gives the values of q. */
export async function trees(flags: Flags): Promise<Section[]> {
  if (flags.sizes?.some(({ rows, cols }) => cols > P || (rows !== cols && rows !== P)))
    throw new Error(`For trees, --sizes gives q, the width in tiles: from 1 to ${P}.`);
  const widths = flags.sizes?.map(({ cols }) => cols) ?? WIDTHS;
  const sections: Section[] = [];
  for (const { backend, tile = TILE, threads = info().cores } of settings(flags)) {
    const setting = { backend, tile, threads };
    const rows: Section['rows'] = [];
    for (const type of ['real', 'complex'])
      rows.push(...(await rowsOf(type, widths, setting, flags.repetitions)));
    sections.push({
      title: `QR trees on ${P} x q tiles (${describe(setting)})`,
      method:
        'Timed from the start of the first task to the end of the last. The roofline is γ·T / max(T/P, cp), ' +
        'with T and cp in units of nb³/3, and γ the speed of the TT or TS kernels in a flat tree on the same ' +
        `matrix and one thread. The figure for ${THESIS_CORES} cores, as in the thesis, is only predicted.`,
      columns: [
        { key: 'type', title: 'type' },
        { key: 'q', title: 'q', decimals: 0 },
        { key: 'tree', title: 'tree' },
        { key: 'path', title: 'cp', decimals: 0 },
        { key: 'sequential', title: 'γ GFLOP/s' },
        { key: 'gflops', title: 'GFLOP/s' },
        { key: 'runs', title: 'runs', decimals: 0 },
        SPREAD,
        { key: 'roofline', title: 'roofline GFLOP/s' },
        { key: 'share', title: '% of roofline', decimals: 0 },
        { key: 'manyCores', title: `predicted GFLOP/s, ${THESIS_CORES} cores` },
      ],
      rows,
      charts: ['gflops', 'share', 'manyCores'].map((y) => ({
        kind: 'line',
        x: 'q',
        y,
        series: 'family',
        facet: 'panel',
        logX: true,
        ...(y === 'share' && { rule: 100 }),
      })),
    });
  }
  return sections;
}
