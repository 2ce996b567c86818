import { cholesky, GraphBuilder, inverse } from '@tilewise/dag';
import { loadKernels } from '@tilewise/kernels';
import { choleskyRatio, minMatrix, positiveDefinite, sameBits } from '@tilewise/testing';
import { fromTiles, tileAt, toTiles } from '@tilewise/tiles';
import { describe, expect, it } from 'vitest';
import { run, runInOrder } from '../src/index.js';

const [ORDER, TILE, SIDE] = [53, 12, 5];

function viewsOf(matrix) {
  const views = Array.from({ length: SIDE * SIDE }, (_, k) => tileAt(matrix, k % SIDE, Math.floor(k / SIDE)));
  return { rowStarts: matrix.rowStarts, colStarts: matrix.colStarts, views };
}

describe.each([undefined, 'wasm'])('on the back end %s', (backend) => {
  function inOrder(algorithm, a) {
    const A = toTiles(a, { tileRows: TILE });
    const tasks = runInOrder(loadKernels({ backend }), ['A'], [viewsOf(A)], (sink, [grid]) =>
      algorithm(sink, grid),
    );
    return { tasks, result: fromTiles(A) };
  }

  async function asGraph(algorithm, a) {
    const builder = new GraphBuilder();
    algorithm(builder, builder.grid('A', SIDE, SIDE));
    const [graph, A] = [builder.build(), toTiles(a, { tileRows: TILE })];
    await run(graph, { tiles: { A }, threads: 2, backend });
    return { tasks: graph.tasks, result: fromTiles(A) };
  }

  it.each([false, true])('gives the bits and the task count of a graph (complex: %s)', async (complex) => {
    const a = positiveDefinite({ order: ORDER, condition: 1e4, seed: 1, complex });
    for (const algorithm of [cholesky, inverse]) {
      const [listed, built] = [inOrder(algorithm, a), await asGraph(algorithm, a)];
      expect(sameBits(listed.result, built.result)).toBe(true);
      expect(listed.tasks).toBe(built.tasks);
    }
  });

  it('gives a Cholesky factor', () => {
    const a = positiveDefinite({ order: ORDER, condition: 1e4, seed: 2 });
    const { result } = inOrder(cholesky, a);
    for (let i = 0; i < ORDER; i++) result.data.fill(0, i * ORDER + i + 1, (i + 1) * ORDER);
    expect(choleskyRatio(a, result)).toBeLessThan(30);
  });

  it.each([1, 12, 13, 53])('fails at pivot %i as a graph does', async (index) => {
    const a = minMatrix(ORDER);
    a.data[(index - 1) * (ORDER + 1)] = -1;
    const { message } = await asGraph(cholesky, a).catch((error) => error);
    expect(() => inOrder(cholesky, a)).toThrow(
      expect.objectContaining({ code: 'NOT_POSITIVE_DEFINITE', index, message }),
    );
  });
});

it('refuses a tile that is not stored', () => {
  const matrix = { rowStarts: [0, 2], colStarts: [0, 2], views: [undefined] };
  expect(() => runInOrder(loadKernels(), ['A'], [matrix], (sink, [grid]) => cholesky(sink, grid))).toThrow(
    expect.objectContaining({ code: 'SHAPE' }),
  );
});
