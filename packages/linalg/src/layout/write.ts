// A call's main result: as a matrix, or block by block into the sink that the caller gave.
import { denseView, TilewiseError, type DenseMatrix, type TileMatrix } from '@tilewise/tiles';
import type { Call } from '../call/call.js';
import { zeros } from '../dense.js';
import { Matrix } from '../matrix.js';
import { blocksOf, convert, diagonalOf, largest } from './blocks.js';
import type { MatrixSink } from './blockwise.js';
import { store, type StoreOptions } from './store.js';
import { checkResult, firstError } from './validate.js';

/** What a call gives when its entries went to a sink: the shape alone. */
function shapeOnly(rows: number, cols: number): Matrix {
  const get = (): never => {
    throw new TilewiseError(
      'OPTION',
      'This result has no entries here: they went to the sink given as into.',
    );
  };
  return Object.defineProperty(new Matrix({ rows, cols, data: new Float64Array(0) }), 'data', {
    get,
    enumerable: false,
  });
}

/** Gives the 1-norm. */
function writeBlocks(call: Call, tiles: TileMatrix, sink: MatrixSink, options: StoreOptions): number {
  const { form = 'general', rows = tiles.rows, cols = tiles.cols } = options;
  call.agree(() => sink.open({ rows, cols, complex: tiles.complex }));
  const sums = new Float64Array(cols);
  const blocks = blocksOf(tiles, form, rows, cols);
  const spare = zeros(
    1,
    blocks.reduce((most, { tile }) => Math.max(most, tile.rows * tile.cols), 0),
    tiles.complex,
  );
  call.agree(() =>
    firstError(blocks, ({ tile, row, col }) => {
      const mirrors = form === 'hermitian';
      for (const flipped of mirrors && row !== col ? [false, true] : [false]) {
        const region = flipped
          ? { row: col, col: row, rows: tile.cols, cols: tile.rows }
          : { row, col, rows: tile.rows, cols: tile.cols };
        const length = tile.rows * tile.cols;
        const block: DenseMatrix = {
          rows: region.rows,
          cols: region.cols,
          data: spare.data.subarray(0, length).fill(0),
          imag: spare.imag?.subarray(0, length).fill(0),
        };
        const [down, across] = [new Float64Array(tile.rows), new Float64Array(tile.cols)];
        for (const imaginary of tiles.complex ? [false, true] : [false]) {
          const view = denseView(block, imaginary);
          const to = (flipped ? view.transpose() : view).lower(tile.lastDiagonal).upper(tile.firstDiagonal);
          const sign = imaginary ? -1 : 1;
          const mirror =
            mirrors && row === col ? { view: view.transpose().lower(-1), sign, write: true } : undefined;
          convert(
            call,
            [{ tile, row: 0, col: 0 }],
            [{ to, from: tile.part(imaginary), alpha: flipped ? sign : 1, mirror }],
            across,
            down,
          );
        }
        if (!flipped) across.forEach((sum, j) => (sums[col + j] += sum));
        if (mirrors && !flipped) down.forEach((sum, i) => (sums[row + i] += sum));
        if (!options.unchecked && !Number.isFinite(largest(across)))
          checkResult(block, [region.row, region.col]);
        sink.write(region, block);
      }
    }),
  );
  call.cluster?.sum(sums);
  const diagonal = form === 'hermitian' ? diagonalOf(call, tiles) : [];
  return largest(sums.map((sum, j) => sum - Math.abs(diagonal[j] ?? 0)));
}

/** `whole` gives the entries, gathering them first if they went to a sink. */
export function deliver(
  call: Call,
  tiles: TileMatrix,
  options: StoreOptions = {},
): { matrix: Matrix; norm: number; whole(): DenseMatrix } {
  const { into } = call.options;
  if (!into) {
    const stored = store(call, tiles, options);
    return { matrix: new Matrix(stored), norm: stored.norm, whole: () => stored };
  }
  const norm = writeBlocks(call, tiles, into, options);
  return {
    matrix: shapeOnly(options.rows ?? tiles.rows, options.cols ?? tiles.cols),
    norm,
    whole: () => store(call, tiles, options),
  };
}

/** The same for a result that every rank already holds. */
export function deliverWhole(call: Call, result: DenseMatrix): Matrix {
  const { into } = call.options;
  if (!into) return new Matrix(result);
  const { rows, cols } = result;
  call.agree(() => into.open({ rows, cols, complex: !!result.imag }));
  call.agree(() => (call.cluster?.rank ?? 0) === 0 && into.write({ row: 0, col: 0, rows, cols }, result));
  return shapeOnly(rows, cols);
}
