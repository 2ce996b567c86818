// From a least-squares problem to the coefficients that are reported, and their standard errors.
import { lstsq, testRatio, type LeastSquares } from '@tilewise/linalg';
import { TilewiseError } from '@tilewise/tiles';
import type { Calls } from './calls.js';
import { columnOf, zeros, type ByColumns, type Design, type Problem, type Term } from './design.js';
import { addProduct, type DoubleDouble } from './double-double.js';
import { lengthOf } from './variation.js';

export interface Solution extends Pick<LeastSquares<Float64Array>, 'x' | 'residualNorm' | 'rank' | 'rcond'> {
  /** Of plain powers, whereas `x` goes with the matrix's columns. */
  coefficients: Float64Array;
  standardErrors?: Float64Array;
  testRatio?: number;
}

interface Request {
  /** How many rows of data the problem's rows stand for. */
  observations: number;
  refine?: boolean;
  check?: boolean;
  rankTolerance?: number;
}

/** b − A·x, as two columns whose sum has twice the precision. */
function residualOf({ a, b }: Problem, x: Float64Array): ByColumns {
  const residual = zeros(a.rows, 2);
  const terms = Array.from(x, (value): DoubleDouble => [-value, 0]);
  for (let i = 0; i < a.rows; i++) {
    let sum: DoubleDouble = [b[i], 0];
    for (let j = 0; j < a.cols; j++) sum = addProduct(sum, a.data[j * a.rows + i], terms[j]);
    [residual.data[i], residual.data[a.rows + i]] = sum;
  }
  return residual;
}

/** The penalty λ·‖T·x‖² is the residual of the further equations √λ·T·x = 0, less the first `free` of them. */
function withPenalty({ a, b }: Problem, t: ByColumns, ridge: number, free: number): Problem {
  const taller = zeros(a.rows + t.rows - free, a.cols);
  for (let j = 0; j < a.cols; j++) {
    const penalty = columnOf(t, j).map((value) => Math.sqrt(ridge) * value);
    columnOf(taller, j).set(columnOf(a, j));
    columnOf(taller, j).set(penalty.subarray(free), a.rows);
  }
  const right = new Float64Array(taller.rows);
  right.set(b);
  return { a: taller, b: right };
}

/** The digits of the answer that x cannot hold. They show once the centred powers are multiplied out. */
async function correctionOf(problem: Problem, x: Float64Array, calls: Calls): Promise<Float64Array> {
  const { data } = (await lstsq(problem.a, residualOf(problem, x), { ...calls.aside, refine: true })).x;
  return x.map((_, j) => data[2 * j] + data[2 * j + 1]);
}

/**
 * The standard errors of T·x if the residuals have deviation 1: the lengths of the columns of the shortest Z with
 * Aᵀ·Z = Tᵀ. Going through the covariance would lose twice as many digits.
 */
async function unitErrorsOf(a: ByColumns, t: ByColumns, calls: Calls): Promise<Float64Array> {
  const transposed = ({ rows, cols, data }: ByColumns): Omit<ByColumns, 'order'> => ({
    rows: cols,
    cols: rows,
    data,
  });
  const z = (await lstsq(transposed(a), transposed(t), calls.aside)).x;
  const column = new Float64Array(z.rows);
  return new Float64Array(z.cols).map((_, j) => {
    for (let i = 0; i < z.rows; i++) column[i] = z.data[i * z.cols + j];
    return lengthOf(column);
  });
}

export async function solve(
  design: Design,
  terms: Term[],
  given: Problem,
  { observations, refine, check, rankTolerance }: Request,
  calls: Calls,
): Promise<Solution> {
  const { ridge } = design.model;
  const problem = ridge
    ? withPenalty(given, design.conversion(terms), ridge, Number(design.intercept))
    : given;
  const { a, b } = problem;
  const standardErrors = !ridge && !design.centred;
  const fit = await lstsq(a, b, { ...calls.main, refine, rankTolerance, standardErrors });
  const { x, rank, rcond } = fit;
  const unique = rank === a.cols;
  const correction = design.centred && refine && unique ? await correctionOf(problem, x, calls) : undefined;
  const coefficients = design.reported(terms, x, correction);
  if (!coefficients.every(Number.isFinite))
    throw new TilewiseError('NOT_FINITE', 'A coefficient overflows. Change the units, or lower the degree.');
  const residualNorm = ridge ? lengthOf(columnOf(residualOf(given, x), 0)) : fit.residualNorm;
  const solution: Solution = { x, coefficients, residualNorm, rank, rcond };

  const freedom = observations - a.cols;
  if (!ridge && unique && freedom > 0) {
    solution.standardErrors = design.centred
      ? (await unitErrorsOf(a, design.conversion(terms), calls)).map(
          (unit) => unit * (residualNorm / Math.sqrt(freedom)),
        )
      : fit.standardErrors?.map((error) => error * Math.sqrt((a.rows - a.cols) / freedom));
  }
  if (check) solution.testRatio = await testRatio.leastSquares(a, x, b, { ...calls.aside, onReport() {} });
  return solution;
}
