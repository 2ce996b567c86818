/** Substitution by tile rows: X(k,:) = op(T)(k,k)⁻¹·B(k,:), then B(i,:) −= op(T)(i,k)·X(k,:) for the rows left. */
import type { GraphBuilder } from '../builder.js';
import { checkChoice, TilewiseError } from '../error.js';
import type { TileGrid } from '../grid.js';
import { product } from './calls.js';
import { range, side } from './loops.js';

export interface TriangularSolveOptions {
  /** The triangle that holds T: 'lower' by default. */
  triangle?: 'lower' | 'upper';
  /** True solves with Tᴴ. */
  adjoint?: boolean;
}

/** Overwrites `b` with X, where op(T)·X = B and T lies in the leading `b.rows` x `b.rows` tiles of `t`. */
export function triangularSolve(
  graph: GraphBuilder,
  t: TileGrid,
  b: TileGrid,
  { triangle = 'lower', adjoint = false }: TriangularSolveOptions = {},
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

  const trsm = { side: 'left', triangle, adjoint, alpha: 1 };
  const gemm = product({ alpha: -1, adjointA: adjoint });
  const forward = (triangle === 'lower') !== adjoint;
  for (const k of range(0, b.rows, forward ? 'U' : 'D')) {
    const unsolved = forward ? range(k + 1, b.rows, 'U') : range(0, k, 'D');
    for (let j = 0; j < b.cols; j++) {
      graph.add('trsm', { reads: t.at(k, k), updates: b.at(k, j), args: trsm });
      for (const i of unsolved) {
        const factor = adjoint ? t.at(k, i) : t.at(i, k);
        graph.add('gemm', { reads: [factor, b.at(k, j)], updates: b.at(i, j), args: gemm });
      }
    }
  }
}

/** Overwrites `b` with X, where L·Lᴴ·X = B and L is the lower triangle of `l`. */
export function choleskySolve(graph: GraphBuilder, l: TileGrid, b: TileGrid): void {
  if (b.rows !== side(l)) {
    throw new TilewiseError('SHAPE', `${b.name} has ${b.rows} rows of tiles, but ${l.name} has ${l.rows}.`);
  }
  triangularSolve(graph, l, b);
  triangularSolve(graph, l, b, { adjoint: true });
}
