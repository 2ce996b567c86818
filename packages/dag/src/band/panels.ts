/**
 * What the reductions to a band share. A panel is a few columns, which may be narrower than the tiles. It is copied
 * out of the matrix into one tile column of V, and factored there by tile QR with any tree. A panel of rows is
 * treated as a panel of columns of the adjoint.
 */
import type { TaskSink } from '../builder.js';
import { isIndex, show, TilewiseError } from '../error.js';
import type { Handle } from '../graph.js';
import { TileGrid } from '../grid.js';
import { qrSteps, type QrStep, type QrStepOptions } from '../qr/steps.js';
import { qr } from '../qr/tasks.js';
import { checkTree, eliminationList, type TreeName } from '../qr/trees.js';

/** Three grids with the matrix's tile rows. Panel k takes tile column k, or k modulo their number. */
export interface PanelGrids {
  /** The reflectors. */
  V: TileGrid;
  /** The triangular factors of the GEQRTs. */
  T: TileGrid;
  /** Those of the eliminations. */
  U: TileGrid;
}

export interface BandOptions extends QrStepOptions {
  /** The order of the matrix. */
  order: number;
  /** The side of a tile, 1 by default. */
  tile?: number;
  /** That of a panel and of the band, which is the tile by default. It divides the tile, unless there is only one. */
  width?: number;
  /** 'greedy' by default. */
  tree?: TreeName;
}

export interface Panel {
  /** Its place in the order of all panels. */
  readonly index: number;
  /** Whether it is rows of the matrix, rather than columns. What follows is then said of the adjoint. */
  readonly adjoint: boolean;
  /** Its first row and column, in entries. */
  readonly row: number;
  readonly col: number;
  /** The tile row in which it starts. */
  readonly top: number;
  /** Its QR, with tile rows counted from `top`. */
  readonly steps: readonly QrStep[];
}

export interface BandReduction {
  readonly kind: 'hermitian' | 'general';
  readonly order: number;
  readonly tile: number;
  readonly width: number;
  readonly panels: readonly Panel[];
}

/** The panels that reduce a Hermitian matrix to a lower band, or a general one to an upper band. */
export function bandReduction(
  kind: BandReduction['kind'],
  { order, tile = 1, width = tile, tree = 'greedy', kernels, domain }: BandOptions,
): BandReduction {
  checkTree(tree);
  const whole = [order, tile - 1, width - 1].every((size) => isIndex(size, Infinity));
  if (!whole || (tile < order && tile % width !== 0)) {
    const sizes = `order ${show(order)}, tile ${show(tile)} and width ${show(width)}`;
    throw new TilewiseError(
      'SHAPE',
      `A band needs whole sizes and a width that divides the tile; received ${sizes}.`,
    );
  }
  const stepsFrom: QrStep[][] = [];
  const panels: Panel[] = [];
  function add(row: number, col: number, adjoint: boolean): void {
    if (row >= order) return;
    const top = Math.floor(row / tile);
    const rows = Math.ceil(order / tile) - top;
    const steps = (stepsFrom[top] ??= qrSteps(eliminationList(tree, rows, 1, { domain }), { kernels }));
    panels.push({ index: panels.length, adjoint, row, col, top, steps });
  }
  for (let col = 0; col < order; col += width) {
    if (kind === 'general') add(col, col, false);
    add(col + width, col, kind === 'general');
  }
  return { kind, order, tile, width, panels };
}

/** Throws unless each grid has the reduction's tile rows, and some columns if there are panels. */
export function checkRows(
  { order, tile, panels }: BandReduction,
  { V, T, U }: PanelGrids,
  c: TileGrid,
): void {
  const rows = Math.ceil(order / tile);
  for (const grid of [V, T, U, c]) {
    if (grid.rows !== rows)
      throw new TilewiseError('SHAPE', `${grid.name} must have ${rows} rows of tiles; it has ${grid.rows}.`);
  }
  if (T.cols !== V.cols || U.cols !== V.cols || (V.cols === 0 && panels.length > 0))
    throw new TilewiseError('SHAPE', 'V, T and U must have the same number of tile columns, 1 or more.');
}

