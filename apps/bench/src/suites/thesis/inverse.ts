import * as dag from '@tilewise/dag';
import { info, inverse as invert } from '@tilewise/linalg';
import type { Flags } from '../../flags.js';
import { positiveDefinite } from '../../problem.js';
import type { Section } from '../../section.js';
import { describe, orders, race, settings, SPREAD, wholeCall, type Setting } from './race.js';
import { asView, gap, probeVector, times } from './vectors.js';

const ORDER = 1440;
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

async function section(n: number, given: Setting, repetitions: number): Promise<Section> {
  const { backend, tile = Math.ceil(n / TILES_A_SIDE), threads = info().cores } = given;
  const setting = { backend, tile, threads };
  const side = Math.ceil(n / tile);
  console.error(`inverse: n = ${n}, ${describe(setting)}`);
  const a = positiveDefinite({ rows: n, cols: n });
  const v = probeVector(n);
  const av = times(asView(a), v);
  const entrants = SCHEMES.map((scheme) =>
    wholeCall(
      `The inverse with ${JSON.stringify(scheme)}`,
      () => invert(a, { ...setting, ...scheme, maxWorkspace: Number.MAX_SAFE_INTEGER }),
      (x) => gap(times(asView(x), av), v),
    ),
  );
  const results = await race(entrants, repetitions);
  const rows = SCHEMES.map((scheme, k) => {
    const graph = graphOf(scheme, side);
    return {
      order: `${scheme.variant} ${scheme.loops}`,
      scheme: `${scheme.placement}, ${scheme.pipelined ? 'pipelined' : 'barriers'}`,
      spares: graph.spares.length,
      tasksOnPath: dag.criticalPath(graph, 'unit'),
      path: dag.criticalPath(graph, 'flops'),
      ...results[k],
      gflops: n ** 3 / results[k].seconds / 1e9,
    };
  });
  return {
    title: `The inverse of order ${n} (${describe(setting)})`,
    method:
      `Whole calls on ${side} x ${side} tiles, with no limit on spare tiles. The loops go up (U) or down (D) ` +
      `in each of the three steps. The work is ${3 * side ** 3} in units of nb³/3, so a critical path limits ` +
      'the speed only where it nears the work per thread.',
    columns: [
      { key: 'order', title: 'variant and loops' },
      { key: 'scheme', title: 'scheme' },
      { key: 'spares', title: 'spare tiles', decimals: 0 },
      { key: 'tasksOnPath', title: 'critical path, tasks', decimals: 0 },
      { key: 'path', title: 'critical path, nb³/3', decimals: 0 },
      { key: 'seconds', title: 'seconds' },
      SPREAD,
      { key: 'gflops', title: 'GFLOP/s' },
    ],
    rows,
    charts: ['gflops', 'path'].map((y) => ({ kind: 'bar', x: 'order', y, series: 'scheme' })),
  };
}

/** Chapter 2's ways to invert a positive definite matrix. */
export async function inverse(flags: Flags): Promise<Section[]> {
  const sections: Section[] = [];
  for (const setting of settings(flags)) {
    for (const n of orders(flags, 'inverse') ?? [ORDER])
      sections.push(await section(n, setting, flags.repetitions));
  }
  return sections;
}
