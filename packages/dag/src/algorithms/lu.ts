/**
 * Tile LU with partial pivoting, P·A = L·U. Step k factors tile column k as one task, since each pivot depends on all
 * of it. Every other tile column then gets the same row exchanges, and those to the right
 *   U(k,j) = L(k,k)⁻¹·A(k,j),   A(i,j) −= L(i,k)·U(k,j),   i, j > k.
 * The next panel lies on the critical path, so priorities start it while the other columns are still being updated.
 */
import type { TaskSink } from '../builder.js';
import { TilewiseError } from '../error.js';
import type { Args, Handle } from '../graph.js';
import type { TileGrid } from '../grid.js';
import { forEachFlag, product } from './calls.js';
import { side } from './loops.js';
import { triangularSolve } from './solve.js';

export interface LuGrids {
  /** The matrix, which becomes U and, below the diagonal, L. */
  A: TileGrid;
  /** P(k,k) holds the pivots of step k: two real columns, as tall as A(k,k). Its other tiles are not used. */
  P: TileGrid;
}

export interface LuOptions {
  /**
   * Splits each exchange into tasks on every so-many-th tile. With the rows of a process grid, only one tile of each
   * task has to travel. The result is the same.
   */
  groups?: number;
}

const TRSM = Object.freeze({ side: 'left', triangle: 'lower', adjoint: false, alpha: 1, unit: true });
/** The last diagonal tile of a wide matrix may be wider than its triangle. */
const LAST_TRSM = Object.freeze({ ...TRSM, leading: true });
const GEMM = product({ alpha: -1 });
const SWAP = forEachFlag((right) =>
  forEachFlag((adjoint) => Object.freeze({ side: right ? 'right' : 'left', adjoint })),
);

/** The exchanges of step k on one line of `count` tiles: a tile column, or from the right a tile row. */
function exchange(
  graph: TaskSink,
  pivots: Handle,
  line: (i: number) => Handle,
  k: number,
  count: number,
  how: Args,
  groups: number,
): void {
  const backwards = how.adjoint === (how.side === 'left');
  const tasks = Math.max(1, Math.min(groups, count - k - 1));
  for (let done = 0; done < tasks; done++) {
    const from = backwards ? tasks - done : done + 1;
    const updates = [line(k)];
    for (let i = k + from; i < count; i += groups) updates.push(line(i));
    graph.add('swap', {
      reads: pivots,
      updates,
      args: groups === 1 ? how : { ...how, from, step: groups, partial: from < tasks },
    });
  }
}

function checkGrids({ A, P }: LuGrids, groups: number): number {
  const steps = Math.min(A.rows, A.cols);
  if (Math.min(P.rows, P.cols) < steps)
    throw new TilewiseError('SHAPE', `${P.name} needs ${steps} x ${steps} tiles.`);
  if (!(Number.isInteger(groups) && groups >= 1))
    throw new TilewiseError('OPTION', `groups must be a whole number, 1 or more; received ${groups}.`);
  return steps;
}

/** Overwrites A with L and U. */
export function lu(graph: TaskSink, grids: LuGrids, { groups = 1 }: LuOptions = {}): void {
  const { A, P } = grids;
  const steps = checkGrids(grids, groups);
  let tasks = 0;
  for (let k = 0; k < steps; k++) tasks += A.cols + (A.cols - k - 1) * (A.rows - k);
  graph.announce(tasks);

  const swap = (k: number, j: number): void =>
    exchange(graph, P.at(k, k), (i) => A.at(i, j), k, A.rows, SWAP(false)(false), groups);
  for (let k = 0; k < steps; k++) {
    const panel: Handle[] = [];
    for (let i = k; i < A.rows; i++) panel.push(A.at(i, k));
    graph.add('getrf', { updates: panel, writes: P.at(k, k) });
    for (let j = k + 1; j < A.cols; j++) {
      swap(k, j);
      graph.add('trsm', {
        reads: A.at(k, k),
        updates: A.at(k, j),
        args: k === A.rows - 1 ? LAST_TRSM : TRSM,
      });
      for (let i = k + 1; i < A.rows; i++)
        graph.add('gemm', {
          reads: [A.at(i, k), A.at(k, j)],
          updates: A.at(i, j),
          args: GEMM,
          commutes: 'sum',
        });
    }
  }
  for (let j = 0; j < steps; j++) for (let k = j + 1; k < steps; k++) swap(k, j);
}

const L = { unit: true };
const L_ADJOINT = { unit: true, adjoint: true };
const L_ON_IDENTITY = { unit: true, identity: true };
const U = { triangle: 'upper' } as const;
const U_ADJOINT = { triangle: 'upper', adjoint: true } as const;

function checkSquare(grids: LuGrids, b: TileGrid, groups: number): number {
  checkGrids(grids, groups);
  if (b.rows === side(grids.A)) return b.rows;
  throw new TilewiseError(
    'SHAPE',
    `${b.name} has ${b.rows} rows of tiles, but ${grids.A.name} has ${grids.A.rows}.`,
  );
}

/** Overwrites `b` with X, where op(A)·X = B, from the factors of a square A. */
export function luSolve(
  graph: TaskSink,
  grids: LuGrids,
  b: TileGrid,
  { adjoint = false, groups = 1 }: LuOptions & { adjoint?: boolean } = {},
): void {
  const t = checkSquare(grids, b, groups);
  function permute(): void {
    for (let j = 0; j < b.cols; j++) {
      for (let done = 0; done < t; done++) {
        const k = adjoint ? t - 1 - done : done;
        exchange(graph, grids.P.at(k, k), (i) => b.at(i, j), k, t, SWAP(false)(adjoint), groups);
      }
    }
  }
  if (!adjoint) permute();
  triangularSolve(graph, grids.A, b, adjoint ? U_ADJOINT : L);
  triangularSolve(graph, grids.A, b, adjoint ? L_ADJOINT : U);
  if (adjoint) permute();
}

/** Overwrites the identity in `x`, which is cut as A is, with A⁻¹ = U⁻¹·L⁻¹·P. `groups` are of tile columns. */
export function luInverse(
  graph: TaskSink,
  grids: LuGrids,
  x: TileGrid,
  { groups = 1 }: LuOptions = {},
): void {
  const t = checkSquare(grids, x, groups);
  triangularSolve(graph, grids.A, x, L_ON_IDENTITY);
  triangularSolve(graph, grids.A, x, U);
  for (let i = 0; i < t; i++) {
    for (let k = t - 1; k >= 0; k--)
      exchange(graph, grids.P.at(k, k), (j) => x.at(i, j), k, side(x), SWAP(true)(false), groups);
  }
}
