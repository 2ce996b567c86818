// det A is the product of the pivots, with a change of sign for each exchange of rows.
import { TilewiseError, type View } from '@tilewise/tiles';
import { perform, performSync, type Operation } from '../call/perform.js';
import type { Steps } from '../call/steps.js';
import type { Workspace } from '../call/workspace.js';
import { loadBalanced } from '../condition/balance.js';
import { toSquare } from '../input/forms.js';
import type { Operand } from '../input/operand.js';
import type { Tiles } from '../input/tiles.js';
import type { IfComplex, MatrixInput, Untyped } from '../input/types.js';
import { diagonalOf } from '../layout/blocks.js';
import { load } from '../layout/load.js';
import { exponentOf, powerOfTwo } from '../layout/whole.js';
import { NO_OPTIONS, type Options } from '../options.js';
import type { Plan } from '../plan/plan.js';
import { eachExchange, factorize, roomFor } from './decomposition.js';
import { healthOf } from './health.js';
import { planLu } from './plan.js';

export interface Determinant<T = number> {
  /** `sign` times e to the power `logAbs`. It may overflow to infinity, or underflow to 0. */
  value: T;
  /** 1 or −1, or for a complex matrix a number of length 1. It is 0 for a singular matrix. */
  sign: T;
  /** The natural logarithm of the absolute value. */
  logAbs: number;
}

type Complex = { re: number; im: number };

/** (re + i·im)·2^exponent, which cannot leave the range. */
interface Product extends Complex {
  exponent: number;
  grown: boolean;
}

/** Multiplies by 2^exponent in steps, since no one factor may be in range. */
function shifted(x: number, exponent: number): number {
  for (
    let left = exponent;
    left !== 0 && x !== 0 && Number.isFinite(x);
    left -= Math.max(-1000, Math.min(1000, left))
  )
    x *= powerOfTwo(left);
  return x;
}

function multiplyBy(product: Product, re: number, im: number): void {
  const own = exponentOf(Math.max(Math.abs(re), Math.abs(im)));
  const [x, y] = [shifted(re, -own), shifted(im, -own)];
  const [real, imaginary] = [product.re * x - product.im * y, product.re * y + product.im * x];
  const joint = exponentOf(Math.max(Math.abs(real), Math.abs(imaginary)));
  product.re = shifted(real, -joint);
  product.im = shifted(imaginary, -joint);
  product.exponent += own + joint;
}

/** A general matrix shows itself within an entry or two. */
function isTriangular({ view }: Operand): boolean {
  if (!view) return false;
  const parts = view.plane ? [view, view.part(true)] : [view];
  const isUpper = (a: View): boolean => {
    for (let i = 1; i < a.rows; i++) for (let j = 0; j < i; j++) if (a.get(i, j) !== 0) return false;
    return true;
  };
  return parts.every(isUpper) || parts.every((part) => isUpper(part.transpose()));
}

function timesDiagonal(work: Workspace, product: Product, a: Tiles): Product {
  const [real, imaginary] = [diagonalOf(work, a), a.complex ? diagonalOf(work, a, true) : undefined];
  for (let k = 0; k < a.rows; k++) multiplyBy(product, real[k], imaginary ? imaginary[k] : 0);
  return product;
}

function* productOfPivots(work: Workspace, a: Operand, plan: Plan): Steps<Product> {
  const lu = roomFor(work, a.rows, a.cols, a.complex, plan, false);
  // Pivoting would round what is exact in a triangle.
  if (isTriangular(a)) {
    load(work, a, lu[0]);
    return timesDiagonal(work, { re: 1, im: 0, exponent: 0, grown: false }, lu[0]);
  }
  const { scales, sums } = loadBalanced(work, a, lu[0], undefined);
  yield* factorize(work, lu, plan);
  const { grown, dependent } = healthOf(work, lu[0], sums);
  const product = { re: dependent && !grown ? 0 : 1, im: 0, exponent: 0, grown };
  timesDiagonal(work, product, lu[0]);
  for (let k = 0; scales && k < a.rows; k++) product.exponent -= exponentOf(scales[k]);
  eachExchange(work, lu, () => {
    product.re = -product.re;
    product.im = -product.im;
  });
  for (const tiles of lu) work.memory.discard(tiles);
  return product;
}

const DETERMINANT: Operation<MatrixInput, void, Options, Untyped> = {
  honours: [],
  *steps(work, reporter, options, input) {
    const a = toSquare('A', input);
    const plan = reporter.follow(planLu(work.machine, a.rows, a.rows, a.complex, false, options.tile));
    let product = yield* productOfPivots(work, a, plan);
    if (product.grown) {
      reporter.explain('The entries of U grew, so the adjoint was factored instead.');
      product = yield* productOfPivots(work, a.adjoint(), plan);
      product.im = -product.im;
    }
    const { re, im, exponent, grown } = product;
    if (!Number.isFinite(re + im))
      throw new TilewiseError(
        'NOT_FINITE',
        'The LU factors of A overflow double precision. Take the diagonal of its QR instead.',
      );
    if (grown) reporter.warn('the entries of U grew so far that the determinant may be inaccurate.');
    const size = Math.hypot(re, im);
    // Adding 0 turns −0 into 0.
    const number = (x: number, y: number): unknown => (a.complex ? { re: x + 0, im: y + 0 } : x + 0);
    return {
      value: number(shifted(re, exponent), shifted(im, exponent)),
      sign: number(re / (size || 1), im / (size || 1)),
      logAbs: Math.log(size) + exponent * Math.LN2,
    } as Untyped;
  },
};

/** The determinant of a square matrix. That of a complex one is `{ re, im }`, and so is its sign. */
export function determinant<A extends MatrixInput>(
  a: A,
  options: Options = NO_OPTIONS,
): Promise<Determinant<IfComplex<A, Complex, number>>> {
  return perform(DETERMINANT, options, a, undefined);
}

export function determinantSync<A extends MatrixInput>(
  a: A,
  options: Options = NO_OPTIONS,
): Determinant<IfComplex<A, Complex, number>> {
  return performSync(DETERMINANT, options, a, undefined);
}
