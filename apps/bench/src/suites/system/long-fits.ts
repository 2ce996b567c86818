/** Fits of more rows than memory holds. One batch of rows is made, and given again and again. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { fileURLToPath } from 'node:url';
import { incrementalLstsq } from '@tilewise/linalg';
import { randomVector, type Matrix } from '../../problem.js';

export const [BATCH, COLS] = [10_000, 20];

export interface LongFit {
  seconds: number;
  /** In megabytes. */
  peak: number;
}

/** Whole numbers of two digits, and a target whose coefficients are 1, 2, 3, ... */
export function rowsToFit(rows: number): { a: Matrix; b: Float64Array } {
  const data = randomVector(rows * COLS, 1).map((x) => Math.floor(50 + 50 * x));
  const b = new Float64Array(rows);
  data.forEach((value, k) => (b[Math.floor(k / COLS)] += value * (1 + (k % COLS))));
  return { a: { rows, cols: COLS, data }, b };
}

export function checkCoefficients(x: ArrayLike<number>): void {
  if (x.length !== COLS || !Array.from(x).every((value, j) => Math.abs(value - j - 1) < 1e-8))
    throw new Error('A fit gave wrong coefficients.');
}

/** The seconds that it takes to fit so many batches. */
export async function fitBatches(
  count: number,
  batch: (k: number) => { a: Matrix; b: Float64Array },
): Promise<number> {
  const start = performance.now();
  const fit = incrementalLstsq();
  for (let k = 0; k < count; k++) {
    const { a, b } = batch(k);
    await fit.add(a, b);
  }
  checkCoefficients((await fit.solve()).x);
  return (performance.now() - start) / 1000;
}

/** Has a process write its peak, in kilobytes, as the last word of its standard error. */
const REPORT_PEAK = `import fs from 'node:fs';
process.on('exit', () => {
  const status = fs.existsSync('/proc/self/status') ? fs.readFileSync('/proc/self/status', 'utf8') : '';
  fs.writeSync(2, ' ' + (/VmHWM:\\s*(\\d+)/.exec(status)?.[1] ?? process.resourceUsage().maxRSS));
});`;

/** Pipes so many batches as text into the CLI of this checkout. */
export async function fitPiped(count: number): Promise<LongFit> {
  const { a, b } = rowsToFit(BATCH);
  const lines = Buffer.from(
    Array.from(b, (y, i) => `${a.data.subarray(i * COLS, (i + 1) * COLS).join()},${y}\n`).join(''),
  );
  const header = `${Array.from({ length: COLS }, (_, j) => `x${j + 1}`).join()},y\n`;
  const cli = fileURLToPath(new URL('../../cli/dist/main.js', import.meta.url));
  const hook = `data:text/javascript,${encodeURIComponent(REPORT_PEAK)}`;
  const start = performance.now();
  const child = spawn(process.execPath, [
    '--import',
    hook,
    cli,
    ...'lstsq - --target y --no-intercept --json'.split(' '),
  ]);
  // If it stops reading, its own message says why.
  const fed = pipeline(Readable.from([header, ...Array<Buffer>(count).fill(lines)]), child.stdin).catch(
    () => undefined,
  );
  const [output, errors, [status]] = await Promise.all([
    text(child.stdout),
    text(child.stderr),
    once(child, 'close'),
    fed,
  ]);
  const seconds = (performance.now() - start) / 1000;
  if (status !== 0) throw new Error(`tilewise lstsq failed: ${errors}`);
  const { rows, coefficients } = JSON.parse(output) as { rows: number; coefficients: number[] };
  if (rows !== count * BATCH) throw new Error(`tilewise lstsq fitted ${rows} rows of ${count * BATCH}.`);
  checkCoefficients(coefficients);
  return { seconds, peak: (1024 * Number(/\d+$/.exec(errors)![0])) / 1e6 };
}
