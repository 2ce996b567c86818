import { TilewiseError } from '@tilewise/tiles';
import type { Call, Steps } from '../call/call.js';
import { scaleRows } from '../dense.js';
import { estimateNorm1, estimateNorm2, type Operator } from './estimate.js';

/** Below this reciprocal condition number, fewer than four digits of an answer are assured. */
export const NEARLY_SINGULAR = 1e-12;

/**
 * Factoring a matrix with unit columns, or a unit diagonal, moves its singular values by about one rounding
 * error. One within eight of zero cannot be told from it.
 */
const NEGLIGIBLE = 8 * 2 ** -53;

/** 1 / (‖A‖₁·‖A⁻¹‖₁), from the norm of A and a way to apply its inverse. */
export function* reciprocalCondition(n: number, norm: number, inverse: Operator): Steps<number> {
  if (n === 0) return 1;
  // Scaling the vectors keeps the inverse of a tiny matrix from overflowing.
  const scale = Math.min(1, Math.sqrt(norm));
  const size = yield* estimateNorm1(n, (x, adjoint) =>
    inverse(
      scaleRows(x, () => scale),
      adjoint,
    ),
  );
  return Math.min(1, 1 / ((Math.min(norm, Number.MAX_VALUE) / scale) * size)) || 0;
}

/** Whether the matrix is singular to working precision, given the inverse of its scaled form. */
export function* isSingular(n: number, scaledInverse: Operator): Steps<boolean> {
  return (yield* estimateNorm2(n, scaledInverse)) > 1 / NEGLIGIBLE;
}

export const singular = (): TilewiseError =>
  new TilewiseError('SINGULAR', 'singular: to working precision, its columns are not independent.');

export function warnOfCondition(call: Call, rcond: number): void {
  const estimate = rcond > 0 ? `about ${(1 / rcond).toExponential(1)}` : 'too large to represent';
  call.warn(
    `nearly singular or badly scaled: the condition number is ${estimate}, so the result may be inaccurate.`,
  );
}

/** Passes a sound matrix, warns of a nearly singular one, and throws for a singular one. */
export function* judge(call: Call, n: number, rcond: number, scaledInverse: Operator): Steps<void> {
  if (rcond >= NEARLY_SINGULAR) return;
  if (yield* isSingular(n, scaledInverse)) throw singular();
  warnOfCondition(call, rcond);
}
