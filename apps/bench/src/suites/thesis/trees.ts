// Chapter 3's experiment: every elimination tree on 40 x q tiles, against its roofline.
import { qr } from '@tilewise/linalg';
import type { Flags } from '../../flags.js';
import { general, randomVector } from '../../problem.js';
import type { Section } from '../../section.js';
import * as model from './model.js';
import { describe, race, roundsFor, tiledSettings, type Entrant, type Tiled, type Times } from './race.js';
import { bestOf, FAMILIES, P, stepsOf, type Algorithm } from './tree-model.js';
import { asView, gap, inner, probeVector } from './vectors.js';

const TYPES = ['real', 'complex'] as const;
type Type = (typeof TYPES)[number];

/** The thesis's widths. Complex matrices stop early, since the last two would take ten minutes more. */
const WIDTHS = { real: [1, 2, 4, 5, 10, 20, 40], complex: [1, 2, 4, 5, 10] };
const SIMULATED_WIDTHS = [1, 2, 3, 4, 5, 6, 8, 10, 14, 20, 28, 40];

/** Kernels are timed in these trees, which have all six between them, on a matrix of so many tile columns. */
const TIMING_TREES: Algorithm[] = [
  { tree: 'flat', kernels: 'tt' },
  { tree: 'flat', kernels: 'ts' },
];
const TIMING_WIDTH = 3;
/** Every roofline and simulation rests on those times, so they take at least so many rounds and so long. */
const [TIMING_ROUNDS, TIMING_MILLISECONDS] = [3, 3000];

/** The thesis compares the others with this one. */
const GREEDY = FAMILIES.findIndex(({ name }) => name === 'greedy');

/** The same for every tree. */
const flopsOf = (type: Type, q: number, tile: number): number =>
  ((type === 'complex' ? 4 : 1) * (6 * P * q ** 2 - 2 * q ** 3) * tile ** 3) / 3;

/** Each factors the same matrix, and checks RᴴR = AᴴA. */
function entrants(
  algorithms: Algorithm[],
  type: Type,
  q: number,
  setting: Tiled,
  log?: model.KernelLog,
): Entrant[] {
  const real = general({ rows: P * setting.tile, cols: q * setting.tile });
  const a = { ...real, imag: type === 'complex' ? randomVector(real.data.length, 3) : undefined };
  const [view, v] = [asView(a), probeVector(a.cols)];
  const wanted = inner(view, view, v);
  return algorithms.map((algorithm) =>
    model.traced(
      `${algorithm.tree} ${algorithm.kernels.toUpperCase()}`,
      (options) => qr(a, { ...setting, ...algorithm, innerBlock: model.INNER_BLOCK, ...options }),
      async (factor) => {
        const r = asView(await factor.r()).upper();
        return gap(inner(r, r, v), wanted);
      },
      log,
    ),
  );
}

async function timeKernels(type: Type, setting: Tiled, { repetitions }: Flags): Promise<model.KernelSeconds> {
  console.error(`trees: ${type} kernels on one thread`);
  const log = new model.KernelLog();
  const alone = (kept?: model.KernelLog): Entrant[] =>
    entrants(TIMING_TREES, type, TIMING_WIDTH, { ...setting, threads: 1 }, kept);
  // The warm-up stays out of the log: kernels that are still being compiled would lower the roofline.
  await race(alone(), 1, true, repetitions ? 0 : TIMING_MILLISECONDS / 2);
  await race(alone(log), repetitions ?? TIMING_ROUNDS, true, repetitions ? 0 : TIMING_MILLISECONDS);
  return log.seconds();
}

/** Algorithms with the same steps, such as the flat tree and one domain of all rows, share a measurement. */
async function timeTrees(
  algorithms: Algorithm[],
  type: Type,
  q: number,
  setting: Tiled,
  flags: Flags,
): Promise<Times[]> {
  const keys = algorithms.map((algorithm) => JSON.stringify(stepsOf(algorithm, q)));
  const distinct = [...new Set(keys)];
  const rounds = roundsFor(flags, flopsOf(type, q, setting.tile));
  console.error(`trees: ${type}, ${P} x ${q} tiles: ${rounds} x ${distinct.length} runs`);
  const rivals = distinct.map((key) => algorithms[keys.indexOf(key)]);
  // A case that is long enough to run only once is too long to repeat as a warm-up.
  const times = await race(entrants(rivals, type, q, setting), rounds, rounds === 1);
  return keys.map((key) => times[distinct.indexOf(key)]);
}

