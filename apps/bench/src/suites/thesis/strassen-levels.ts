// Chapter 6's experiment: Strassen-Winograd by its levels of recursion.
import { GraphBuilder, type Graph } from '@tilewise/dag';
import { multiply } from '@tilewise/linalg';
import { strassen, type Layout } from '@tilewise/strassen';
import type { Flags } from '../../flags.js';
import type { Section } from '../../section.js';
import * as model from './model.js';
import { describe, orders, race, roundsFor, tiledSettings, type Entrant, type Tiled } from './race.js';
import { productOfOrder } from './vectors.js';

const TILES_A_SIDE = 16;
const LEVELS = [1, 2, 3];
const LAYOUTS: Layout[] = ['low-memory', 'shared', 'private'];

/** The thesis's section 6.4 has so many tiles a side and these levels, on all of its cores and on so few. */
const [THESIS_SIDE, THESIS_LEVELS, FEW_CORES] = [64, [0, 1, 2, 3, 4, 5], 12];

function graphOf(side: number, levels: number, layout: Layout): Graph {
  const graph = new GraphBuilder();
  const [a, b, c] = ['A', 'B', 'C'].map((name) => graph.grid(name, side, side));
  strassen(graph, a, b, c, { levels, layout });
  return graph.build();
}

function atThesisSize(tile: number, kernels: model.KernelSeconds): Section {
  console.error(`strassen: simulating ${THESIS_SIDE} x ${THESIS_SIDE} tiles`);
  const flops = 2 * (THESIS_SIDE * tile) ** 3;
  const rows = LAYOUTS.flatMap((layout) =>
    THESIS_LEVELS.map((levels) => {
      const graph = graphOf(THESIS_SIDE, levels, layout);
      const [simulated, fewCores] = [model.THESIS_CORES, FEW_CORES].map((cores) =>
        model.gigaflops(flops, model.simulatedSeconds(graph, kernels, cores)),
      );
      return { layout, levels, tasks: graph.tasks, simulated, fewCores };
    }),
  );
  return {
    id: 'strassen/large',
    title: `Strassen-Winograd by level, simulated on ${THESIS_SIDE} x ${THESIS_SIDE} tiles of ${tile}`,
    method: "The thesis's size, with the same kernel times. Nothing here is measured.",
    columns: [
      { key: 'layout', title: 'layout' },
      { key: 'levels', title: 'levels', decimals: 0 },
      { key: 'tasks', title: 'tasks', decimals: 0 },
      model.SIMULATED,
      { key: 'fewCores', title: `simulated GFLOP/s, ${FEW_CORES} cores` },
    ],
    rows,
  };
}

async function sections(n: number, given: Tiled, flags: Flags): Promise<Section[]> {
  // Every level must have the same tiles, since they share the kernel times.
  const halvings = 2 ** Math.max(...LEVELS);
  const side = halvings * Math.ceil(n / given.tile / halvings);
  const setting = { ...given, tile: Math.ceil(n / side) };
  const [flops, { a, b, probe }, log] = [2 * n ** 3, productOfOrder(n), new model.KernelLog()];
  const megabytes: Record<string, number> = {};
  const entrant = (levels: number, layout: Layout): Entrant =>
    model.traced(
      `The product of order ${n} with ${levels} levels, ${layout}`,
      (options) => multiply(a, b, { ...setting, strassen: levels, layout, ...options }),
      (c, report) => {
        megabytes[`${levels} ${layout}`] = (report.strassen?.workspace ?? 0) / 1e6;
        return probe(c);
      },
      log,
    );

  const results = [];
  for (const layout of LAYOUTS) {
    for (const levels of LEVELS) {
      console.error(`strassen: n = ${n}, ${layout}, level ${levels}`);
      // Only two products alternate at a time, so that each finds its workspace ready for reuse.
      const [ours, classical] = await race(
        [entrant(levels, layout), entrant(0, layout)],
        roundsFor(flags, flops),
      );
      results.push({ layout, levels, ours, classical });
    }
  }
  const kernels = log.seconds();
  const simulate = (levels: number, layout: Layout): number =>
    model.simulatedSeconds(graphOf(side, levels, layout), kernels, model.THESIS_CORES);
  const rows = results.map(({ layout, levels, ours, classical }) => {
    const seconds = simulate(levels, layout);
    return {
      layout,
      levels,
      megabytes: megabytes[`${levels} ${layout}`],
      ...model.measured(flops, ours),
      classicalGflops: model.gigaflops(flops, classical.seconds),
      classicalSamples: classical.samples,
      speedup: classical.seconds / ours.seconds,
      simulated: model.gigaflops(flops, seconds),
      manySpeedup: simulate(0, layout) / seconds,
    };
  });
  const section: Section = {
    id: 'strassen',
    title: `Strassen-Winograd by level, order ${n} (${describe(setting)})`,
    method:
      `${side} x ${side} tiles. Each product alternates with the classical one. ${model.TIMED_BY_TRACE} Speeds ` +
      `count 2n³ flops at every level. The simulation takes the kernel times of these runs, in µs (${model.listed(kernels)}).`,
    columns: [
      { key: 'layout', title: 'layout' },
      { key: 'levels', title: 'levels', decimals: 0 },
      { key: 'megabytes', title: 'workspace MB', decimals: 0 },
      ...model.MEASURED,
      { key: 'classicalGflops', title: 'classical GFLOP/s' },
      { key: 'speedup', title: 'speed / classical', decimals: 2 },
      model.SIMULATED,
      { key: 'manySpeedup', title: 'its speed / classical', decimals: 2 },
    ],
    rows,
  };
  return flags.sizes ? [section] : [section, atThesisSize(setting.tile, kernels)];
}

/** With `--sizes`, the levels are compared at the largest, and the thesis's size is not simulated. */
export async function strassenLevels(flags: Flags): Promise<Section[]> {
  const sizes = orders(flags, 'strassen');
  const all: Section[] = [];
  for (const setting of tiledSettings(flags, model.THESIS_TILE))
    all.push(...(await sections(sizes ? Math.max(...sizes) : TILES_A_SIDE * setting.tile, setting, flags)));
  return all;
}
