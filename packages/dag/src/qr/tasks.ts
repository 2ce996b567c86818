/**
 * Tile QR. Each step is a block reflector H = I − V·T·Vᴴ on one or two rows of tiles, and Q = H₁·H₂···Hₙ.
 * A tile's triangle R and the V of its GEQRT are separate data, so a TTQRT need not wait for the UNMQRs.
 */
import type { TaskSink } from '../builder.js';
import { checkChoice, TilewiseError } from '../error.js';
import type { Args, Handle } from '../graph.js';
import type { TileGrid } from '../grid.js';
import type { QrStep } from './steps.js';

/** Three grids of one shape. */
export interface QrGrids {
  /** The matrix, which becomes R and the reflectors. */
  A: TileGrid;
  /** T(i,k) is the triangular factor of the block reflector of the GEQRT of tile (i,k). */
  T: TileGrid;
  /** U(i,k) is that of the elimination of tile (i,k). */
  U: TileGrid;
}

export interface ApplyQOptions {
  /** True applies Qᴴ. */
  adjoint?: boolean;
  /** True says that C starts as leading columns of the identity, whose zeros need no work. Not with `adjoint`. */
  identity?: boolean;
}

const ADJOINT = Object.freeze({ adjoint: true });
const PLAIN = Object.freeze({ adjoint: false });

/** When a step meets its own tile column of the identity, those tiles are still zero below their diagonals. */
const TRIANGULAR = Object.freeze({ adjoint: false, triangular: true });

/** Overwrites A with R and the reflectors of A = Q·R. */
export function qr(graph: TaskSink, grids: QrGrids, steps: readonly QrStep[]): void {
  checkShapes(grids, steps);
  const { A, T, U } = grids;
  graph.announce(steps.reduce((tasks, { col }) => tasks + A.cols - col, 0));
  for (const step of steps) {
    const { row, col } = step;
    if (step.kernel === 'geqrt') {
      graph.add('geqrt', { updates: A.at(row, col), writes: T.at(row, col) });
    } else {
      graph.add(step.kernel, {
        updates: [A.upper(step.pivot, col), zeroed(A, step)],
        writes: U.at(row, col),
      });
    }
    reflect(graph, grids, step, A, col + 1, A.cols, ADJOINT);
  }
}

/** Overwrites C with Q·C or Qᴴ·C, from the grids and the steps of a factorization. */
export function applyQ(
  graph: TaskSink,
  grids: QrGrids,
  c: TileGrid,
  steps: readonly QrStep[],
  { adjoint = false, identity = false }: ApplyQOptions = {},
): void {
  checkShapes(grids, steps);
  checkChoice('adjoint', adjoint, [true, false]);
  checkChoice('identity', identity, [true, false]);
  if (adjoint && identity) {
    throw new TilewiseError(
      'OPTION',
      'identity cannot go with adjoint: Qᴴ fills the zeros from its first column on.',
    );
  }
  if (c.rows !== grids.A.rows) {
    throw new TilewiseError('SHAPE', `${c.name} has ${c.rows} rows of tiles, but Q has ${grids.A.rows}.`);
  }
  graph.announce(steps.reduce((tasks, { col }) => tasks + Math.max(0, c.cols - (identity ? col : 0)), 0));
  const args = adjoint ? ADJOINT : PLAIN;
  for (let k = 0; k < steps.length; k++) {
    const step = steps[adjoint ? k : steps.length - 1 - k];
    const first = identity ? Math.min(step.col + 1, c.cols) : 0;
    if (identity) reflect(graph, grids, step, c, step.col, first, TRIANGULAR);
    reflect(graph, grids, step, c, first, c.cols, args);
  }
}

/** The part of a tile that an elimination zeroes, and where it leaves its reflectors. */
function zeroed(a: TileGrid, { kernel, row, col }: QrStep): Handle {
  return kernel === 'tsqrt' ? a.at(row, col) : a.upper(row, col);
}

/** Applies one step's block reflector to the columns of `c` from `first` up to `end`. */
function reflect(
  graph: TaskSink,
  { A, T, U }: QrGrids,
  step: QrStep,
  c: TileGrid,
  first: number,
  end: number,
  args: Args,
): void {
  const { row, col } = step;
  if (step.kernel === 'geqrt') {
    const reads = [A.lower(row, col), T.at(row, col)];
    for (let j = first; j < end; j++) graph.add('unmqr', { reads, updates: c.at(row, j), args });
    return;
  }
  const kernel = step.kernel === 'tsqrt' ? 'tsmqr' : 'ttmqr';
  const reads = [zeroed(A, step), U.at(row, col)];
  for (let j = first; j < end; j++)
    graph.add(kernel, { reads, updates: [c.at(step.pivot, j), c.at(row, j)], args });
}

const sizeOf = ({ name, rows, cols }: TileGrid): string => `the ${rows} x ${cols} tiles of ${name}`;

function checkLike(A: TileGrid, { name, rows, cols }: TileGrid): void {
  if (rows === A.rows && cols === A.cols) return;
  throw new TilewiseError('SHAPE', `${name} must have ${sizeOf(A)}; it has ${rows} x ${cols}.`);
}

function checkShapes({ A, T, U }: QrGrids, steps: readonly QrStep[]): void {
  checkLike(A, T);
  checkLike(A, U);
  // One step finishes each tile on or below the diagonal. Those of a smaller matrix would leave some untouched.
  const panels = Math.min(A.rows, A.cols);
  let finished = 0;
  for (const { kernel, row, col } of steps) if (kernel !== 'geqrt' || row === col) finished++;
  if (finished !== panels * A.rows - (panels * (panels - 1)) / 2) {
    throw new TilewiseError('SHAPE', `The steps are not those of a list for ${sizeOf(A)}.`);
  }
}
