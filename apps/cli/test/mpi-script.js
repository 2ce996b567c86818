// Run by every rank: each call across the ranks must equal the same call in this process alone.
import assert from 'node:assert/strict';
import { cholesky, inverse, lstsq, multiply, qr, solve } from '@tilewise/linalg';
import { connect } from '@tilewise/mpi';
import * as t from '@tilewise/testing';

const cluster = connect();

async function same(call, threads) {
  const options = { tile: 16, threads, tree: `hierarchical:${cluster.grid[0]}`, domain: 2, onWarning() {} };
  const outcome = (promise) => promise.catch(({ code, message }) => ({ code, message }));
  const [shared, alone] = [await outcome(call({ ...options, cluster })), await outcome(call(options))];
  assert.deepEqual(shared, alone);
  return shared;
}

// Real on one thread a rank, or complex on two.
for (const complex of cluster.size === 2 ? [false, true] : [cluster.size === 3]) {
  const threads = complex ? 2 : 1;
  const a = t.positiveDefinite({ order: 70, condition: 100, complex });
  const [square, tall] = [70, 150].map((rows) => t.random({ rows, cols: rows > 70 ? 40 : 70, complex }));
  const [short, long] = [70, 150].map((rows) => t.random({ rows, cols: 2, seed: 3 }));
  const deficient = t.product(
    t.random({ rows: 150, cols: 20, complex }),
    t.random({ rows: 20, cols: 40, seed: 5 }),
  );
  const calls = [
    async (options) => (await cholesky(a, options)).lower(),
    (options) => inverse(a, options),
    (options) => inverse(square, options),
    (options) => solve(a, short, options),
    async (options) => (await qr(tall, options)).q(),
    async (options) => (await lstsq(tall, long, { ...options, refine: true })).x,
    async (options) => (await lstsq(deficient, long, options)).x,
    (options) => multiply(a, square, options),
  ];
  for (const call of calls) assert.ok((await same(call, threads)).data.length > 0);

  a.data[40 * 71] = -1;
  assert.equal((await same((options) => cholesky(a, options), threads)).code, 'NOT_POSITIVE_DEFINITE');
  assert.ok(t.solveRatio(a, await same((options) => solve(a, short, options), threads), short) < 30);
  a.data[3 * 70 + 60] = NaN;
  assert.equal((await same((options) => cholesky(a, options), threads)).code, 'NOT_FINITE');
}

// A failure on the last rank alone reaches them all.
const signal = cluster.rank === cluster.size - 1 ? AbortSignal.abort(new Error('enough')) : undefined;
await assert.rejects(cholesky(t.minMatrix(40), { cluster, tile: 8, signal }), /enough/);
if (cluster.rank === 0) console.log(`${cluster.size} ranks agree`);
