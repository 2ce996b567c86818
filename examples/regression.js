// Fits a linear model to a million rows by least squares, with standard errors.
// Usage: node examples/regression.js [NUMBER OF ROWS]
import { lstsq } from '@tilewise/linalg';
import { normal, uniform } from './random.js';
import { sizeArgument } from './size.js';

// A building's hourly use of power. The last three terms are nearly dependent, which suits QR: the normal
// equations would square the condition number.
/** @type {{ name: string, truth: number, of: (hour: number, kelvin: number) => number }[]} */
const terms = [
  { name: 'daily sine', truth: 12, of: (hour) => Math.sin((Math.PI * hour) / 12) },
  { name: 'daily cosine', truth: -7, of: (hour) => Math.cos((Math.PI * hour) / 12) },
  { name: 'weekend', truth: -25, of: (hour) => Number(hour % 168 >= 120) },
  { name: 'intercept', truth: 4300, of: () => 1 },
  { name: 'kelvin', truth: -29, of: (_, kelvin) => kelvin },
  { name: 'kelvin²', truth: 0.05, of: (_, kelvin) => kelvin ** 2 },
];
const noise = 5;

const [rows, cols] = [sizeArgument('rows', { usual: 1_000_000, least: 168 }), terms.length];
const data = new Float64Array(rows * cols);
const power = new Float64Array(rows);
for (let hour = 0; hour < rows; hour++) {
  const kelvin = 270 + 35 * uniform();
  power[hour] = noise * normal();
  for (let j = 0; j < cols; j++) {
    data[hour * cols + j] = terms[j].of(hour, kelvin);
    power[hour] += terms[j].truth * data[hour * cols + j];
  }
}

console.log(`Fitting ${cols} coefficients to ${rows} rows.`);
let plan;
const { x, standardErrors, residualNorm, rank } = await lstsq({ rows, cols, data }, power, {
  standardErrors: true,
  onReport: (report) => (plan = report),
});

/** @type {(name: string, ...cells: string[]) => void} */
const printRow = (name, ...cells) =>
  console.log(name.padEnd(14) + cells.map((cell) => cell.padStart(16)).join(''));
printRow('', 'estimate', 'standard error', 'truth');
for (const [j, { name, truth }] of terms.entries()) {
  printRow(`  ${name}`, x[j].toPrecision(7), standardErrors[j].toPrecision(3), String(truth));
}
console.log(`rank      ${rank} of ${cols}`);
console.log(`noise     ${(residualNorm / Math.sqrt(rows - rank)).toFixed(3)}, and the truth is ${noise}`);
console.log(
  `plan      ${plan.tasks} tasks, tiles of ${plan.tileRows} x ${plan.tile}, threads ${plan.threads}`,
);
console.log(`speed     ${plan.seconds.toFixed(2)} s, start-up included`);