/** One block reflector of a panel: its tile rows in the matrix, and the operands that hold it. */
export interface Reflector {
  kind: 'Unmqr' | 'Tsmqr' | 'Ttmqr';
  row: number;
  /** The row itself, for a GEQRT. */
  pivot: number;
  /** How many rows of the pivot's tiles lie above the panel. */
  skipped: number;
  reads: Handle[];
}

export function reflectorsOf({ V, T, U }: PanelGrids, panel: Panel, tile: number): Reflector[] {
  const { top, steps, index } = panel;
  const slot = index % V.cols;
  return steps.map((step): Reflector => {
    const row = top + step.row;
    const pivot = step.kernel === 'geqrt' ? row : top + step.pivot;
    const place = { row, pivot, skipped: pivot === top ? panel.row % tile : 0 };
    if (step.kernel === 'geqrt')
      return { kind: 'Unmqr', ...place, reads: [V.lower(row, slot), T.at(row, slot)] };
    return step.kernel === 'tsqrt'
      ? { kind: 'Tsmqr', ...place, reads: [V.at(row, slot), U.at(row, slot)] }
      : { kind: 'Ttmqr', ...place, reads: [V.upper(row, slot), U.at(row, slot)] };
  });
}

/** Tile (i, j) of A, or of its adjoint. */
const tileAt = (a: TileGrid, i: number, j: number, adjoint: boolean): Handle =>
  adjoint ? a.at(j, i) : a.at(i, j);

export function factorPanel(
  graph: TaskSink,
  a: TileGrid,
  grids: PanelGrids,
  panel: Panel,
  tile: number,
): void {
  const { index, adjoint, row, col, top, steps } = panel;
  const slot = index % grids.V.cols;
  for (let i = top; i < a.rows; i++) {
    graph.add('takePanel', {
      reads: tileAt(a, i, Math.floor(col / tile), adjoint),
      writes: grids.V.at(i, slot),
      args: { row: i === top ? row % tile : 0, col: col % tile, adjointA: adjoint },
    });
  }
  const column = ({ name, rows, first }: TileGrid): TileGrid =>
    new TileGrid(name, rows - top, 1, first + top + slot * rows);
  qr(graph, { A: column(grids.V), T: column(grids.T), U: column(grids.U) }, steps);
}

/** Puts a panel's R into the matrix. The entries that it has zeroed are left as they were. */
export function putTriangle(
  graph: TaskSink,
  a: TileGrid,
  { V }: PanelGrids,
  panel: Panel,
  tile: number,
): void {
  const { index, adjoint, row, col, top } = panel;
  graph.add('putPanel', {
    reads: V.upper(top, index % V.cols),
    updates: tileAt(a, top, Math.floor(col / tile), adjoint),
    args: { row: row % tile, col: col % tile, adjointA: adjoint },
  });
}

/** Multiplies the columns of C from entry `from` on by a reflector, or its adjoint. With `flipped`, those of Cᴴ. */
export function reflectColumns(
  graph: TaskSink,
  { kind, row, pivot, skipped, reads }: Reflector,
  c: TileGrid,
  { from, tile, flipped, adjoint }: { from: number; tile: number; flipped: boolean; adjoint: boolean },
): void {
  const first = Math.floor(from / tile);
  const rest = Object.freeze({ row: skipped, col: 0, adjointA: flipped, adjointB: flipped, adjoint });
  for (let j = first; j < c.cols; j++) {
    const body = tileAt(c, row, j, flipped);
    graph.add(`band${kind}`, {
      reads,
      updates: pivot === row ? body : [tileAt(c, pivot, j, flipped), body],
      args: j === first ? { ...rest, col: from % tile } : rest,
    });
  }
}
