// Iterative refinement. Residuals in double-double give nearly full accuracy wherever the condition number
// is well under 1/ε.
import type { DenseMatrix, TileMatrix } from '@tilewise/tiles';
import type { Call, Steps } from '../call/call.js';
import { columnLengths, plus, scaleColumns, unitScale, zeros } from '../dense.js';
import type { Operand } from '../input.js';
import { largest } from '../layout/blocks.js';
import { load } from '../layout/load.js';
import { store } from '../layout/store.js';

const MOST_STEPS = 12;

/** Gives B − R − op(A)·X, rounded once at the end. */
export type Residual = (
  b: DenseMatrix,
  r: DenseMatrix | undefined,
  x: DenseMatrix,
  adjoint: boolean,
) => Steps<DenseMatrix>;

/** Tiles A afresh, since its first copy became the factors. */
export function exactResiduals(call: Call, a: Operand): Residual {
  const [rowTile, colTile] =
    a.rows >= a.cols ? [call.plan.tileRows, call.plan.tile] : [call.plan.tile, call.plan.tileRows];
  const A = load(call, a, { tileRows: rowTile, tileCols: colTile }).tiles;
  return function* (b, r, x, adjoint) {
    const [outer, inner] = adjoint ? [colTile, rowTile] : [rowTile, colTile];
    const complex = !!(a.imag || b.imag || x.imag);
    const tiled = (m: DenseMatrix, tileRows: number): TileMatrix =>
      load(call, { name: 'B', ...m }, { tileRows, tileCols: 16, complex, unchecked: true }).tiles;
    // Knuth's two-sum splits B − R exactly.
    const high = r ? plus(b, -1, r) : b;
    const taken = plus(high, -1, b);
    const low = r ? plus(plus(b, -1, plus(high, -1, taken)), -1, plus(r, 1, taken)) : zeros(b.rows, b.cols);
    const tiles = { X: tiled(x, inner), H: tiled(high, outer), L: tiled(low, outer) };
    yield* call.run(
      { A, ...tiles },
      (graph, { A, X, H, L }) => {
        for (let c = 0; c < H.cols; c++) {
          for (let i = 0; i < H.rows; i++) {
            for (let k = 0; k < X.rows; k++) {
              const reads = [adjoint ? A.at(k, i) : A.at(i, k), X.at(k, c)];
              graph.add('residual', { reads, updates: [H.at(i, c), L.at(i, c)], args: { adjoint } });
            }
          }
        }
      },
      { weights: 'unit' },
    );
    const sum = plus(store(call, tiles.H, { unchecked: true }), 1, store(call, tiles.L, { unchecked: true }));
    for (const each of Object.values(tiles)) call.discard(each);
    return sum;
  };
}

/** The lengths of the columns of B − A·X. One whose exact terms overflow keeps its `estimate`. */
export function* residualNormsOf(
  call: Call,
  a: Operand,
  b: DenseMatrix,
  x: DenseMatrix,
  estimates: Float64Array,
): Steps<Float64Array> {
  const lengths = columnLengths(yield* exactResiduals(call, a)(b, undefined, x, false));
  return lengths.map((length, j) => (Number.isFinite(length) ? length : estimates[j]));
}

/**
 * Adds what `correct` gives to the unknowns until that stops shrinking. The first of them is the answer.
 * `size` scales an answer so that its entries weigh alike.
 */
export function* refine(
  call: Call,
  unknowns: DenseMatrix[],
  correct: (unknowns: DenseMatrix[]) => Steps<DenseMatrix[]>,
  size: (answer: DenseMatrix) => DenseMatrix = (answer) => answer,
): Steps<DenseMatrix[]> {
  let previous = Infinity;
  let steps = 0;
  while (steps < MOST_STEPS) {
    const corrections = yield* correct(unknowns);
    const lengths = columnLengths(size(unknowns[0]));
    const change = largest(
      columnLengths(size(corrections[0])).map((length, j) =>
        length === 0 ? 0 : length / Math.max(length, lengths[j]),
      ),
    );
    if (!(change < previous)) break;
    unknowns = unknowns.map((unknown, k) => plus(unknown, 1, corrections[k]));
    steps++;
    const slow = change > previous / 2;
    previous = change;
    if (change <= Number.EPSILON || slow) break;
  }
  if (steps === 0) call.warn('refinement overflowed, so the answer is not refined.');
  call.explain(`Refinement took ${steps} ${steps === 1 ? 'step' : 'steps'}.`);
  return unknowns;
}

/** Solves for B with its columns scaled to about `length`, which keeps the residuals' products in range. */
export function* balanced(
  b: DenseMatrix,
  length: number,
  solve: (b: DenseMatrix) => Steps<DenseMatrix[]>,
): Steps<DenseMatrix[]> {
  const scales = columnLengths(b).map(unitScale);
  const grow = 1 / unitScale(length);
  const results = yield* solve(
    scaleColumns(
      scaleColumns(b, (j) => scales[j]),
      () => grow,
    ),
  );
  return results.map((result) => scaleColumns(result, (j) => 1 / scales[j] / grow));
}

/** Refines the solution of a square system, given a way to solve it roughly. */
export function* refineSquare(
  call: Call,
  a: Operand,
  b: DenseMatrix,
  solve: (b: DenseMatrix) => Steps<DenseMatrix>,
): Steps<DenseMatrix> {
  const residual = exactResiduals(call, a);
  const [x] = yield* balanced(b, 1, function* (right) {
    return yield* refine(call, [yield* solve(right)], function* ([guess]) {
      return [yield* solve(yield* residual(right, undefined, guess, false))];
    });
  });
  return x;
}
