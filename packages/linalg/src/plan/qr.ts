// The automatic tree is Greedy over flat TS domains: TS kernels are the faster, and domains give threads work.
import { eliminationList, qrSteps, type QrStep } from '@tilewise/dag';
import { innerBlock } from '@tilewise/kernels';
import { cores } from '@tilewise/runtime';
import { TilewiseError } from '@tilewise/tiles';
import type { Call } from '../call/call.js';
import type { QrOptions } from '../options.js';
import {
  checkTaskCount,
  evenSides,
  fastest,
  predict,
  remembered,
  threadChoices,
  type Load,
  type Plan,
} from './plan.js';
import { taskSeconds } from './speeds.js';

/** How a matrix is cut and reduced. */
export interface QrLayout {
  tile: number;
  /** The heights of the tile rows, the last repeating. Those that end up holding R are square. */
  heights: number[];
  /** The inner block size. */
  inner: number;
  steps: QrStep[];
  tree: string;
  /** The same for the same steps, unless they come from a user's list. */
  key?: string;
}

interface Cut {
  tile: number;
  tileRows: number;
  /** Tile rows and columns, and how many of the rows are square. */
  p: number;
  q: number;
  squares: number;
}

const WIDTHS = [504, 336, 216, 120];
const HEIGHTS = [1, 960, 1920];

function cut(m: number, n: number, tile: number, tallest: number, exact: boolean): Cut {
  const q = Math.ceil(n / tile);
  const squares = Math.min(q, Math.ceil(m / tile));
  const below = Math.max(0, m - squares * tile);
  const tileRows = exact ? tallest : Math.max(tile, evenSides(below, [tallest])[0]);
  return { tile, tileRows, q, squares, p: squares + Math.ceil(below / tileRows) };
}

function loadOf(
  call: Call,
  m: number,
  n: number,
  scale: number,
  { tile, tileRows, p, q, squares }: Cut,
  domain: number,
): Load {
  const width = Math.min(tile, Math.max(1, n));
  const time = (kernel: string, flops: number, rows: number): number =>
    taskSeconds(call.speeds, kernel, scale * flops * width ** 2, 1 / (0.45 / width + 0.55 / rows));
  const [ttqrt, ttmqr] = [time('ttqrt', (2 / 3) * width, width), time('ttmqr', 2 * width, width)];
  let work = 0;
  let path = 0;
  let step = 0;
  for (let k = 0; k < squares; k++) {
    const rows = (m - k * tile) / (p - k);
    const right = Math.max(0, n / tile - k - 1);
    const heads = Math.ceil((p - k) / domain);
    const [panel, update] = [time('tsqrt', 2 * rows, rows), time('tsmqr', 4 * rows, rows)];
    const head =
      time('geqrt', Math.max(rows, 2 * rows - (2 / 3) * width), rows) +
      right * time('unmqr', Math.max(rows, 4 * rows - 2 * width), rows);
    work += heads * head + (p - k - heads) * (panel + right * update) + (heads - 1) * (ttqrt + right * ttmqr);
    const link = right > 0 ? update : panel;
    step = Math.max(step, link);
    path +=
      (k === 0 ? Math.min(domain, p) * link : panel + update) +
      Math.ceil(Math.log2(heads)) * (ttqrt + (right > 0 ? ttmqr : 0));
  }
  // Threads do not run equally fast, so one long chain tends to end after the others.
  const chain = q === 1 ? 0.2 * path : (2 * path * Math.min(1, (tileRows * domain) / m)) / (q + 1) / q;
  return { work, path: Math.min(work, path), ramp: (threads) => chain + step * Math.sqrt(threads) };
}

function cutsFor(m: number, n: number, { tile, tileRows, tree }: QrOptions): Cut[] {
  // A user's list fixes the number of tiles.
  const fitted = typeof tree === 'object' && tree.rows > 0 && tree.cols > 0;
  const side =
    tile ?? (fitted ? Math.max(1, Math.ceil(Math.min(m, n) / Math.min(tree.rows, tree.cols))) : undefined);
  if (tile && tileRows && tileRows < tile) {
    throw new TilewiseError('OPTION', `tileRows must be at least the tile, ${tile}, not ${tileRows}.`);
  }
  const tall =
    fitted && !tile && tree.rows > tree.cols
      ? Math.ceil((m - tree.cols * side!) / (tree.rows - tree.cols))
      : 0;
  if (side) return [cut(m, n, side, tileRows ?? Math.max(side, tall), true)];
  const widths = evenSides(m >= n ? n : Math.max(m, Math.min(n, 192)), WIDTHS).map((width) =>
    Math.min(width, tileRows ?? width),
  );
  return widths.flatMap((width) =>
    tileRows
      ? [cut(m, n, width, tileRows, true)]
      : HEIGHTS.map((height) => cut(m, n, width, Math.max(width, height), false)),
  );
}

