// Inverts the covariance matrix of a Gaussian process, as kriging does.
// Usage: node examples/invert.js [NUMBER OF SITES]
import { info, inverse, testRatio } from '@tilewise/linalg';
import { sizeArgument } from './size.js';

const n = sizeArgument('sites', { usual: 4000, least: 1 });

// Sites scattered over the unit square, a Matérn 3/2 covariance between them, and some measurement noise.
const east = Float64Array.from({ length: n }, (_, i) => (i * Math.SQRT2) % 1);
const north = Float64Array.from({ length: n }, (_, i) => (i * Math.sqrt(3)) % 1);
const [range, noise] = [0.1, 1e-4];
const data = new Float64Array(n * n);
for (let i = 0; i < n; i++) {
  for (let j = 0; j < i; j++) {
    const r = Math.sqrt(3 * ((east[i] - east[j]) ** 2 + (north[i] - north[j]) ** 2)) / range;
    data[i * n + j] = data[j * n + i] = (1 + r) * Math.exp(-r);
  }
  data[i * n + i] = 1 + noise;
}
const covariance = { rows: n, cols: n, data };

console.log(`Inverting a ${n} x ${n} covariance matrix.`);
const { backend, instructionSet, reason } = info();
console.log(`back end  ${backend} (${instructionSet}): ${reason}`);

let plan;
const start = performance.now();
const precision = await inverse(covariance, { onReport: (report) => (plan = report) });
const seconds = (performance.now() - start) / 1000;
console.log(`plan      ${plan.tasks} tasks, tile ${plan.tile}, threads ${plan.threads}`);
console.log(
  `speed     ${seconds.toFixed(2)} s, ${(n ** 3 / seconds / 1e9).toFixed(1)} GFLOP/s, start-up included`,
);

const ratio = await testRatio.inverse(covariance, precision);
console.log(`accuracy  ‖I − A·X‖ / (n ‖A‖ ‖X‖ ε) = ${ratio.toPrecision(2)}; LAPACK's tests ask for under 30`);
process.exitCode = ratio < 30 ? 0 : 1;
