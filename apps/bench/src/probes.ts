/** Test ratios like LAPACK's, taken along one random vector v so that they cost a few passes. Under 30 is right. */
import { adjointTimes, times, type Stored, type Vector } from './matrix-vector.js';
import { dependentEntry, leadingCount, randomVector, type Matrix, type Output } from './problem.js';

const EPSILON = 2 ** -53;

const direction = (n: number): Vector => ({ re: randomVector(n, 2) });

function squares(values: Float64Array = new Float64Array()): number {
  let sum = 0;
  for (let k = 0; k < values.length; k++) sum += values[k] * values[k];
  return sum;
}

const length = ({ re, im }: Vector): number => Math.sqrt(squares(re) + squares(im));

const inputNorms = new WeakMap<Matrix, number>();

/** The Frobenius norm of an input, which never changes. */
function norm(a: Matrix): number {
  if (!inputNorms.has(a)) inputNorms.set(a, length({ re: a.data, im: a.imag }));
  return inputNorms.get(a)!;
}

function difference(u: Vector, v: Vector): Vector {
  const re = u.re.map((value, i) => value - v.re[i]);
  return u.im || v.im ? { re, im: re.map((_, i) => (u.im?.[i] ?? 0) - (v.im?.[i] ?? 0)) } : { re };
}

const distance = (u: Vector, v: Vector): number => length(difference(u, v));

/** ‖L·Lᴴv − Av‖ / (√n ‖A‖ ‖v‖ ε). */
export function probeCholesky(a: Matrix, output: Output): number {
  const n = a.rows;
  const [l, v] = [{ ...output, rows: n, cols: n }, direction(n)];
  return distance(times(l, adjointTimes(l, v)), times(a, v)) / (Math.sqrt(n) * norm(a) * length(v) * EPSILON);
}

/** ‖b − Ax‖ / (√n ‖A‖ ‖x‖ ε). */
function residual(a: Matrix, x: Vector, b: Vector): number {
  return distance(b, times(a, x)) / (Math.sqrt(a.rows) * norm(a) * length(x) * EPSILON);
}

/** How well Xv solves A·x = v. */
export function probeInverse(a: Matrix, output: Output): number {
  const [x, v] = [{ ...output, rows: a.rows, cols: a.rows }, direction(a.rows)];
  return residual(a, times(x, v), v);
}

/** ‖Bv − A·Xv‖ / (√n ‖A‖ ‖X‖ ‖v‖ ε). */
export function probeSolve(a: Matrix, b: Matrix, output: Output): number {
  const [x, v] = [{ ...output, rows: a.cols, cols: b.cols }, direction(b.cols)];
  const size = length({ re: output.data, im: output.imag }) * length(v);
  return distance(times(b, v), times(a, times(x, v))) / (Math.sqrt(a.rows) * norm(a) * size * EPSILON);
}

/** ‖RᴴRv − AᴴAv‖ / (√m ‖A‖² ‖v‖ ε). RᴴR = AᴴA fixes R but for its signs. */
export function probeQr(a: Matrix, output: Output): number {
  const v = direction(a.cols);
  const r = { ...output, rows: Math.min(a.rows, a.cols), cols: a.cols };
  const gap = distance(adjointTimes(r, times(r, v)), adjointTimes(a, times(a, v)));
  return gap / (Math.sqrt(a.rows) * norm(a) ** 2 * length(v) * EPSILON);
}

/** ‖Cv − A·Bv‖ / (√k ‖A‖ ‖B‖ ‖v‖ ε), for sums of k terms. */
export function probeMultiply(a: Matrix, b: Matrix, output: Output): number {
  const [c, v] = [{ ...output, rows: a.rows, cols: b.cols }, direction(b.cols)];
  return (
    distance(times(c, v), times(a, times(b, v))) /
    (Math.sqrt(a.cols) * norm(a) * norm(b) * length(v) * EPSILON)
  );
}

/** Over the leading columns of A, Qᴴ·A is zero from this row down. `y` is Qᴴ times a combination of those columns. */
function tail(a: Matrix, { re, im }: Vector): number {
  const from = leadingCount(a);
  return length({ re: re.subarray(from), im: im?.subarray(from) });
}

