// Factors a square matrix that is not positive definite, so that its solutions keep the digits that they can. Its rows
// are scaled, and then LU is tried. QR takes over if the entries of U grow, and has the last word on singularity.
import type { Reporter } from '../call/reporter.js';
import type { Steps } from '../call/steps.js';
import type { Workspace } from '../call/workspace.js';
import { areAlike, loadBalanced, type Balance } from '../condition/balance.js';
import {
  isSurelySound,
  NEARLY_SINGULAR,
  reciprocalCondition,
  scaled,
  setProbe,
  singular,
  warnOfCondition,
} from '../condition/check.js';
import { scatter, type Operator } from '../condition/estimate.js';
import type { Operand } from '../input/operand.js';
import type { Tiles } from '../input/tiles.js';
import { columnSums, largest } from '../layout/blocks.js';
import { duplicate } from '../layout/load.js';
import { measure, rowOf, scaleRows } from '../layout/whole.js';
import * as lu from '../lu/decomposition.js';
import { hasGrown } from '../lu/health.js';
import { planLu } from '../lu/plan.js';
import type { SolveOptions } from '../options.js';
import * as qr from '../qr/decomposition.js';
import { hasQrOptions, planQr } from '../qr/plan.js';
import * as square from '../qr/square.js';

/** Under this reciprocal condition number, LU cannot tell a matrix from a singular one. */
const DOUBTFUL = 1e-14;

/** Another scaling is followed up only if it improves the condition so many times; and there are at most so many. */
const [WORTHWHILE, MOST_SCALINGS] = [100, 6];

/** The random vectors that show how large the entries of a solution tend to be. */
const PROBES = 3;

/** What the caller wants of the factors. A solve keeps a copy of the scaled matrix, to check its answer against. */
export type Purpose = 'solve' | 'invert';

/** The factors of A with its rows scaled. */
export interface General extends Balance {
  method: 'lu' | 'qr';
  /** The first holds the factors themselves. */
  parts: readonly Tiles[];
  copy: Tiles | undefined;
  inverse: Operator;
  invert(): Steps<Tiles>;
  grown: boolean;
  /** With the columns scaled too. It is given as 1 where it is surely far from singular. */
  rcond: number;
}

interface Problem {
  a: Operand;
  options: SolveOptions;
  purpose: Purpose;
}

function* conditionOf(work: Workspace, inverse: Operator, sums: Float64Array): Steps<number> {
  const probe = work.memory.matrix(inverse.order, 1, inverse.complex);
  setProbe(probe, 1);
  yield* inverse.apply(probe, false);
  if (isSurelySound(scaleRows(probe, sums), 1)) return 1;
  return yield* reciprocalCondition(work, 1, scaled(inverse, 1, sums));
}

function* byLu(
  work: Workspace,
  reporter: Reporter,
  { a, options, purpose }: Problem,
  weights: Float64Array | undefined,
): Steps<General> {
  const plan = reporter.follow(
    planLu(work.machine, a.rows, a.rows, a.complex, purpose === 'invert', options.tile),
  );
  const parts = lu.roomFor(work, a.rows, a.rows, a.complex, plan, false);
  const { scales, sums } = loadBalanced(work, a, parts[0], weights);
  const copy = purpose === 'solve' ? duplicate(work, parts[0]) : undefined;
  yield* lu.factorize(work, parts, plan);
  const inverse = lu.inverseOf(work, parts);
  const grown = hasGrown(sums, columnSums(work, parts[0], 'upper'));
  const rcond = yield* conditionOf(work, inverse, sums);
  return {
    method: 'lu',
    scales,
    sums,
    parts,
    copy,
    inverse,
    invert: () => lu.invert(work, parts),
    grown,
    rcond,
  };
}

function* byQr(
  work: Workspace,
  reporter: Reporter,
  { a, options, purpose }: Problem,
  weights: Float64Array | undefined,
): Steps<General> {
  const plan = reporter.follow(planQr(work.machine, a.rows, a.rows, a.complex, options));
  if (purpose === 'invert') reporter.count((9 / 4) * plan.flops);
  const factors = qr.roomFor(work, plan, a.complex, false);
  const { parts } = factors;
  const { scales, sums } = loadBalanced(work, a, parts[0], weights);
  const copy = purpose === 'solve' ? duplicate(work, parts[0]) : undefined;
  yield* qr.factorize(work, factors);
  const inverse = square.inverseOf(work, factors);
  const rcond = yield* conditionOf(work, inverse, sums);
  return {
    method: 'qr',
    scales,
    sums,
    parts,
    copy,
    inverse,
    invert: () => square.invert(work, factors),
    grown: false,
    rcond,
  };
}

