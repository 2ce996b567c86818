// A small real matrix is one tile, and its graph one or two tasks. Planning and running that graph would cost
// far more than its kernels, so with default options these call the kernels directly. Each gives nothing at the
// first sign of trouble, and the ordinary path then finds it and words the error or warning.
import type { QrStep } from '@tilewise/dag';
import { innerBlock, loadKernels, type Kernels } from '@tilewise/kernels';
import { columnStride, denseView, View, type DenseMatrix, type TileMatrix } from '@tilewise/tiles';
import { NEARLY_SINGULAR } from './condition/judge.js';
import type { Operand } from './input.js';
import type { Hermitian } from './layout/load.js';
import type { Decomposition } from './qr/decomposition.js';
import { copySymmetric, invertLower, squareLower, substitute } from './scalar.js';

const LARGEST = 192;
/** The orders up to which plain loops beat the kernels: for one right-hand side, and for an inverse. */
const [SCALAR_SOLVE, SCALAR_INVERSE] = [40, 12];
const ORIGIN = new Float64Array(1);
const GEQRT: QrStep[] = [{ kernel: 'geqrt', row: 0, col: 0 }];
const OVERWRITE = { overwrite: true };
const [FORWARD, BACK] = [{ side: 'right', adjoint: true }, { side: 'right' }] as const;

let loaded: Kernels | undefined;
const kernels = (): Kernels => (loaded ??= loadKernels());

const starts = Array.from({ length: LARGEST + 1 }, (_, n) => Int32Array.of(0, n));

const fits = ({ rows, cols, imag, source }: Operand): boolean =>
  !imag && !source && rows > 0 && cols > 0 && rows <= LARGEST && cols <= LARGEST;

function oneTile(rows: number, cols: number, data: Float64Array): TileMatrix {
  return {
    rows,
    cols,
    complex: false,
    rowStarts: starts[rows],
    colStarts: starts[cols],
    offsets: ORIGIN,
    data,
  };
}

const viewOf = (tiles: TileMatrix): View =>
  new View(tiles, 0, tiles.rows, tiles.cols, 1, columnStride(tiles.rows));

/** A row-major array is the column-major one of the transpose. */
const transposeOf = (rows: number, cols: number, data: Float64Array): View =>
  new View({ data }, 0, cols, rows, 1, cols);

// An array of over 64 bytes costs more to allocate than a small product does to compute, so the arrays that
// users never see are cut from larger ones.
let block = new ArrayBuffer(0);
let used = 0;
const BLOCK_BYTES = 2 ** 16;

function hidden(length: number): Float64Array {
  if (8 * length > BLOCK_BYTES / 4) return new Float64Array(length);
  if (used + 8 * length > block.byteLength) [block, used] = [new ArrayBuffer(BLOCK_BYTES), 0];
  used += 8 * length;
  return new Float64Array(block, used - 8 * length, length);
}

let work = new Float64Array(0);

/** Memory that lasts until the next call. */
const transient = (length: number): Float64Array =>
  work.length >= length ? work : (work = new Float64Array(length));

export function multiply(a: Operand, b: Operand): DenseMatrix | undefined {
  if (!fits(a) || !fits(b) || a.cols !== b.rows) return undefined;
  const data = new Float64Array(a.rows * b.cols);
  kernels().run(
    'gemm',
    [denseView(b).transpose(), denseView(a).transpose(), transposeOf(a.rows, b.cols, data)],
    OVERWRITE,
  );
  return { rows: a.rows, cols: b.cols, data };
}

function factor(a: Operand, memory: Float64Array): { tiles: TileMatrix; norm: number } | undefined {
  const norm = copySymmetric(a, memory);
  const tiles = oneTile(a.rows, a.rows, memory);
  return norm < Infinity && kernels().run('potrf', [viewOf(tiles)]) === 0 ? { tiles, norm } : undefined;
}

export function cholesky(a: Operand): Hermitian | undefined {
  const n = a.rows;
  const factored = fits(a) && factor(a, hidden(columnStride(n) * n));
  if (!factored) return undefined;
  const roots = new Array<number>(n);
  for (let i = 0; i < n; i++) roots[i] = Math.sqrt(a.data[i * (n + 1)]);
  return { tiles: factored.tiles, norm: factored.norm, roots };
}

