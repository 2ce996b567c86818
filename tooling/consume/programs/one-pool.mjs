import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import * as imported from '@tilewise/linalg';

const required = createRequire(import.meta.url)('@tilewise/linalg');
assert.notEqual(required.cholesky, imported.cholesky, 'both module systems loaded the same build');

let started = 0;
process.on('worker', () => started++);
const a = Array.from({ length: 200 }, (_, i) => Array.from({ length: 200 }, (_, j) => 1 + Math.min(i, j)));

for (const library of [imported, required]) {
  let threads;
  // A traced call always waits for the pool. Another this brief could end before any thread had started.
  await library.cholesky(a, {
    threads: 2,
    tile: 32,
    trace: true,
    onReport: (report) => ({ threads } = report),
  });
  assert.equal(threads, 2);
  assert.equal(started, 2, `${started} threads have started, and one pool has 2`);
}
