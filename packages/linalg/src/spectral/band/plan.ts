// How a matrix is cut on its way to a band. The second stage wants a narrow band and products want large tiles, so
// each tile holds several panels. The automatic tree is Greedy over flat TS domains, as in QR.
import { bandReduction, checkTree, type BandReduction, type TreeName } from '@tilewise/dag';
import { cores } from '@tilewise/runtime';
import { TilewiseError } from '@tilewise/tiles';
import type { QrOptions } from '../../options.js';
import {
  checkTaskCount,
  costOf,
  forecast,
  oneTilePlan,
  realFlops,
  remembered,
  settleThreads,
  type Machine,
  type Plan,
} from '../../plan/plan.js';
import { treeName } from '../../qr/plan.js';

type Kind = BandReduction['kind'];

export interface BandPlan extends Plan {
  /** The number of diagonals beside the main one that the first stage leaves, on one side. At most n − 1. */
  band: number;
  /** Missing if the band is the whole matrix. */
  reduction?: BandReduction;
  /** The same for the same reduction. */
  key?: string;
}

/** Up to about this order, the second stage was measured to be quicker alone. */
const LARGEST_DENSE = { native: { real: 320, complex: 220 }, wasm: { real: 128, complex: 128 } };

/** The widths of the band: whole blocks of the microkernel. A wider one speeds this stage, and slows the next. */
const [NARROW, WIDE] = [24, 48];

/** The order from which the wide band is the better. */
const LEAST_FOR_WIDE = 1000;

/** Panels have at most this width, whatever tile or inner block is given. */
const WIDEST = 64;

/** Larger tiles gain no more. WebAssembly's pass through its own memory, and must stay in cache. */
const LARGEST_TILE = { native: 576, wasm: 288 };

/** Tiles are not cut under this side for the sake of threads. */
const SMALLEST_TILE = 120;

/** With a tile row for each core and so many more, simulated schedules keep the cores about 90% busy. */
const SPARE_ROWS = { hermitian: 4, general: 2 };

/** The textbook count for the reduction alone. */
const reductionFlops = (kind: Kind, n: number): number => ((kind === 'hermitian' ? 4 : 8) / 3) * n ** 3;

/** A panel's reflectors are applied as one block, so a given inner block is the width of the panels. */
function cutOf(
  { backend }: Machine,
  n: number,
  kind: Kind,
  { tile: given, innerBlock }: QrOptions,
): { tile: number; width: number } {
  const width = Math.min(WIDEST, innerBlock ?? (n < LEAST_FOR_WIDE ? NARROW : WIDE));
  if (given === undefined) {
    const forThreads = Math.min(cores + SPARE_ROWS[kind], Math.floor(n / SMALLEST_TILE));
    const rows = Math.max(forThreads, Math.ceil(n / LARGEST_TILE[backend]));
    return { tile: Math.min(n, width * Math.ceil(n / rows / width)), width };
  }
  if (given >= n) return { tile: n, width };
  // A tile holds whole panels.
  if (innerBlock && width < given) return { tile: given - (given % width), width };
  if (given <= WIDEST) return { tile: given, width: given };
  for (let gap = 0; gap <= WIDEST; gap++) {
    const divisor = [width + gap, width - gap].find(
      (each) => each >= NARROW && each <= WIDEST && given % each === 0,
    );
    if (divisor) return { tile: given, width: divisor };
  }
  // No panel divides it, so it shrinks a little.
  const panels = Math.ceil(given / width);
  return { tile: given - (given % panels), width: Math.floor(given / panels) };
}

function makePlan(
  machine: Machine,
  n: number,
  complex: boolean,
  kind: Kind,
  options: QrOptions,
  named: TreeName | undefined,
): Omit<BandPlan, 'method' | 'flops'> {
  const { kernels, domain: givenDomain } = options;
  const { tile, width } = cutOf(machine, n, kind, options);
  const p = Math.ceil(n / tile);
  const tasks = ((kind === 'hermitian' ? 1 : 2) * (n / width) * (p + 1) * (p + 2)) / 3;
  checkTaskCount(2 * tasks, tile);
  // A domain gives one task to each tile column at a time. The cores set their number, so bits do not follow `threads`.
  const automatic = named === undefined && kernels !== 'tt';
  const domain = givenDomain ?? (automatic ? Math.ceil(p / Math.ceil(cores / p)) : 1);
  const tree = named ?? 'greedy';
  const flops = realFlops(complex, reductionFlops(kind, n));
  const cost = costOf(machine, flops, (complex ? 2 : 1) * n * n, tasks, p * Math.ceil(p / domain));
  const [threads, name] = [settleThreads(machine, cost, p * p), treeName(tree, domain, p)];
  const layout = `${p} x ${p} tiles of ${tile} go down to a band of ${width}${options.innerBlock ? ', which is the inner block' : ''}. The tree is ${name}.`;
  return {
    threads,
    seconds: cost.seconds,
    tile,
    tileRows: tile,
    explanation: [layout, `${forecast({ threads, seconds: cost.seconds })} The later stages add to that.`],
    tree: name,
    band: width,
    reduction: bandReduction(kind, { order: n, tile, width, tree, kernels, domain }),
    key: `${kind} ${n} ${tile} ${width} ${tree} ${kernels} ${domain}`,
  };
}

/** `vectors` is how many are wanted. */
export function planBand(
  machine: Machine,
  n: number,
  complex: boolean,
  kind: Kind,
  vectors: number,
  options: QrOptions,
): BandPlan {
  const { tile, tree, kernels, domain, innerBlock } = options;
  if (typeof tree === 'object') {
    throw new TilewiseError(
      'OPTION',
      'An elimination list is for one QR, but a reduction to a band has panels of every height. Give the name of a tree.',
    );
  }
  const named = tree === 'auto' ? undefined : tree;
  if (named !== undefined) checkTree(named);
  const method = kind === 'hermitian' ? 'eigh' : 'svd';
  // Each vector takes one product with Q, and for the SVD one with P.
  const flops = realFlops(
    complex,
    reductionFlops(kind, n) + (kind === 'hermitian' ? 2 : 4) * n * n * vectors,
  );
  const dense = LARGEST_DENSE[machine.backend];
  if (n <= (complex ? dense.complex : dense.real) && (tile === undefined || tile >= n - 1)) {
    const plan = oneTilePlan(method, n, n, flops) as BandPlan;
    plan.band = Math.max(0, n - 1);
    return plan;
  }
  return remembered(
    machine,
    `${method} ${n} ${complex} ${vectors} ${tile} ${named} ${kernels} ${domain} ${innerBlock}`,
    () => ({
      method,
      flops,
      ...makePlan(machine, n, complex, kind, options, named),
    }),
  );
}
