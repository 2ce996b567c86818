// What a condition number means for an answer.
import { TilewiseError, type View } from '@tilewise/tiles';
import type { Reporter } from '../call/reporter.js';
import type { Steps } from '../call/steps.js';
import type { Workspace } from '../call/workspace.js';
import { scaleRows } from '../layout/whole.js';
import { estimateNorm1, estimateNorm2, scatter, type Operator } from './estimate.js';

/** Below this reciprocal condition number, fewer than four digits of an answer are assured. */
export const NEARLY_SINGULAR = 1e-12;

/**
 * Factoring a matrix with unit columns, or a unit diagonal, moves its singular values by about one rounding
 * error. One within eight of zero cannot be told from it.
 */
const NEGLIGIBLE = 8 * 2 ** -53;

/** A random vector has so little of a given direction about once in as many times. */
const PROBE_MARGIN = 1e4;

/** An estimate of the condition takes about so many solves. */
export const ESTIMATE_SOLVES = 5;

/** Scaling a vector by this keeps the inverse of a tiny matrix from overflowing it. */
const scaleFor = (norm: number): number => Math.min(1, Math.sqrt(norm));

/** The operator between diagonal matrices: `before` scales the rows of what goes in, and `after` of what comes out. */
export function scaled(
  { order, complex, apply }: Operator,
  before: ArrayLike<number> | number,
  after: ArrayLike<number> | number,
): Operator {
  return {
    order,
    complex,
    *apply(x, adjoint) {
      yield* apply(scaleRows(x, adjoint ? after : before), adjoint);
      scaleRows(x, adjoint ? before : after);
    },
  };
}

/** 1 / (‖A‖₁·‖A⁻¹‖₁), from the norm of A and a way to apply its inverse. */
export function* reciprocalCondition(work: Workspace, norm: number, inverse: Operator): Steps<number> {
  if (inverse.order === 0) return 1;
  const scale = scaleFor(norm);
  const size = yield* estimateNorm1(work, {
    ...inverse,
    apply: (x, adjoint) => inverse.apply(scaleRows(x, scale), adjoint),
  });
  return Math.min(1, 1 / ((Math.min(norm, Number.MAX_VALUE) / scale) * size)) || 0;
}

/**
 * A solve can carry one more column for next to nothing. Make the last one a probe: a random vector z. Then
 * ‖A⁻¹·z‖ is at least ‖A⁻¹‖₂ times the part of z along one direction, which is seldom far under 1.
 */
export function setProbe(x: View, norm: number): void {
  scatter(x, x.cols - 1, scaleFor(norm));
}

/** Whether the solved probe puts A so far from singular that no estimate is needed. */
export function isSurelySound(x: View, norm: number): boolean {
  const { data } = x.store;
  const scale = norm / scaleFor(norm);
  let square = 0;
  for (let at = x.index(0, x.cols - 1), end = at + x.rows; at < end; at++)
    square += (scale * data[at]) ** 2 + (x.plane ? (scale * data[at + x.plane]) ** 2 : 0);
  return PROBE_MARGIN * Math.sqrt(x.rows * square) < 1 / NEARLY_SINGULAR;
}

/** Whether the matrix is singular to working precision, given the inverse of its scaled form. */
export function* isSingular(work: Workspace, scaledInverse: Operator): Steps<boolean> {
  return (yield* estimateNorm2(work, scaledInverse)) > 1 / NEGLIGIBLE;
}

export const singular = (): TilewiseError =>
  new TilewiseError('SINGULAR', 'singular: to working precision, its columns are not independent.');

export function warnOfCondition(reporter: Reporter, rcond: number): void {
  const estimate = rcond > 0 ? `about ${(1 / rcond).toExponential(1)}` : 'too large to represent';
  reporter.warn(
    `nearly singular or badly scaled: the condition number is ${estimate}, so the result may be inaccurate.`,
  );
}

/**
 * Passes a positive definite matrix that is sound or merely badly scaled, warns of a nearly singular one, and throws for
 * a singular one. Scaled to a unit diagonal, its norm is at most its order.
 */
export function* checkCondition(
  work: Workspace,
  reporter: Reporter,
  rcond: number,
  scaledInverse: Operator,
): Steps<void> {
  if (rcond >= NEARLY_SINGULAR) return;
  if (scaledInverse.order * (yield* estimateNorm1(work, scaledInverse)) < 1 / NEARLY_SINGULAR) return;
  if (yield* isSingular(work, scaledInverse)) throw singular();
  warnOfCondition(reporter, rcond);
}
