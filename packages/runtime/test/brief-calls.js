// Makes many brief calls, waits until the process is idle, makes more, and closes nothing.
import { setTimeout as sleep } from 'node:timers/promises';
import { cholesky, GraphBuilder } from '@tilewise/dag';
import { minMatrix } from '@tilewise/testing';
import { View } from '@tilewise/tiles';
import { lease, run } from '../dist/index.js';

const [ORDER, TILE, SIDE] = [192, 48, 4];
const builder = new GraphBuilder();
cholesky(builder, builder.grid('A', SIDE, SIDE));
const graph = builder.build();
const a = minMatrix(ORDER);

const { data } = lease(ORDER ** 2, 'A test', true);
const whole = new View({ data }, 0, ORDER, ORDER, 1, ORDER, 0);
const starts = Array.from({ length: SIDE + 1 }, (_, k) => k * TILE);
const views = Array.from({ length: SIDE ** 2 }, (_, k) =>
  whole.block((k % SIDE) * TILE, Math.floor(k / SIDE) * TILE, TILE, TILE),
);
const tiles = { A: { rowStarts: starts, colStarts: starts, views } };

async function briefCalls() {
  let result;
  for (let call = 0; call < 1000; call++) {
    data.set(a.data);
    result = await run(graph, { tiles, threads: 2, assist: true });
  }
  console.log(`${result.threads} threads, ${data.at(-1)}`);
}

/** A thread that spins takes most of a core, and a good part of one even on a busy machine. */
async function fallsIdle() {
  for (let look = 0; look < 10; look++) {
    const before = process.cpuUsage();
    await sleep(200);
    const { user, system } = process.cpuUsage(before);
    if (user + system < 10_000) return true;
  }
  return false;
}

await briefCalls();
console.log((await fallsIdle()) ? 'idle' : 'busy');
await briefCalls();
