/** Substitution by tile rows: X(k,:) = op(T)(k,k)⁻¹·B(k,:), then B(i,:) −= op(T)(i,k)·X(k,:) for the rows left. */
import type { TaskSink } from '../builder.js';
import { checkChoice, TilewiseError } from '../error.js';
import type { TileGrid } from '../grid.js';
import { forEachFlag, lowerOn, product } from './calls.js';
import { side } from './loops.js';

export interface TriangularSolveOptions {
  /** The triangle that holds T: 'lower' by default. */
  triangle?: 'lower' | 'upper';
  /** True solves with Tᴴ. */
  adjoint?: boolean;
  /** True lets a diagonal tile be taller than its triangle, as the last one of a tall QR is. */
  leading?: boolean;
  /** True takes the diagonal of T for ones, as in the L of an LU. */
  unit?: boolean;
  /** True says that B starts as the identity, whose zeros need no work. Only for a lower op(T). */
  identity?: boolean;
}

const TRSM = forEachFlag((upper) =>
  forEachFlag((adjoint) =>
    forEachFlag((leading) =>
      forEachFlag((unit) =>
        Object.freeze({
          side: 'left',
          triangle: upper ? 'upper' : 'lower',
          adjoint,
          alpha: 1,
          ...(leading && { leading }),
          ...(unit && { unit }),
        }),
      ),
    ),
  ),
);
const GEMM = forEachFlag((adjointA) => product({ alpha: -1, adjointA }));

/** Overwrites `b` with X, where op(T)·X = B and T lies in the leading `b.rows` x `b.rows` tiles of `t`. */
export function triangularSolve(
  graph: TaskSink,
  t: TileGrid,
  b: TileGrid,
  {
    triangle = 'lower',
    adjoint = false,
    leading = false,
    unit = false,
    identity = false,
  }: TriangularSolveOptions = {},
): void {
  checkChoice('triangle', triangle, ['lower', 'upper']);
  checkChoice('adjoint', adjoint, [true, false]);
  if (b.rows > Math.min(t.rows, t.cols)) {
    throw new TilewiseError(
      'SHAPE',
      `${b.name} has ${b.rows} rows of tiles, but ${t.name} is only ${t.rows} x ${t.cols} tiles.`,
    );
  }
  if (t === b)
    throw new TilewiseError('SHAPE', `${t.name} cannot be both the triangle and the right-hand side.`);
  graph.announce((b.cols * b.rows * (b.rows + 1)) / 2);

  const trsm = TRSM(triangle === 'upper')(adjoint)(leading)(unit);
  const gemm = GEMM(adjoint);
  const forward = (triangle === 'lower') !== adjoint;
  for (let done = 0; done < b.rows; done++) {
    const k = forward ? done : b.rows - 1 - done;
    for (let j = 0; j < (identity && forward ? Math.min(k + 1, b.cols) : b.cols); j++) {
      graph.add('trsm', { reads: t.at(k, k), updates: b.at(k, j), args: trsm });
      for (let step = 1; done + step < b.rows; step++) {
        const i = forward ? k + step : k - step;
        const factor = adjoint ? t.at(k, i) : t.at(i, k);
        graph.add('gemm', { reads: [factor, b.at(k, j)], updates: b.at(i, j), args: gemm, commutes: 'sum' });
      }
    }
  }
}

/** Overwrites `b` with X, where L·Lᴴ·X = B and L is the lower triangle of `l`. */
export function choleskySolve(graph: TaskSink, l: TileGrid, b: TileGrid): void {
  if (b.rows !== side(l)) {
    throw new TilewiseError('SHAPE', `${b.name} has ${b.rows} rows of tiles, but ${l.name} has ${l.rows}.`);
  }
  triangularSolve(graph, l, b);
  triangularSolve(graph, l, b, { adjoint: true });
}

const TRMM = forEachFlag((adjoint) => lowerOn('left', { adjoint }));
const ADD = forEachFlag((adjointA) => product({ adjointA }));

/** Overwrites `b` with op(L)·B, where L is the lower triangle of `l`. */
export function triangularMultiply(
  graph: TaskSink,
  l: TileGrid,
  b: TileGrid,
  { adjoint = false }: { adjoint?: boolean } = {},
): void {
  const t = side(l);
  if (b.rows !== t)
    throw new TilewiseError('SHAPE', `${b.name} has ${b.rows} rows of tiles, but ${l.name} has ${t}.`);
  graph.announce((b.cols * t * (t + 1)) / 2);
  // Each tile row is finished while those that it needs still hold B.
  for (let done = 0; done < t; done++) {
    const i = adjoint ? done : t - 1 - done;
    for (let j = 0; j < b.cols; j++) {
      graph.add('trmm', { reads: l.at(i, i), updates: b.at(i, j), args: TRMM(adjoint) });
      for (let step = 1; done + step < t; step++) {
        const k = adjoint ? i + step : i - step;
        graph.add('gemm', {
          reads: [adjoint ? l.at(k, i) : l.at(i, k), b.at(k, j)],
          updates: b.at(i, j),
          args: ADD(adjoint),
          commutes: 'sum',
        });
      }
    }
  }
}
