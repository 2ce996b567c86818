import { cholesky, taskWeights, tileOf } from '@tilewise/dag';
import { loadKernels } from '@tilewise/kernels';
import { View } from '@tilewise/tiles';
import { afterEach, expect, it, vi } from 'vitest';
import { loops } from '../../kernels/src/loops/primitives.js';
import { endRow, firstRow } from '../../kernels/src/primitives/band.js';
import { runKernel } from '../../kernels/src/run.js';
import { qrGraph, squareGraph } from '../src/graphs.js';
import { reproduce } from '../src/index.js';
import { countedWeights } from '../src/kernel-flops.js';

const GRAPHS = {
  Cholesky: squareGraph(cholesky, 3),
  'QR by TT': qrGraph('flat', 2, 2).graph,
  'QR by TS': qrGraph('flat', 2, 2, 'ts').graph,
};

afterEach(() => vi.restoreAllMocks());

it.each(Object.entries(GRAPHS))(
  'the tasks of %s are scheduled by the weights that are counted',
  (_, graph) => {
    const counted = countedWeights(graph);
    expect(Array.from(graph.operation, (k) => counted[graph.operations[k].kernel][0])).toEqual([
      ...taskWeights(graph, 'flops'),
    ]);
  },
);

it('marks a kernel that does not skip the zeros of its triangle', async () => {
  const kernels = loadKernels({ backend: 'wasm' });
  const { run } = kernels;
  vi.spyOn(kernels, 'run').mockImplementation((name, ...rest) =>
    run(name === 'ttmqr' ? 'tsmqr' : name, ...rest),
  );
  const { cells } = await reproduce('qr-weights');
  expect(cells.filter(({ status }) => status !== 'same')).toMatchObject([
    { row: 'ttmqr', printed: 6, computed: 12, status: 'unexplained' },
  ]);
});

/** The flops that a kernel asks of the primitives, when it divides a large tile into blocks. No arithmetic is done. */
function blockedFlops(kernel, args, shapes) {
  let flops = 0;
  const counting = {
    scratch: loops.scratch,
    startCost: 0,
    leaves: { solve: 8, cholesky: 8, panel: 4, reflectedColumns: 0, reflectedEntries: 0 },
    gemm(c, _, a, b) {
      // Term k joins the rows in column k of a to the columns in row k of b.
      const across = b.transpose();
      const clipped = c.lastDiagonal < c.cols - 1;
      for (let k = 0; k < a.cols; k++) {
        const [rows, cols] = [a, across].map((view) => Math.max(0, endRow(view, k) - firstRow(view, k)));
        flops += clipped ? rows * (cols + 1) : 2 * rows * cols;
      }
    },
    combine: (c) => void (flops += c.rows * c.cols),
    solve: (b) => void (flops += b.rows * b.cols ** 2),
    cholesky(a) {
      flops += a.rows ** 3 / 3;
      return 0;
    },
    factorPanel: (_, body) => void (flops += 3 * body.rows * body.cols ** 2),
  };
  const tiles = shapes.map(([m, n]) => new View({ data: new Float64Array(m * n) }, 0, m, n, 1, m));
  runKernel(counting, kernel, tiles, args);
  return flops;
}

it.each(Object.entries(GRAPHS))('the blocked kernels of %s have the same leading terms', (_, graph) => {
  const counted = countedWeights(graph);
  const inner = 8;
  const tilesOfA = graph.grids[0].rows * graph.grids[0].cols;
  graph.operations.forEach(({ kernel, args }, k) => {
    const task = graph.operation.indexOf(k);
    const handles = [...graph.operands.subarray(graph.operandStart[task], graph.operandStart[task + 1])];
    const [a, b, c, d] = [64, 128, 192, 256].map((nb) =>
      blockedFlops(
        kernel,
        args,
        handles.map((handle) => [tileOf(handle) < tilesOfA ? nb : inner, nb]),
      ),
    );
    // The third difference of w·nb³/3 in steps of h is 2·w·h³, and lower terms drop out.
    expect((d - 3 * c + 3 * b - a) / (2 * 64 ** 3), kernel).toBeCloseTo(counted[kernel][0], 9);
  });
});
