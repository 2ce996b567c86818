// A Kalman filter tracks a drifting object in three dimensions from noisy readings of its position.
// Usage: node examples/kalman.js [NUMBER OF STEPS]
import { add, choleskySync, gramSync, identity, multiplySync } from '@tilewise/linalg';
import { normal } from './random.js';
import { sizeArgument } from './size.js';

const steps = sizeArgument('steps', { usual: 20000, least: 1 });
const [dt, acceleration, noise] = [0.1, 0.5, 2];

// The state is a position and a velocity. It moves as x ← F·x + G·a, where a is a random acceleration,
// and is read as z = H·x + E·v. Both a and v are standard normal.
/** @type {(rows: number, cols: number, entry: (i: number, j: number) => number) => import('@tilewise/linalg').MatrixInput} */
const matrix = (rows, cols, entry) => ({
  rows,
  cols,
  data: Float64Array.from({ length: rows * cols }, (_, k) => entry(Math.floor(k / cols), k % cols)),
});
const F = matrix(6, 6, (i, j) => (j === i ? 1 : j === i + 3 ? dt : 0));
const G = matrix(6, 3, (i, j) => acceleration * (i === j ? dt ** 2 / 2 : i === j + 3 ? dt : 0));
const H = matrix(3, 6, (i, j) => Number(i === j));
const E = matrix(3, 3, (i, j) => (i === j ? noise : 0));
const Q = multiplySync(G, G, { adjointB: true });
const R = multiplySync(E, E, { adjointB: true });

// The estimate and its covariance. With `out`, each step overwrites these and a few spare results.
const x = new Float64Array(6);
const P = identity(6);
const [FP, HP, S] = [identity(6), multiplySync(H, P), identity(3)];
const [innovation, correction] = [new Float64Array(3), new Float64Array(6)];

/** x ← F·x, and P ← F·P·Fᵀ + Q. */
function predict() {
  multiplySync(F, x, { out: x });
  multiplySync(F, P, { out: FP });
  multiplySync(FP, F, { adjointB: true, out: P });
  add(P, Q, { out: P });
}

/**
 * Takes in a reading. With S = H·P·Hᵀ + R = L·Lᵀ, W = L⁻¹·H·P and e = L⁻¹·(z − H·x): x ← x + Wᵀ·e, and P ← P − Wᵀ·W.
 * @param {Float64Array} z
 * @returns {Float64Array} e, which is standard normal if the filter is right about its own uncertainty
 */
function correct(z) {
  multiplySync(H, P, { out: HP });
  multiplySync(HP, H, { adjointB: true, out: S });
  const factor = choleskySync(add(S, R, { out: S }), { triangle: 'lower' });
  add(z, multiplySync(H, x, { out: innovation }), { beta: -1, out: innovation });
  const W = factor.solveLowerSync(HP);
  const e = factor.solveLowerSync(innovation);
  add(x, multiplySync(W, e, { adjointA: true, out: correction }), { out: x });
  add(P, gramSync(W, { out: FP }), { beta: -1, out: P });
  return e;
}

/** @type {(length: number) => Float64Array} */
const draw = (length) => Float64Array.from({ length }, normal);
/** @type {(vector: Float64Array) => number} */
const meanSquare = (vector) => gramSync(vector).get(0, 0) / vector.length;

const truth = draw(6);
let [squaredError, surprise] = [0, 0];
for (let step = 0; step < steps; step++) {
  add(multiplySync(F, truth), multiplySync(G, draw(3)), { out: truth });
  const z = add(multiplySync(H, truth), multiplySync(E, draw(3)));
  predict();
  surprise += meanSquare(correct(z)) / steps;
  squaredError += meanSquare(add(x, truth, { beta: -1 }).subarray(0, 3)) / steps;
}

const [actual, predicted] = [squaredError, P.get(0, 0)].map((value) => Math.sqrt(value).toFixed(3));
console.log(`Filtering ${steps} readings, each off by ${noise} rms on each axis.`);
console.log(`error        ${actual} rms; the filter predicts ${predicted}`);
console.log(`innovations  variance ${surprise.toFixed(3)} after whitening; 1 is ideal`);
