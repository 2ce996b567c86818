// How a QR is cut and reduced. The automatic tree is Greedy over flat TS domains: TS kernels are the faster, and
// domains give threads work.
import { eliminationList, qrSteps, type QrStep, type Tree } from '@tilewise/dag';
import { innerBlock } from '@tilewise/kernels';
import { cores } from '@tilewise/runtime';
import { TilewiseError } from '@tilewise/tiles';
import { cut } from '../input/tiles.js';
import type { QrOptions } from '../options.js';
import {
  checkTaskCount,
  evenSide,
  evenSides,
  fastest,
  forecast,
  ONE_TILE_FLOPS,
  oneTilePlan,
  predict,
  realFlops,
  remembered,
  roughSeconds,
  settleThreads,
  threadChoices,
  type Cost,
  type Load,
  type Machine,
  type Plan,
} from '../plan/plan.js';
import { taskSeconds } from '../plan/speeds.js';
import { qrJobs, type QrJobs } from './jobs.js';

export interface QrPlan extends Plan {
  rowStarts: readonly number[];
  colStarts: readonly number[];
  /** The inner block size. */
  inner: number;
  jobs: QrJobs;
}

interface Shape {
  m: number;
  n: number;
  complex: boolean;
}

interface Cut {
  tile: number;
  tileRows: number;
  /** Tile rows and columns, and how many of the rows are square. The others have the height `tileRows`. */
  p: number;
  q: number;
  squares: number;
}

/** The largest widths and heights that are tried. */
const WIDTHS = [504, 336, 264, 216, 168, 120, 72];
const TALLEST = 1920;

/** A tile of a very thin matrix may be longer than that, up to the entries that stay in the second-level cache. */
const THIN_TILE_ENTRIES = 2 ** 15;

/** The share of a tile's width, beside its height, in the side of the square tile that is as efficient. A fit. */
const WIDTH_SHARE = 0.45;

/** Threads do not run equally fast, so one of several equal chains ends about this much after the others. */
const STRAGGLING = 0.2;

/** More chains of tasks than this for each thread gain nothing. */
const CHAINS_A_THREAD = 4;

/** A plan of more tiles holds too many steps to be worth keeping. */
const MOST_REMEMBERED_TILES = 1e4;

/** The bytes that move on the way in, for each real entry. */
const LOAD_BYTES = 16;

function cutOf({ m, n }: Shape, tile: number, squares: number, tileRows: number): Cut {
  return {
    tile,
    tileRows,
    q: Math.ceil(n / tile),
    squares,
    p: squares + Math.ceil(Math.max(0, m - squares * tile) / tileRows),
  };
}

/** A cut that the caller fixes has square tiles wherever R lies, as elimination lists assume. */
const fixedCut = (shape: Shape, tile: number, tileRows: number): Cut =>
  cutOf(shape, tile, Math.ceil(Math.min(shape.m, shape.n) / tile), tileRows);

/** In one of ours the last tile on the diagonal is as tall as those below it, which saves a task on a thin matrix. */
function freeCuts(shape: Shape, tile: number): Cut[] {
  const squares = Math.max(0, Math.ceil(Math.min(shape.m, shape.n) / tile) - 1);
  const below = shape.m - squares * tile;
  const tallest = Math.min(below, Math.max(TALLEST, THIN_TILE_ENTRIES / tile));
  const heights = evenSides(
    below,
    [tallest, tallest / 2, tallest / 4, tile].map((limit) => Math.max(tile, limit)),
  );
  return heights.map((height) => cutOf(shape, tile, squares, Math.max(tile, height)));
}

function cutsFor(shape: Shape, { tile, tileRows, tree }: QrOptions): Cut[] {
  const { m, n } = shape;
  if (tile && tileRows && tileRows < tile)
    throw new TilewiseError('OPTION', `tileRows must be at least the tile, ${tile}, not ${tileRows}.`);
  if (tile) return [fixedCut(shape, tile, tileRows ?? tile)];
  if (typeof tree === 'object' && tree.rows > 0 && tree.cols > 0) {
    // A user's list fixes the number of tiles.
    const side = Math.max(1, Math.ceil(Math.min(m, n) / Math.min(tree.rows, tree.cols)));
    const tall = tree.rows > tree.cols ? Math.ceil((m - tree.cols * side) / (tree.rows - tree.cols)) : 0;
    return [fixedCut(shape, side, tileRows ?? Math.max(side, tall))];
  }
  const widths = evenSides(Math.min(m, n), WIDTHS);
  // A wide matrix of one tile row may have tiles of any width.
  if (m < n && m <= WIDTHS[0])
    widths.push(
      ...[1, 4].map((parts) => Math.max(m, evenSide(n, Math.min(n, THIN_TILE_ENTRIES / m) / parts))),
    );
  if (tileRows) return widths.map((width) => fixedCut(shape, Math.min(width, tileRows), tileRows));
  return widths.flatMap((width) => freeCuts(shape, width));
}

