import { eliminationList, qrSteps, type QrStep } from '@tilewise/dag';
import { cores } from '@tilewise/runtime';
import { TilewiseError } from '@tilewise/tiles';
import type { Call } from '../call/call.js';
import type { QrOptions } from '../options.js';
import { checkTaskCount, chooseThreads } from './plan.js';

/** How a matrix is cut and reduced. */
export interface QrLayout {
  tile: number;
  /** The heights of the tile rows, the last repeating. Those that end up holding R are square. */
  heights: number[];
  /** The inner block size. */
  inner: number;
  steps: QrStep[];
  tree: string;
}

export function qrFlops(m: number, n: number, complex: boolean): number {
  const [long, short] = [Math.max(m, n), Math.min(m, n)];
  return (complex ? 4 : 1) * 2 * short ** 2 * (long - short / 3);
}

export function planQr(call: Call, m: number, n: number, complex: boolean): QrLayout {
  // A list or tree is meant for the caller's own matrix, and not for those that come up on the way.
  const options: QrOptions = call.isAside ? { tile: call.options.tile } : call.options;
  const flops = qrFlops(m, n, complex);
  const threads = chooseThreads(call, flops, options.tile ? Math.ceil(Math.max(m, n) / options.tile) : 1);
  const named = options.tree !== undefined && options.tree !== 'auto';
  const short = Math.max(1, Math.min(m, n));
  const widest = Math.min(480, options.tileRows ?? Infinity);
  const tile =
    options.tile ??
    (short <= Math.min(240, widest)
      ? Math.max(short, Math.min(n, widest))
      : Math.min(widest, 24 * Math.ceil(short / Math.ceil(short / widest) / 24)));
  const tileRows = options.tileRows ?? options.tile ?? Math.max(tile, 960);
  if (tileRows < tile)
    throw new TilewiseError('OPTION', `tileRows must be at least the tile, ${tile}, not ${tileRows}.`);
  const q = Math.ceil(n / tile);
  const squares = Math.min(q, Math.ceil(m / tile));
  const p = squares + Math.max(0, Math.ceil((m - squares * tile) / tileRows));
  checkTaskCount(p * q * Math.min(p, q), tile);

  // With a given tile the tree must not depend on the threads, or neither would the bits.
  const workers = options.tile ? cores : Math.max(1, threads);
  const automatic = Math.max(1, Math.ceil(p / Math.ceil((workers > 1 ? 2 * workers : 1) / Math.max(1, q))));
  const domain = options.domain ?? (named || options.kernels === 'tt' ? undefined : automatic);
  const tree = named ? options.tree! : 'greedy';
  const steps = qrSteps(eliminationList(tree as never, p, q, { domain }), {
    kernels: options.kernels ?? 'tt',
    domain,
  });
  const inner = Math.min(tile, tile >= 300 ? 48 : tile >= 144 ? 24 : 16);
  const name = `${typeof tree === 'string' ? tree : 'a given list'}${domain ? ` over flat domains of ${domain}` : ''}`;
  const explain = (): string[] => [
    `${p} x ${q} tiles of ${tileRows} x ${tile}, inner block ${inner}; ${name}.`,
  ];
  call.follow({ method: 'qr', threads, tile, tileRows, flops, tree: name, explain });
  return { tile, heights: [...new Array<number>(squares).fill(tile), tileRows], inner, steps, tree: name };
}
