// Reads one file for the suite `reading`.
import { readMatrix } from '@tilewise/io';
import { peakBytes } from './process-status.js';
import type { Reading } from './suites/system/reading.js';

const start = performance.now();
const { data } = await readMatrix(process.argv[2]);
const seconds = (performance.now() - start) / 1000;
const peak = peakBytes();
const total = data.reduce((sum, value) => sum + Math.abs(value), 0);
console.log(JSON.stringify({ seconds, peak, total } satisfies Reading));