/** Q has orthonormal columns that span those of A, in order. It may be the economy Q or the full one. */
export function probeQ(a: Matrix, output: Output): number {
  const q = { ...output, rows: a.rows, cols: output.data.length / a.rows / (output.interleaved ? 2 : 1) };
  const [u, v] = [direction(q.cols), direction(a.cols)];
  const scale = Math.sqrt(a.rows) * EPSILON;
  const [av, leading] = [times(a, v), times(a, { re: v.re.slice().fill(0, leadingCount(a)) })];
  const gap = distance(times(q, adjointTimes(q, av)), av) + tail(a, adjointTimes(q, leading));
  return Math.max(distance(adjointTimes(q, times(q, u)), u) / length(u), gap / (norm(a) * length(v))) / scale;
}

/** For C = Qᴴ·B, where B is `leadingColumns` of A: CᴴC = BᴴB, and C ends in zeros. */
export function probeAdjointQ(a: Matrix, b: Matrix, output: Output): number {
  const [c, v] = [{ ...output, rows: b.rows, cols: b.cols }, direction(b.cols)];
  const cv = times(c, v);
  const gap = distance(adjointTimes(c, cv), adjointTimes(b, times(b, v))) / norm(b) + tail(a, cv);
  return gap / (Math.sqrt(a.rows) * norm(b) * length(v) * EPSILON);
}

/**
 * The residual is orthogonal to the columns of A. The shortest X is also orthogonal to A's null vectors, which are
 * known if A is `withDependentColumns` from `free` on. That depends on A's condition, so it is held to half the digits.
 */
export function probeLeastSquares(a: Matrix, b: Matrix, output: Output, free: number): number {
  const v = direction(b.cols);
  const x = times({ ...output, rows: a.cols, cols: b.cols }, v);
  const size = length({ re: output.data, im: output.imag }) * length(v);
  const gradient = length(adjointTimes(a, difference(times(b, v), times(a, x))));
  const scale = Math.sqrt(Math.max(a.rows, a.cols)) * norm(a) * (norm(a) * size + norm(b) * length(v));
  const [re, im] = [x.re, x.im].map((part) =>
    part?.map((value, j) => (j < free ? 0 : value - dependentEntry(part, 0, j, free))),
  );
  return Math.max(gradient / (scale * EPSILON), length({ re: re!, im }) / (size * Math.sqrt(EPSILON)));
}

/** Each row's diagonal entry and sum of magnitudes, for a Hermitian matrix. */
function rowSums({ rows: n, data, imag, interleaved }: Stored): { diagonal: number; sum: number }[] {
  const step = interleaved ? 2 : 1;
  return Array.from({ length: n }, (_, i) => {
    let sum = 0;
    for (let at = i * n; at < (i + 1) * n; at++)
      sum += Math.sqrt(data[step * at] ** 2 + (interleaved ? data[2 * at + 1] : (imag?.[at] ?? 0)) ** 2);
    return { diagonal: data[step * i * (n + 1)], sum };
  });
}

/** ‖A‖₁ of a Hermitian matrix. */
export const oneNorm = (a: Stored): number => Math.max(...rowSums(a).map(({ sum }) => sum));

/**
 * For a diagonally dominant A, 1 / ‖A⁻¹‖₁ is no less than the smallest margin of dominance (Varah), and no more
 * than the smallest diagonal entry. An estimate may be off by a factor of 3. Gives 0 or infinity.
 */
export function probeRcond(a: Matrix, output: Output): number {
  const rows = rowSums(a);
  const estimate = output.data[0] * Math.max(...rows.map(({ sum }) => sum));
  const least = Math.min(...rows.map(({ diagonal, sum }) => 2 * diagonal - sum));
  return estimate >= least / 3 && estimate <= 3 * Math.min(...rows.map(({ diagonal }) => diagonal))
    ? 0
    : Infinity;
}

/** As `probeQr`, with L·U for R, since exchanging rows leaves AᴴA as it is. */
export function probeLu(a: Matrix, output: Output): number {
  const n = a.rows;
  const [l, u, v] = [
    { ...output, rows: n, cols: n },
    { ...output.others![0], rows: n, cols: n },
    direction(n),
  ];
  const gap = distance(adjointTimes(u, adjointTimes(l, times(l, times(u, v)))), adjointTimes(a, times(a, v)));
  return gap / (Math.sqrt(n) * norm(a) ** 2 * length(v) * EPSILON);
}