/** Inverts L in place, and says whether A is surely well conditioned: ‖A⁻¹‖₁ ≤ √n·‖L⁻¹‖², in Frobenius's norm. */
function invertFactor(l: View, norm: number): boolean {
  if (l.rows <= SCALAR_INVERSE) invertLower(l);
  else kernels().run('trtri', [l]);
  const { data } = l.store;
  let squares = 0;
  for (let j = 0; j < l.cols; j++) {
    for (let at = l.index(j, j), end = at + l.rows - j; at < end; at++) squares += data[at] * data[at];
  }
  return norm * Math.sqrt(l.rows) * squares < 1 / NEARLY_SINGULAR;
}

/**
 * The same question from the pivots alone, which is often enough. Scaled to a unit diagonal, A has the trace n,
 * so all its eigenvalues but the least multiply to under e, and the least is over det A / e.
 */
function pivotsAreSound({ rows: n, data }: DenseMatrix, l: View, norm: number): boolean {
  let determinant = 1;
  let least = Infinity;
  for (let j = 0; j < n; j++) {
    determinant *= l.get(j, j) ** 2 / data[j * (n + 1)];
    least = Math.min(least, data[j * (n + 1)]);
  }
  return determinant * (least / norm) > Math.E * Math.sqrt(n) * NEARLY_SINGULAR;
}

export function solve(a: Operand, b: Operand): DenseMatrix | undefined {
  const n = a.rows;
  const factored =
    fits(a) && fits(b) && (b.order !== 'column' || b.cols === 1) && factor(a, transient(columnStride(n) * n));
  if (!factored) return undefined;
  const l = viewOf(factored.tiles);
  const data = new Float64Array(b.data);
  if (b.cols === 1 && n <= SCALAR_SOLVE) substitute(l, data);
  else for (const way of [FORWARD, BACK]) kernels().run('trsm', [l, transposeOf(n, b.cols, data)], way);
  let sum = 0;
  for (let k = 0; k < data.length; k++) sum += Math.abs(data[k]);
  return sum < Infinity && (pivotsAreSound(a, l, factored.norm) || invertFactor(l, factored.norm))
    ? { rows: n, cols: b.cols, data }
    : undefined;
}

export function inverse(a: Operand): DenseMatrix | undefined {
  const n = a.rows;
  const factored = fits(a) && factor(a, transient(columnStride(n) * n));
  if (!factored) return undefined;
  const x = viewOf(factored.tiles);
  if (!invertFactor(x, factored.norm)) return undefined;
  if (n <= SCALAR_INVERSE) squareLower(x);
  else kernels().run('lauum', [x]);
  const [from, data] = [x.store.data, new Float64Array(n * n)];
  for (let j = 0; j < n; j++) {
    for (let i = j; i < n; i++) data[i * n + j] = data[j * n + i] = from[i + j * x.colStride];
  }
  return { rows: n, cols: n, data };
}

export function qr(a: Operand, rowSums: Float64Array): Decomposition | undefined {
  if (!fits(a)) return undefined;
  const { rows, cols, data } = a;
  const [tile, stride] = [Math.max(rows, cols), columnStride(rows)];
  const [down, across] = a.order === 'column' ? [1, rows] : [cols, 1];
  const A = oneTile(rows, cols, hidden(stride * cols));
  const out = A.data;
  let norm = 0;
  for (let j = 0; j < cols; j++) {
    let sum = 0;
    for (let i = 0; i < rows; i++) {
      const size = Math.abs((out[j * stride + i] = data[i * down + j * across]));
      sum += size;
      rowSums[i] += size;
    }
    norm = Math.max(norm, sum);
  }
  if (!(norm < Infinity)) return undefined;
  const inner = innerBlock(tile);
  const T = oneTile(inner, cols, hidden(columnStride(inner) * cols));
  kernels().run('geqrt', [viewOf(A), viewOf(T)]);
  // No tile is eliminated, so U is never used.
  return {
    tile,
    heights: [tile],
    inner,
    steps: GEQRT,
    tree: 'flat',
    key: 'one',
    parts: { A, T, U: T },
    rows,
    cols,
    complex: false,
    norm,
  };
}