async function section(setting: Tiled, given: number[] | undefined, flags: Flags): Promise<Section> {
  const kernelTimes: model.KernelSeconds[] = [];
  for (const type of TYPES) kernelTimes.push(await timeKernels(type, setting, flags));
  const rows = TYPES.map((): Section['rows'] => []);
  for (const q of given ?? SIMULATED_WIDTHS) {
    console.error(`trees: simulating ${P} x ${q} tiles`);
    const choices = FAMILIES.map((family) => bestOf(family, q, kernelTimes, setting.threads));
    for (const [k, type] of TYPES.entries()) {
      const flops = flopsOf(type, q, setting.tile);
      const speed = (seconds: number): number => model.gigaflops(flops, seconds);
      const algorithms = choices.map((byType) => byType[k][0].algorithm);
      const isMeasured = (given ?? WIDTHS[type]).includes(q);
      const times = isMeasured ? await timeTrees(algorithms, type, q, setting, flags) : undefined;
      for (const [f, { name, kernels }] of FAMILIES.entries()) {
        const [here, many] = choices[f][k];
        rows[k].push({
          type,
          q,
          tree: `${name} ${kernels.toUpperCase()}`,
          ...(times && {
            domain: here.domain,
            path: here.path,
            sequential: speed(here.sequential),
            ...model.measured(flops, times[f]),
            roofline: speed(here.roofline),
            share: (100 * here.roofline) / times[f].seconds,
          }),
          manyDomain: many.domain,
          simulated: speed(many.simulated),
          manyCores: speed(many.roofline),
          overGreedy: choices[GREEDY][k][1].simulated / many.simulated,
        });
      }
    }
  }
  const microseconds = TYPES.map((type, k) => `${type}: ${model.listed(kernelTimes[k])}`).join('; ');
  return {
    id: 'trees',
    title: `QR trees on ${P} x q tiles (${describe(setting)}, inner block ${Math.min(setting.tile, model.INNER_BLOCK)})`,
    method:
      `${model.TIMED_BY_TRACE} The roofline is the speed if the run took only the longer of its critical path and ` +
      `its work for each core. It and the simulation take kernel times from flat trees on ${P} x ${TIMING_WIDTH} ` +
      `tiles and one thread, in µs (${microseconds}). Each domain is the best of 1 to ${P} by simulation, apart ` +
      `for these threads and for ${model.THESIS_CORES} cores. cp is the critical path in units of nb³/3.`,
    columns: [
      { key: 'type', title: 'type' },
      { key: 'q', title: 'q', decimals: 0 },
      { key: 'tree', title: 'tree' },
      { key: 'domain', title: 'domain', decimals: 0 },
      { key: 'path', title: 'cp', decimals: 0 },
      { key: 'sequential', title: 'GFLOP/s of its kernels' },
      ...model.MEASURED,
      { key: 'roofline', title: 'roofline GFLOP/s' },
      { key: 'share', title: '% of roofline', decimals: 0 },
      model.SIMULATED,
      { key: 'manyDomain', title: 'its domain', decimals: 0 },
      { key: 'manyCores', title: 'its roofline' },
      { key: 'overGreedy', title: 'its speed / greedy', decimals: 2 },
    ],
    rows: rows.flat(),
  };
}

/** Every elimination tree on 40 x q tiles. `--sizes` gives the values of q. */
export async function trees(flags: Flags): Promise<Section[]> {
  if (flags.sizes?.some(({ rows, cols }) => cols > P || (rows !== cols && rows !== P)))
    throw new Error(`For trees, --sizes gives q, the width in tiles: from 1 to ${P}.`);
  const widths = flags.sizes?.map(({ cols }) => cols);
  const sections: Section[] = [];
  for (const setting of tiledSettings(flags, model.THESIS_TILE))
    sections.push(await section(setting, widths, flags));
  return sections;
}