function makePlan(
  call: Call,
  m: number,
  n: number,
  complex: boolean,
  options: QrOptions,
): { plan: Plan; layout: QrLayout } {
  const scale = complex ? 4 : 1;
  const flops = scale * 2 * Math.min(m, n) ** 2 * (Math.max(m, n) - Math.min(m, n) / 3);
  const named = options.tree !== undefined && options.tree !== 'auto';
  const plain = named || options.kernels === 'tt';
  const cuts = cutsFor(m, n, options);
  checkTaskCount((cuts[0].p - cuts[0].squares / 3) * cuts[0].q * cuts[0].squares * 0.5, cuts[0].tile);
  const choices = threadChoices(call, flops, options.tile ? cuts[0].p * cuts[0].q : 1);

  const candidates = (
    shape: Cut,
    counts: number[],
    domains: number[],
  ): (Cut & { domain: number; threads: number; seconds: number })[] =>
    domains.flatMap((domain) => {
      const load = loadOf(call, m, n, scale, shape, domain);
      return counts.map((threads) => ({
        ...shape,
        domain,
        threads,
        seconds: predict(call, load, (complex ? 32 : 16) * m * n, threads),
      }));
    });
  const domainsOf = (shape: Cut): number[] => {
    if (options.domain || plain) return [options.domain ?? 1];
    // The tile columns give threads work too, so few domains are worth trying when there are many columns.
    const most = Math.max(1, (4 * Math.max(cores, ...(options.tile ? [] : choices))) / shape.q);
    const all = [
      ...new Set(
        [1, 2, 4, 8, 16, 32, 64, 128, 256, 512]
          .filter((count) => count <= most)
          .map((count) => Math.max(1, Math.ceil(shape.p / count))),
      ),
    ];
    // With a given tile the tree must not depend on the threads, or neither would the bits.
    return options.tile ? [fastest(candidates(shape, call.cluster ? choices : [cores], all)).domain] : all;
  };
  const { tile, tileRows, p, q, squares, domain, threads, seconds } = fastest(
    cuts.flatMap((shape) => candidates(shape, choices, domainsOf(shape))),
  );

  const { cluster } = call;
  const tree =
    named && options.tree !== 'auto'
      ? options.tree!
      : cluster
        ? (`hierarchical:${cluster.grid[0]}` as const)
        : 'greedy';
  const list = eliminationList(tree, p, q, { domain: plain ? options.domain : domain });
  const steps = qrSteps(list, { kernels: options.kernels ?? 'tt' });
  const inner = innerBlock(tile);
  const top = typeof tree === 'string' ? tree : 'a given list';
  const name =
    domain === 1
      ? top
      : domain >= p && !top.startsWith('hierarchical')
        ? 'flat, with TS kernels'
        : `${top} over flat domains of ${domain}`;
  const key = typeof tree === 'string' ? `${tree} ${domain} ${options.kernels}` : undefined;
  const explain = (): string[] => [
    `${p} x ${q} tiles of up to ${tileRows} x ${tile}, inner block ${inner}. The tree is ${name}.`,
  ];
  return {
    plan: { method: 'qr', threads, tile, tileRows, flops, seconds, tree: name, explain },
    layout: {
      tile,
      heights: [...new Array<number>(squares).fill(tile), tileRows],
      inner,
      steps,
      tree: name,
      key,
    },
  };
}

export function planQr(call: Call, m: number, n: number, complex: boolean): QrLayout {
  // A list or tree is meant for the caller's own matrix, and not for those that come up on the way.
  // They get one fixed tree, so that their bits are the same on any threads or ranks.
  const options: QrOptions = call.isAside
    ? { tile: call.options.tile, tree: 'flat', kernels: 'ts' }
    : call.options;
  const { tree, kernels, domain, tileRows, tile = 96 } = options;
  const make = (): ReturnType<typeof makePlan> => makePlan(call, m, n, complex, options);
  const small = typeof tree !== 'object' && m * n < 1e4 * tile ** 2;
  const { plan, layout } = small
    ? remembered(call, `qr ${m} ${n} ${complex} ${tree} ${kernels} ${domain} ${tileRows}`, make)
    : make();
  call.follow(plan);
  return layout;
}