function loadOf(
  { speeds }: Machine,
  { m, n, complex }: Shape,
  { tile, tileRows, p, q }: Cut,
  domain: number,
): Load {
  const width = Math.max(1, Math.min(tile, m, n));
  const time = (kernel: string, flops: number, rows: number): number =>
    taskSeconds(
      speeds,
      kernel,
      realFlops(complex, flops * width),
      1 / (WIDTH_SHARE / Math.min(tile, n || 1) + (1 - WIDTH_SHARE) / rows),
    );
  const [ttqrt, ttmqr] = [
    time('ttqrt', (2 / 3) * width * width, width),
    time('ttmqr', 2 * width * tile, width),
  ];
  let work = 0;
  let path = 0;
  let step = 0;
  for (let k = 0; k < Math.min(p, q); k++) {
    const rows = (m - k * tile) / (p - k);
    const right = Math.max(0, n / tile - k - 1);
    const heads = Math.ceil((p - k) / domain);
    const [panel, update] = [time('tsqrt', 2 * rows * width, rows), time('tsmqr', 4 * rows * tile, rows)];
    const head =
      time('geqrt', Math.max(rows, 2 * rows - (2 / 3) * width) * Math.min(tile, n), rows) +
      right * time('unmqr', Math.max(rows, 4 * rows - 2 * width) * tile, rows);
    work += heads * head + (p - k - heads) * (panel + right * update) + (heads - 1) * (ttqrt + right * ttmqr);
    const link = right > 0 ? update : panel;
    step = Math.max(step, link);
    path +=
      (k === 0 ? Math.min(domain, p) * link : panel + update) +
      Math.ceil(Math.log2(heads)) * (ttqrt + (right > 0 ? ttmqr : 0));
  }
  // The last tile column has no updates to fill the threads with: it is 2/(q(q + 1)) of the work, in chains of a domain.
  const lastColumn = (2 * path * Math.min(1, (tileRows * domain) / m)) / (q * (q + 1));
  const tail = q === 1 ? STRAGGLING * path : lastColumn || 0;
  return {
    work,
    path: Math.min(work, path),
    ramp: (threads) => tail + (q > 1 ? step * Math.sqrt(threads) : 0),
  };
}

type Candidate = Cut & Cost & { domain: number };

function bestOf(
  machine: Machine,
  shape: Shape,
  options: QrOptions,
  plain: boolean,
  flops: number,
): Candidate {
  const cuts = cutsFor(shape, options);
  const panels = Math.min(cuts[0].p, cuts[0].q);
  checkTaskCount(((cuts[0].p - panels / 3) * cuts[0].q * panels) / 2, cuts[0].tile);
  const entries = (shape.complex ? 2 : 1) * shape.m * shape.n;
  const counts = threadChoices(machine, roughSeconds(machine, flops, 2 * entries));
  const candidates = (each: Cut, threadCounts: number[], domains: number[]): Candidate[] =>
    domains.flatMap((domain) => {
      const load = loadOf(machine, shape, each, domain);
      return threadCounts.map((threads) => ({
        ...each,
        domain,
        threads,
        seconds: predict(machine, load, LOAD_BYTES * entries, threads),
      }));
    });
  function domainsOf(each: Cut): number[] {
    if (options.domain || plain) return [options.domain ?? 1];
    // The tile columns give threads work too, so few domains are worth trying when there are many columns.
    const most = (CHAINS_A_THREAD * Math.max(cores, ...(options.tile ? [] : counts))) / Math.max(1, each.q);
    const all = new Set([Math.max(1, each.p)]);
    for (let count = 2; count <= most; count *= 2) all.add(Math.max(1, Math.ceil(each.p / count)));
    // With a given tile the tree must not depend on the threads, or neither would the bits.
    return options.tile
      ? [fastest(candidates(each, machine.grid ? counts : [cores], [...all])).domain]
      : [...all];
  }
  return fastest(cuts.flatMap((each) => candidates(each, counts, domainsOf(each))));
}