/** The error in log |det A| over n ‖A‖ ε, for an A whose inverse has a norm of about 1. */
export function probeLogDeterminant(a: Matrix, expected: number, output: Output): number {
  return Math.abs(output.data[0] - expected) / (a.rows * norm(a) * EPSILON);
}

/** ‖L·Lᴴv − Av − B·Bᴴv‖ / (√n (‖A‖ + ‖B‖²) ‖v‖ ε). */
export function probeUpdate(a: Matrix, b: Matrix, output: Output): number {
  const n = a.rows;
  const [l, v] = [{ ...output, rows: n, cols: n }, direction(n)];
  const gap = distance(difference(times(l, adjointTimes(l, v)), times(a, v)), times(b, adjointTimes(b, v)));
  return gap / (Math.sqrt(n) * (norm(a) + norm(b) ** 2) * length(v) * EPSILON);
}

/** ‖Cv − Av − Bv‖ / ((‖A‖ + ‖B‖) ‖v‖ ε). */
export function probeSum(a: Matrix, b: Matrix, output: Output): number {
  const [c, v] = [{ ...output, rows: a.rows, cols: a.cols }, direction(a.cols)];
  return (
    distance(difference(times(c, v), times(a, v)), times(b, v)) / ((norm(a) + norm(b)) * length(v) * EPSILON)
  );
}

/** ‖Tv − Aᵀv‖ / (‖A‖ ‖v‖ ε), for a row-major A. */
export function probeTranspose(a: Matrix, output: Output): number {
  const [shape, v] = [{ rows: a.cols, cols: a.rows }, direction(a.rows)];
  const gap = distance(times({ ...output, ...shape }, v), times({ ...a, ...shape, order: 'column' }, v));
  return gap / (norm(a) * length(v) * EPSILON);
}

/** |Σσ² − ‖A‖²| / (√(m·n) ‖A‖² ε). */
export function probeSingularValues(a: Matrix, { data }: Output): number {
  if (data.length !== Math.min(a.rows, a.cols)) return Infinity;
  return Math.abs(squares(data) - norm(a) ** 2) / (Math.sqrt(a.rows * a.cols) * norm(a) ** 2 * EPSILON);
}

/** The same, or |Σλ − trace A| / (n ‖A‖ ε) if that is more. */
export function probeEigenvalues(a: Matrix, output: Output): number {
  const gap = output.data.reduce((sum, value, i) => sum + value - a.data[i * a.cols + i], 0);
  return Math.max(probeSingularValues(a, output), Math.abs(gap) / (a.rows * norm(a) * EPSILON));
}

/** ‖U·Σ·Vᴴv − Av‖ / (√max(m, n) ‖A‖ ‖v‖ ε), or the loss of orthogonality if that is more. For eigenvectors, U is V. */
export function probeVectors(a: Matrix, { data: values, others = [] }: Output): number {
  const cols = Math.min(a.rows, a.cols);
  const [left, right] = [
    { ...others[0], rows: a.rows, cols },
    { ...others.at(-1)!, rows: a.cols, cols },
  ];
  const [v, w] = [direction(a.cols), direction(cols)];
  const { re, im } = adjointTimes(right, v);
  const weigh = (value: number, k: number): number => value * values[k];
  const gap =
    distance(times(left, { re: re.map(weigh), im: im?.map(weigh) }), times(a, v)) / (norm(a) * length(v));
  const losses = [left, right].map((q) => distance(adjointTimes(q, times(q, w)), w) / length(w));
  return Math.max(gap, ...losses) / (Math.sqrt(Math.max(a.rows, a.cols)) * EPSILON);
}

/** ‖X·Av − v‖ / (√m ‖A‖ ‖X‖ ‖v‖ ε) for an A of full rank, and with A and X exchanged if it is wide. */
export function probePseudoinverse(a: Matrix, output: Output): number {
  const [x, v] = [{ ...output, rows: a.cols, cols: a.rows }, direction(Math.min(a.rows, a.cols))];
  const gap = distance(a.rows < a.cols ? times(a, times(x, v)) : times(x, times(a, v)), v);
  const size = norm(a) * length({ re: output.data, im: output.imag }) * length(v);
  return gap / (Math.sqrt(Math.max(a.rows, a.cols)) * size * EPSILON);
}
