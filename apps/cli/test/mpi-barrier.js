// Run by two ranks, whose tasks share no tile: only the barriers order them.
import assert from 'node:assert/strict';
import { GraphBuilder } from '@tilewise/dag';
import { connect } from '@tilewise/mpi';
import { createTiles } from '@tilewise/tiles';

const cluster = connect({ grid: [2, 1] });

function runInTurn(...names) {
  const builder = new GraphBuilder();
  const a = builder.grid('A', 2, 1);
  names.forEach((name, k) => {
    builder.add(name, { updates: a.at(k % 2, 0) });
    builder.barrier();
  });
  const tiles = { A: createTiles({ rows: 2, cols: 1, tileRows: 1, tileCols: 1 }) };
  const kernels = new URL('./mpi-barrier-kernels.js', import.meta.url);
  return cluster.run(builder.build(), { tiles, kernels, threads: 1 });
}

await runInTurn('leaveMark', 'takeMark');
await assert.rejects(runInTurn('fail', 'fail', 'fail'), /enough/);
if (cluster.rank === 0) console.log('the barrier held');
