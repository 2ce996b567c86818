import * as dag from '@tilewise/dag';
import { inverse as invert } from '@tilewise/linalg';
import type { Flags } from '../../flags.js';
import { positiveDefinite } from '../../problem.js';
import type { Section } from '../../section.js';
import * as model from './model.js';
import { describe, orders, race, roundsFor, tiledSettings, type Tiled } from './race.js';
import { asView, gap, probeVector, times } from './vectors.js';

const TILES_A_SIDE = 12;

/** Variant 2 is the thesis's listing. Variant 3 has the same graph for either direction of its loop. */
const LOOPS = [
  [1, 'UUU'],
  [1, 'UDU'],
  [2, 'UUU'],
  [2, 'UDU'],
  [2, 'DDD'],
  [3, 'UUU'],
] as const;

const SCHEMES = LOOPS.flatMap(([variant, loops]) =>
  (['in-place', 'out-of-place'] as const).flatMap((placement) =>
    [true, false].map((pipelined) => ({ variant, loops, placement, pipelined })),
  ),
);

function graphOf(scheme: (typeof SCHEMES)[number], side: number): dag.Graph {
  const builder = new dag.GraphBuilder();
  dag.inverse(builder, builder.grid('A', side, side), scheme);
  // The library allows this many spare tiles when its workspace has no limit.
  return scheme.placement === 'in-place'
    ? builder.build()
    : dag.rename(builder.build(), { maxTiles: side ** 3 });
}

async function section(n: number, setting: Tiled, flags: Flags): Promise<Section> {
  const { tile } = setting;
  const side = Math.ceil(n / tile);
  console.error(`inverse: n = ${n}, ${describe(setting)}`);
  const a = positiveDefinite({ rows: n, cols: n });
  const v = probeVector(n);
  const av = times(asView(a), v);
  // Out of place, the time of a task includes copying into its spare tile.
  const logs = { 'in-place': new model.KernelLog(), 'out-of-place': new model.KernelLog() };
  const entrants = SCHEMES.map((scheme) =>
    model.traced(
      `The inverse with ${JSON.stringify(scheme)}`,
      (options) => invert(a, { ...setting, ...scheme, maxWorkspace: Number.MAX_SAFE_INTEGER, ...options }),
      (x) => gap(times(asView(x), av), v),
      logs[scheme.placement],
    ),
  );
  const results = await race(entrants, roundsFor(flags, n ** 3));
  const rows = SCHEMES.map((scheme, k) => {
    const graph = graphOf(scheme, side);
    const seconds = model.simulatedSeconds(graph, logs[scheme.placement].seconds(), model.THESIS_CORES);
    return {
      order: `variant ${scheme.variant}, ${scheme.loops}`,
      scheme: `${scheme.placement}, ${scheme.pipelined ? 'pipelined' : 'barriers'}`,
      spares: graph.spares.length,
      tasksOnPath: dag.criticalPath(graph, 'unit'),
      path: dag.criticalPath(graph, 'flops'),
      ...model.measured(n ** 3, results[k]),
      simulated: model.gigaflops(n ** 3, seconds),
    };
  });
  const microseconds = Object.entries(logs).map(([name, log]) => `${name}: ${model.listed(log.seconds())}`);
  return {
    id: 'inverse',
    title: `The inverse of order ${n} (${describe(setting)})`,
    method:
      `${side} x ${side} tiles, with no limit on spare tiles. ${model.TIMED_BY_TRACE} The loops go up (U) or down ` +
      `(D) in each of the three steps. The work is ${3 * side ** 3} in units of nb³/3, so a critical path limits ` +
      'the speed only where it nears the work per thread. The simulation takes the kernel times of these runs, ' +
      `in µs (${microseconds.join('; ')}).`,
    columns: [
      { key: 'order', title: 'variant and loops' },
      { key: 'scheme', title: 'scheme' },
      { key: 'spares', title: 'spare tiles', decimals: 0 },
      { key: 'tasksOnPath', title: 'critical path, tasks', decimals: 0 },
      { key: 'path', title: 'critical path, nb³/3', decimals: 0 },
      ...model.MEASURED,
      model.SIMULATED,
    ],
    rows,
  };
}

/** Chapter 2's ways to invert a positive definite matrix. */
export async function inverse(flags: Flags): Promise<Section[]> {
  const sections: Section[] = [];
  for (const setting of tiledSettings(flags, model.THESIS_TILE)) {
    for (const n of orders(flags, 'inverse') ?? [TILES_A_SIDE * setting.tile])
      sections.push(await section(n, setting, flags));
  }
  return sections;
}