export function treeName(tree: Tree, domain: number, p: number): string {
  const top = typeof tree === 'string' ? tree : 'a given list';
  if (domain === 1) return top;
  return domain >= p && !top.startsWith('hierarchical')
    ? 'flat, with TS kernels'
    : `${top} over flat domains of ${domain}`;
}

function makePlan(machine: Machine, shape: Shape, options: QrOptions, flops: number): QrPlan {
  const named = options.tree === 'auto' ? undefined : options.tree;
  const plain = named !== undefined || options.kernels === 'tt';
  const best = bestOf(machine, shape, options, plain, flops);
  const { tile, tileRows, p, q, squares, domain, seconds } = best;
  const tree = named ?? (machine.grid ? (`hierarchical:${machine.grid[0]}` as const) : 'greedy');
  const steps = qrSteps(eliminationList(tree, p, q, { domain }), { kernels: options.kernels ?? 'tt' });
  const width = Math.max(1, Math.min(tile, shape.m, shape.n));
  const inner = Math.min(width, options.innerBlock ?? innerBlock(width));
  const [threads, name] = [settleThreads(machine, best, p * q), treeName(tree, domain, p)];
  const layout = `${p} x ${q} tiles of up to ${tileRows} x ${tile}, inner block ${inner}. The tree is ${name}.`;
  return {
    method: 'qr',
    threads,
    seconds,
    tile,
    tileRows,
    flops,
    explanation: [layout, forecast({ threads, seconds })],
    tree: name,
    rowStarts: cut(shape.m, tileRows, squares, tile),
    colStarts: cut(shape.n, tile),
    inner,
    jobs: qrJobs(steps, p, typeof tree === 'string' ? `${tree} ${domain} ${options.kernels}` : undefined),
  };
}

const ONE_STEP: QrStep[] = qrSteps(eliminationList('flat', 1, 1));
const ONE_TILE_JOBS = qrJobs(ONE_STEP, 1, 'one tile');

/** Whether the caller has a say in the tiles, the tree or the inner block. */
export const hasQrOptions = (options: QrOptions): boolean =>
  (options.tree ?? options.kernels ?? options.domain ?? options.tileRows ?? options.innerBlock) !== undefined;

export function planQr(machine: Machine, m: number, n: number, complex: boolean, options: QrOptions): QrPlan {
  const short = Math.min(m, n);
  const flops = realFlops(complex, 2 * short * short * (Math.max(m, n) - short / 3));
  const { tree, kernels, domain, tileRows, tile } = options;
  if (
    flops < ONE_TILE_FLOPS / 2 &&
    short > 0 &&
    m * n <= THIN_TILE_ENTRIES &&
    !machine.grid &&
    !tile &&
    !hasQrOptions(options)
  ) {
    const { explanation } = oneTilePlan('qr', m, n, flops);
    return {
      method: 'qr',
      threads: 0,
      seconds: 0,
      tile: n,
      tileRows: m,
      flops,
      explanation,
      tree: 'flat',
      rowStarts: [0, m],
      colStarts: [0, n],
      inner: innerBlock(short),
      jobs: ONE_TILE_JOBS,
    };
  }
  const make = (): QrPlan => makePlan(machine, { m, n, complex }, options, flops);
  if (typeof tree === 'object' || m * n > MOST_REMEMBERED_TILES * (tile ?? WIDTHS[0]) ** 2) return make();
  return remembered(
    machine,
    `qr ${m} ${n} ${complex} ${tile} ${tree} ${kernels} ${domain} ${tileRows} ${options.innerBlock}`,
    make,
  );
}

/**
 * A list, tree or inner block is meant for the caller's own matrix, and not for those that come up on the way. With a
 * given tile they get one fixed tree, so that their bits are the same on any threads or ranks.
 */
export function planAside(
  machine: Machine,
  m: number,
  n: number,
  complex: boolean,
  tile: number | undefined,
): QrPlan {
  return planQr(machine, m, n, complex, tile ? { tile, tree: 'flat', kernels: 'ts' } : {});
}
