// Gaussian-process regression: chooses a range by marginal likelihood, then predicts with error bars.
// Usage: node examples/gaussian-process.js [NUMBER OF OBSERVATIONS]
import { cholesky, multiply } from '@tilewise/linalg';
import { normal, uniform } from './random.js';
import { sizeArgument } from './size.js';

/** @typedef {{ time: number, value: number }} Point */
/** @typedef {import('@tilewise/linalg').CholeskyFactor} Factor */

const n = sizeArgument('observations', { usual: 2000, least: 4 });
const [trueRange, noise] = [1, 0.2];

// A signal whose covariance is exp(−|s − t| / range) is a Markov chain, so it can be drawn exactly, point by
// point. Four points in five are observed with noise, and the fifth is kept back to judge the predictions.
/** @type {[Point[], Point[]]} */
const [observed, unseen] = [[], []];
for (let k = 0, time = 0, value = normal(); observed.length < n; k++) {
  const step = 0.2 * uniform();
  const memory = Math.exp(-step / trueRange);
  time += step;
  value = memory * value + Math.sqrt(1 - memory ** 2) * normal();
  if (k % 5 === 2) unseen.push({ time, value });
  else observed.push({ time, value: value + noise * normal() });
}
const y = Float64Array.from(observed, ({ value }) => value);

/**
 * @param {Point[]} left
 * @param {Point[]} right
 * @param {number} range
 * @returns {{ rows: number, cols: number, data: Float64Array }}
 */
function covariance(left, right, range) {
  const [rows, cols] = [left.length, right.length];
  const data = new Float64Array(rows * cols);
  for (let i = 0; i < rows; i++) {
    for (let j = 0; j < cols; j++)
      data[i * cols + j] = Math.exp(-Math.abs(left[i].time - right[j].time) / range);
  }
  return { rows, cols, data };
}

/**
 * Factors K, the covariance of the observations.
 * Then α = K⁻¹·y, and ln p(y) = −(yᵀ·α + ln det K + n ln 2π) / 2.
 * @param {number} range
 * @returns {Promise<{ range: number, factor: Factor, alpha: Float64Array, logLikelihood: number }>}
 */
async function fit(range) {
  const k = covariance(observed, observed, range);
  for (let i = 0; i < n; i++) k.data[i * n + i] += noise ** 2;
  const factor = await cholesky(k);
  const alpha = await factor.solve(y);
  const misfit = y.reduce((sum, value, i) => sum + value * alpha[i], 0);
  const logLikelihood = -(misfit + factor.logDeterminant + n * Math.log(2 * Math.PI)) / 2;
  return { range, factor, alpha, logLikelihood };
}

console.log(`Fitting ${n} noisy observations of a signal whose range is ${trueRange}.`);
let best;
for (const range of [0.25, 0.5, 1, 2, 4]) {
  const model = await fit(range);
  console.log(
    `  range ${String(range).padEnd(4)}  log marginal likelihood ${model.logLikelihood.toFixed(1)}`,
  );
  if (!best || model.logLikelihood > best.logLikelihood) best = model;
}
console.log(`chosen    range ${best.range}`);

// Let c be a new point's covariances with the observations.
// Its mean is cᵀ·α and its variance 1 − cᵀ·K⁻¹·c, which is 1 − ‖L⁻¹·c‖² where K = L·Lᵀ.
const cross = covariance(observed, unseen, best.range);
const mean = await multiply(cross, best.alpha, { adjointA: true });
const whitened = await best.factor.solveLower(cross);
const variance = unseen.map((_, j) => {
  let explained = 0;
  for (let i = 0; i < n; i++) explained += whitened.get(i, j) ** 2;
  return 1 - explained;
});

/** @type {(values: number[]) => number} */
const average = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
const squaredErrors = unseen.map(({ value }, j) => (value - mean[j]) ** 2);
const [actual, predicted] = [squaredErrors, variance].map((values) => Math.sqrt(average(values)).toFixed(3));
const covered = average(squaredErrors.map((squared, j) => Number(squared < 1.96 ** 2 * variance[j])));
console.log(`error     ${actual} rms at ${unseen.length} unseen points; the model predicts ${predicted}`);
console.log(`coverage  ${(100 * covered).toFixed(1)}% of them lie in their 95% intervals`);
