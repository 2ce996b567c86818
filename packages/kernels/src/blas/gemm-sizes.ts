// C += |A|·X, where |A| has the sizes |re| + |im| of the entries of A. It is what a residual is judged against.
import { TilewiseError, type View } from '@tilewise/tiles';
import { weigh } from '../layout/sizes.js';
import type { Primitives } from '../primitives/primitives.js';
import { duplicate } from './add.js';
import { gemm } from './gemm.js';

/** Up to so many columns, a pass over A for each is quicker than a copy and a product. */
const FEW = 6;

/** With a `step`, it takes only one in so many terms, which gives a lower bound. */
export function gemmSizes(ops: Primitives, c: View, whole: View, right: View, step: number): void {
  if (c.rows !== whole.rows || c.cols !== right.cols || whole.cols !== right.rows || right.plane || c.plane)
    throw new TilewiseError('SHAPE', `X and C must be real, and fit a ${whole.rows} x ${whole.cols} tile.`);
  const terms = Math.ceil(whole.cols / Math.max(1, step));
  const a = whole.block(0, 0, whole.rows, terms);
  const x = right.block(0, 0, terms, right.cols);
  if (x.cols <= FEW) {
    for (let j = 0; j < x.cols; j++) weigh(ops, c.block(0, j, c.rows, 1), a, x.block(0, j, terms, 1));
    return;
  }
  const sizes = duplicate(ops, a);
  const { data } = sizes.store;
  for (let j = 0; j < terms; j++) {
    for (let at = sizes.index(0, j), end = at + sizes.rows; at < end; at++)
      data[at] = Math.abs(data[at]) + (sizes.plane ? Math.abs(data[at + sizes.plane]) : 0);
  }
  gemm(ops, c, 1, sizes.part(false), x, 1);
}
