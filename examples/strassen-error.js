// What Strassen-Winograd costs in accuracy, by level.
import { multiply } from '@tilewise/linalg';

const n = 1024;
let seed = 1;

/** Multiples of 2⁻⁴⁰ in (−1, 1), as two halves of 20 bits. Products of halves, and their sums, are exact. */
function randomMatrix() {
  const half = (unit) => ({
    rows: n,
    cols: n,
    data: Float64Array.from({ length: n * n }, () => {
      seed = (seed * 16807) % 2147483647;
      return ((seed % 2 ** 21) - 2 ** 20) * unit;
    }),
  });
  const [high, low] = [half(2 ** -20), half(2 ** -41)];
  return { high, low, rows: n, cols: n, data: high.data.map((value, k) => value + low.data[k]) };
}

const [a, b] = [randomMatrix(), randomMatrix()];
const pairs = [
  [a.high, b.high],
  [a.high, b.low],
  [a.low, b.high],
  [a.low, b.low],
];
const exactParts = await Promise.all(pairs.map(([x, y]) => multiply(x, y)));

console.log(`Largest error in a product of random ${n} x ${n} matrices:`);
for (const strassen of [0, 1, 2, 3, 4]) {
  const { data } = await multiply(a, b, { strassen });
  const errorAt = (value, k) => Math.abs(exactParts.reduce((rest, part) => rest - part.data[k], value));
  console.log(
    `  ${strassen} levels  ${data.reduce((most, value, k) => Math.max(most, errorAt(value, k)), 0).toExponential(1)}`,
  );
}

const identity = [
  [1, 0],
  [0, 1],
];
const graded = [
  [1, 1e-20],
  [1e-20, 1e-20],
];
console.log('Classical:', (await multiply(identity, graded)).toArray());
console.log('Strassen: ', (await multiply(identity, graded, { strassen: 1 })).toArray());