function discard(work: Workspace, { parts, copy }: General): void {
  for (const tiles of copy ? [...parts, copy] : parts) work.memory.discard(tiles);
}

/** Weights of at most 1 in proportion to the sizes, or nothing if they say nothing. */
function asWeights(sizes: Float64Array): Float64Array | undefined {
  const most = largest(sizes);
  return most > 0 && most < Infinity ? sizes.map((size) => size / most) : undefined;
}

/** The best scaling of the rows counts each column by the size of its unknown (Skeel, 1979). */
function* sizesOfUnknowns(work: Workspace, { inverse }: General): Steps<Float64Array | undefined> {
  const x = work.memory.matrix(inverse.order, PROBES, inverse.complex);
  for (let j = 0; j < PROBES; j++) scatter(x, j, 1);
  yield* inverse.apply(x, false);
  return asWeights(rowOf(work, measure(work, x.transpose()), 0));
}

/** Tries other scalings while they improve the condition. Gives the factors for the best, and its weights. */
function* rescale(
  work: Workspace,
  first: General,
  attempt: (weights?: Float64Array) => Steps<General>,
): Steps<[General, Float64Array | undefined]> {
  let current = first;
  let weights: Float64Array | undefined;
  let best = { rcond: first.rcond, weights };
  for (let round = 0; round < MOST_SCALINGS && best.rcond < NEARLY_SINGULAR; round++) {
    // The first try undoes the units of the columns.
    const next =
      round === 0 ? asWeights(first.sums.map((sum) => 1 / sum)) : yield* sizesOfUnknowns(work, current);
    if (!next && round > 0) break;
    if (!next) continue;
    discard(work, current);
    current = yield* attempt((weights = next));
    const gain = current.rcond / best.rcond;
    if (gain > 1) best = { rcond: current.rcond, weights };
    if (round > 1 && !(gain > WORTHWHILE)) break;
  }
  if (weights === best.weights) return [current, weights];
  discard(work, current);
  return [yield* attempt(best.weights), best.weights];
}

/** Warns if A is nearly singular however it is scaled, and throws if it is wholly so. */
export function* factorGeneral(
  work: Workspace,
  reporter: Reporter,
  options: SolveOptions,
  a: Operand,
  purpose: Purpose,
): Steps<General> {
  const problem = { a, options, purpose };
  const named = options.method === 'lu' || options.method === 'qr';
  let by = (named ? options.method === 'qr' : hasQrOptions(options)) ? byQr : byLu;
  let found = yield* by(work, reporter, problem, undefined);
  if (found.grown && named)
    reporter.warn(
      'the entries of U grew so far that the result may be inaccurate. Leave out method, and QR takes over.',
    );
  else if (found.grown) {
    reporter.explain('By QR, since the entries of U grew.');
    discard(work, found);
    found = yield* (by = byQr)(work, reporter, problem, undefined);
  }
  if (found.scales) reporter.explain('The rows were scaled to like sizes.');
  if (found.rcond >= NEARLY_SINGULAR) return found;

  let weights: Float64Array | undefined;
  if (found.scales || !areAlike(found.sums))
    [found, weights] = yield* rescale(work, found, (each) => by(work, reporter, problem, each));
  if (found.rcond >= NEARLY_SINGULAR) return found;
  const isDoubtful = found.method === 'lu' && found.rcond < DOUBTFUL;
  if (isDoubtful) {
    reporter.explain('LU cannot tell whether the matrix is singular, so QR decides.');
    discard(work, found);
    found = yield* byQr(work, reporter, problem, weights);
  }
  if (found.method === 'qr' && (yield* square.looksSingular(work, found.parts[0]))) throw singular();
  if (isDoubtful && named) {
    discard(work, found);
    found = yield* byLu(work, reporter, problem, weights);
  }
  warnOfCondition(reporter, found.rcond);
  return found;
}
