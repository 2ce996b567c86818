// Finds the principal components of a table: the few directions in which its rows vary most.
// Usage: node examples/principal-components.js [NUMBER OF ROWS]
import { svd } from '@tilewise/linalg';
import { normal } from './random.js';
import { sizeArgument } from './size.js';

// Each row is a day of hourly temperatures. Days differ in their level, and in how far they swing around noon.
const [rows, cols] = [sizeArgument('rows', { usual: 100_000, least: 100 }), 24];
const patterns = [
  { name: 'level', spread: 6, at: () => 1 },
  { name: 'swing', spread: 3, at: (/** @type {number} */ hour) => -Math.cos((Math.PI * hour) / 12) },
];
const data = new Float64Array(rows * cols);
for (let day = 0; day < rows; day++) {
  const amounts = patterns.map(({ spread }) => spread * normal());
  for (let hour = 0; hour < cols; hour++)
    data[day * cols + hour] = patterns.reduce(
      (sum, { at }, k) => sum + amounts[k] * at(hour),
      285 + normal(),
    );
}

// Take each column's mean away. If the columns had different units, you would divide each by its spread too.
const means = new Float64Array(cols);
data.forEach((value, k) => (means[k % cols] += value / rows));
const centred = data.map((value, k) => value - means[k % cols]);
const total = centred.reduce((sum, value) => sum + value * value, 0);

// The columns of V are the components. Row i of U, times the values, is day i in their terms.
const { u, values, v } = await svd({ rows, cols, data: centred }, { largest: 3 });

console.log(`The first components of ${rows} days of ${cols} readings.`);
values.forEach((value, k) => {
  const share = ((100 * value ** 2) / total).toFixed(1);
  const weights = [0, 6, 12, 18].map((hour) => v.get(hour, k).toFixed(2).padStart(6));
  console.log(
    `${k + 1}: ${share.padStart(4)}% of the variance; weights at 0, 6, 12 and 18 h ${weights.join('')}`,
  );
});
console.log(
  `The first day scores ${Array.from(values, (value, k) => (value * u.get(0, k)).toFixed(1)).join(', ')}.`,
);
console.log(`The days were made from ${patterns.map(({ name }) => `a ${name}`).join(' and ')}, with noise.`);
