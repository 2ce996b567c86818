/**
 * Reduction to a band by unitary matrices: A = Q·B·Qᴴ for a Hermitian A, and A = Q·B·Pᴴ for any square one.
 * Q and P are the products of the panels' block reflectors.
 */
import type { TaskSink } from '../builder.js';
import { TilewiseError } from '../error.js';
import type { TileGrid } from '../grid.js';
import {
  checkRows,
  factorPanel,
  putTriangle,
  reflectColumns,
  reflectorsOf,
  type BandReduction,
  type PanelGrids,
  type Reflector,
} from './panels.js';

/** Overwrites the band of A with that of B. A Hermitian A is its lower triangle. What is outside the band is spoilt. */
export function toBand(graph: TaskSink, a: TileGrid, grids: PanelGrids, reduction: BandReduction): void {
  const { kind, order, tile, width, panels } = reduction;
  checkRows(reduction, grids, a);
  if (a.cols !== a.rows)
    throw new TilewiseError('SHAPE', `${a.name} must be square; it has ${a.rows} x ${a.cols} tiles.`);
  // Each tile that is left gets a task from every panel, or more.
  graph.announce(panels.reduce((tasks, { top }) => tasks + (a.rows - top) ** 2 / 2, 0));
  for (const panel of panels) {
    factorPanel(graph, a, grids, panel, tile);
    const reflectors = reflectorsOf(grids, panel, tile);
    const from = panel.col + width;
    if (kind === 'hermitian') reflectBothSides(graph, reflectors, a);
    else if (from < order) {
      const how = { from, tile, flipped: panel.adjoint, adjoint: true };
      for (const reflector of reflectors) reflectColumns(graph, reflector, a, how);
    }
    putTriangle(graph, a, grids, panel, tile);
  }
}

/** A ← Hᴴ·A·H for each reflector H, on the lower tiles from the first reflector's on. */
function reflectBothSides(graph: TaskSink, reflectors: Reflector[], a: TileGrid): void {
  const [{ row: top, skipped: above }] = reflectors;
  const geqrts = new Map(reflectors.filter(({ kind }) => kind === 'Unmqr').map((each) => [each.row, each]));
  // A tile above the diagonal is the adjoint of one below.
  const stored = (i: number, j: number): number => (i < j ? a.at(j, i) : a.at(i, j));
  for (const { kind, row, pivot, skipped, reads } of reflectors) {
    const single = pivot === row;
    const corner = single ? a.at(row, row) : [a.at(pivot, pivot), a.at(row, pivot), a.at(row, row)];
    graph.add(`hermitian${kind}`, { reads, updates: corner, args: { row: skipped } });
    for (let j = top; j < a.cols; j++) {
      if (j === row || j === pivot) continue;
      const col = j === top ? above : 0;
      const right = single && geqrts.get(j);
      if (!right) {
        graph.add(`band${kind}`, {
          reads,
          updates: single ? stored(row, j) : [stored(pivot, j), stored(row, j)],
          args: { row: skipped, col, adjointA: pivot < j, adjointB: row < j, adjoint: true },
        });
      } else if (j < row) {
        // GEQRTs come first and commute, so one task takes both sides while the tile is in cache.
        graph.add('twoSidedUnmqr', {
          reads: [...reads, ...right.reads],
          updates: a.at(row, j),
          args: { col },
        });
      }
    }
  }
}

/** Overwrites C with Q·C, or with P·C for the side 'right'. The grids must have a tile column for every panel. */
export function applyBand(
  graph: TaskSink,
  grids: PanelGrids,
  c: TileGrid,
  reduction: BandReduction,
  side: 'left' | 'right' = 'left',
): void {
  const { tile, panels } = reduction;
  checkRows(reduction, grids, c);
  if (grids.V.cols < panels.length)
    throw new TilewiseError('SHAPE', `${grids.V.name} holds ${grids.V.cols} of the ${panels.length} panels.`);
  const own = panels.filter(({ adjoint }) => adjoint === (side === 'right' && reduction.kind === 'general'));
  graph.announce(own.reduce((tasks, { steps }) => tasks + steps.length * c.cols, 0));
  const how = { from: 0, tile, flipped: false, adjoint: false };
  for (const panel of own.reverse())
    for (const reflector of reflectorsOf(grids, panel, tile).reverse())
      reflectColumns(graph, reflector, c, how);
}
