// Reads one file for the suite `reading`.
import { existsSync, readFileSync } from 'node:fs';
import { readMatrix } from '@tilewise/io';
import type { Reading } from './suites/system/reading.js';

const start = performance.now();
const { data } = await readMatrix(process.argv[2]);
const seconds = (performance.now() - start) / 1000;
// On Linux, maxRSS starts from the parent's peak.
const status = existsSync('/proc/self/status') ? readFileSync('/proc/self/status', 'utf8') : '';
const peak = 1024 * Number(/VmHWM:\s*(\d+)/.exec(status)?.[1] ?? process.resourceUsage().maxRSS);
const total = data.reduce((sum, value) => sum + Math.abs(value), 0);
console.log(JSON.stringify({ seconds, peak, total } satisfies Reading));
