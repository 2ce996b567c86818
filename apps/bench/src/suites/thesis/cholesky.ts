// Chapter 1's three orders of Cholesky with and without barriers, and chapter 4's barriers and policies.
import * as dag from '@tilewise/dag';
import { cholesky as factorize } from '@tilewise/linalg';
import type { Policy } from '@tilewise/simulator';
import type { Flags } from '../../flags.js';
import { positiveDefinite } from '../../problem.js';
import type { Section } from '../../section.js';
import * as model from './model.js';
import { describe, orders, race, roundsFor, tiledSettings, type Tiled } from './race.js';
import { asView, gap, inner, probeVector, times } from './vectors.js';

/** With so many, the critical path and the work for each of 48 cores are about equal, and the schedule matters most. */
const TILES_A_SIDE = 20;

type Scheme = Required<Pick<dag.CholeskyOptions, 'order' | 'barriers'>> & { policy: Policy };

const SCHEMES: Scheme[] = [
  ...(['bordered', 'left-looking', 'right-looking'] as const).flatMap((order) =>
    (['none', 'fork-join'] as const).map((barriers): Scheme => ({ order, barriers, policy: 'max' })),
  ),
  { order: 'right-looking', barriers: 'sync1', policy: 'max' },
  { order: 'right-looking', barriers: 'sync2', policy: 'max' },
  { order: 'right-looking', barriers: 'none', policy: 'random' },
  { order: 'right-looking', barriers: 'none', policy: 'min' },
];

async function section(n: number, setting: Tiled, flags: Flags): Promise<Section> {
  console.error(`cholesky: n = ${n}, ${describe(setting)}`);
  const [side, flops] = [Math.ceil(n / setting.tile), n ** 3 / 3];
  const [a, v] = [positiveDefinite({ rows: n, cols: n }), probeVector(n)];
  const wanted = times(asView(a), v);
  const log = new model.KernelLog();
  const entrants = SCHEMES.map((scheme) =>
    model.traced(
      `Cholesky with ${JSON.stringify(scheme)}`,
      (options) => factorize(a, { ...setting, ...scheme, ...options }),
      async (factor) => {
        const upper = asView(await factor.lower())
          .lower()
          .adjoint();
        return gap(inner(upper, upper, v), wanted);
      },
      log,
    ),
  );
  const results = await race(entrants, roundsFor(flags, flops));
  const kernels = log.seconds();
  const rows = SCHEMES.map(({ order, barriers, policy }, k) => {
    const builder = new dag.GraphBuilder();
    dag.cholesky(builder, builder.grid('A', side, side), { order, barriers });
    const graph = builder.build();
    return {
      order,
      barriers,
      policy,
      path: dag.criticalPath(graph, 'flops'),
      ...model.measured(flops, results[k]),
      simulated: model.gigaflops(flops, model.simulatedSeconds(graph, kernels, model.THESIS_CORES, policy)),
    };
  });
  return {
    id: 'cholesky',
    title: `Cholesky of order ${n} by order of loops, barriers and policy (${describe(setting)})`,
    method:
      `${side} x ${side} tiles. ${model.TIMED_BY_TRACE} The simulation takes the kernel times of these runs, ` +
      `in µs (${model.listed(kernels)}).`,
    columns: [
      { key: 'order', title: 'order' },
      { key: 'barriers', title: 'barriers' },
      { key: 'policy', title: 'policy' },
      { key: 'path', title: 'critical path, nb³/3', decimals: 0 },
      ...model.MEASURED,
      model.SIMULATED,
    ],
    rows,
  };
}

export async function cholesky(flags: Flags): Promise<Section[]> {
  const sections: Section[] = [];
  for (const setting of tiledSettings(flags, model.THESIS_TILE)) {
    for (const n of orders(flags, 'cholesky') ?? [TILES_A_SIDE * setting.tile])
      sections.push(await section(n, setting, flags));
  }
  return sections;
}
