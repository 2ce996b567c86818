// A = Q·R in tiles, and products with Q.
import * as dag from '@tilewise/dag';
import { hasTile, tileAt, type DenseMatrix, type TileMatrix } from '@tilewise/tiles';
import type { Call, Steps } from '../call/call.js';
import type { Operand } from '../input.js';
import { load } from '../layout/load.js';
import { store } from '../layout/store.js';
import { planQr, type QrLayout } from '../plan/qr.js';

export interface Decomposition extends QrLayout {
  /** R and the reflectors; then the block factors of the GEQRTs, and of the eliminations. */
  parts: Record<'A' | 'T' | 'U', TileMatrix>;
  rows: number;
  cols: number;
  complex: boolean;
  /** ‖A‖₁ */
  norm: number;
}

function blockFactors(
  call: Call,
  a: TileMatrix,
  { inner, tile, steps }: QrLayout,
  ofGeqrt: boolean,
): TileMatrix {
  const down = a.rowStarts.length - 1;
  const used = new Set(
    steps.filter(({ kernel }) => (kernel === 'geqrt') === ofGeqrt).map(({ row, col }) => row + col * down),
  );
  const keep = (i: number, j: number): boolean => used.has(i + j * down);
  return call.tiles({
    rows: down * inner,
    cols: a.cols,
    tileRows: inner,
    tileCols: tile,
    complex: a.complex,
    keep,
  });
}

/** Factors A, or Aᴴ. */
export function* decompose(
  call: Call,
  a: Operand,
  adjoint = false,
  rowSums?: Float64Array,
): Steps<Decomposition> {
  const [rows, cols] = adjoint ? [a.cols, a.rows] : [a.rows, a.cols];
  const layout = planQr(call, rows, cols, !!a.imag);
  const { tiles, norm } = load(
    call,
    a,
    { tileRows: layout.heights, tileCols: layout.tile, adjoint },
    rowSums,
  );
  const parts = {
    A: tiles,
    T: blockFactors(call, tiles, layout, true),
    U: blockFactors(call, tiles, layout, false),
  };
  yield* call.run(parts, (graph, grids) => dag.qr(graph, grids, layout.steps), {
    key: layout.key && `qr ${layout.key}`,
  });
  return { ...layout, parts, rows, cols, complex: tiles.complex, norm };
}

export function discard(call: Call, { parts }: Decomposition): void {
  for (const tiles of Object.values(parts)) call.discard(tiles);
}

/** Overwrites `c`, whose rows are cut as those of A are, with Q·C or Qᴴ·C. */
export function* reflect(
  call: Call,
  qr: Decomposition,
  c: TileMatrix,
  how: { adjoint: boolean; identity?: boolean },
): Steps<void> {
  const { A, T, U } = qr.parts;
  const tiles = { A: call.borrow(A), T: call.borrow(T), U: call.borrow(U), C: c };
  yield* call.run(tiles, (graph, grids) => dag.applyQ(graph, grids, grids.C, qr.steps, how), {
    key: qr.key && `reflect ${qr.key} ${how.adjoint} ${how.identity}`,
  });
}

/** The first `cols` columns of the identity, cut to go with Q. */
export function identityFor(
  call: Call,
  { rows, heights, tile, complex }: Decomposition,
  cols: number,
): TileMatrix {
  const tiles = call.tiles({ rows, cols, tileRows: heights, tileCols: tile, complex });
  tiles.data.fill(0);
  for (let k = 0, i = 0; k < cols; k++) {
    if (k === tiles.rowStarts[i + 1]) i++;
    const j = Math.floor(k / tile);
    if (hasTile(tiles, i, j)) tileAt(tiles, i, j).set(k - tiles.rowStarts[i], k % tile, 1);
  }
  return tiles;
}

export function loadFor(call: Call, { heights, tile, complex }: Decomposition, b: DenseMatrix): TileMatrix {
  return load(call, { name: 'B', ...b }, { tileRows: heights, tileCols: tile, complex, unchecked: true })
    .tiles;
}

/** Q·B or Qᴴ·B. NaN and infinity pass through unchecked. */
export function* timesQ(call: Call, qr: Decomposition, b: DenseMatrix, adjoint: boolean): Steps<DenseMatrix> {
  const c = loadFor(call, qr, b);
  yield* reflect(call, qr, c, { adjoint });
  const result = store(call, c, { unchecked: true });
  call.discard(c);
  return result;
}

export function storeR(call: Call, { parts, rows, cols }: Decomposition): DenseMatrix {
  return store(call, parts.A, { form: 'upper', rows: Math.min(rows, cols) });
}
