// The way out: tiles to a new row-major matrix, or block by block into the sink that the caller gave.
import { TilewiseError, wholeView, type DenseMatrix, type View } from '@tilewise/tiles';
import type { Job, Steps } from '../call/steps.js';
import type { Workspace } from '../call/workspace.js';
import type { MatrixSink } from '../input/blockwise.js';
import { Matrix, newMatrix } from '../input/matrix.js';
import { Operand } from '../input/operand.js';
import type { Tiles } from '../input/tiles.js';
import type { Untyped } from '../input/types.js';
import { BRIEF_SECONDS, type Cost } from '../plan/plan.js';
import {
  asMatrices,
  banded,
  blocksOf,
  convert,
  convertByRows,
  isWide,
  diagonalOf,
  holdersOf,
  inBlocks,
  largest,
  MIRRORED,
  PLAIN,
  type Block,
  type Conversion,
  type Form,
  type Sums,
} from './blocks.js';
import { loadHermitian } from './load.js';
import { checkResult } from './validate.js';

export interface StoreOptions {
  /** Entries outside a triangular form come out as zeros. */
  form?: Form;
  /** Takes only the leading part. */
  rows?: number;
  cols?: number;
  /** Lets NaN and infinity out. */
  unchecked?: boolean;
  into?: MatrixSink;
  /** Gets a full matrix that every rank holds, in place of a new one. */
  out?: DenseMatrix;
}

export interface Stored {
  /** Only the shape, if the entries went to a sink. */
  matrix: Matrix;
  /** The 1-norm, as in `load`. */
  norm: number;
}

/** Where the blocks go. */
interface Target extends Pick<Conversion, 'fleeting' | 'done'> {
  /** The place of a block, or of its mirror image. */
  place(block: Block, mirrored: boolean): View;
  finish(): Matrix;
}

/** Ranks add up their copies to gather a result. Adding −0 changes no number, not even a zero's sign. */
function blank(data: Float64Array, cols: number, form: Form): void {
  for (let i = 0, start = 0; start < data.length; i++, start += cols) {
    data.fill(-0, start + (form === 'upper' ? i : 0), start + (form === 'lower' ? i + 1 : cols));
  }
}

class InMemory implements Target {
  readonly fleeting = false;
  private readonly matrix: Matrix;
  private readonly whole: View;

  constructor(
    private readonly work: Workspace,
    private readonly tiles: Tiles,
    rows: number,
    cols: number,
    form: Form,
    out: DenseMatrix | undefined,
  ) {
    this.matrix = (out as Matrix | undefined) ?? newMatrix(rows, cols, tiles.complex);
    this.whole = wholeView(this.matrix);
    if (!tiles.replicated) this.eachPlane((data) => blank(data, cols, form));
  }

  place({ tile, row, col }: Block, mirrored: boolean): View {
    return mirrored
      ? this.whole.block(col, row, tile.cols, tile.rows)
      : this.whole.block(row, col, tile.rows, tile.cols);
  }

  finish(): Matrix {
    if (!this.tiles.replicated) this.eachPlane((data) => this.work.ranks.sum(data));
    return this.matrix;
  }

  private eachPlane(visit: (data: Float64Array) => void): void {
    for (const data of [this.matrix.data, this.matrix.imag]) if (data) visit(data);
  }
}

function toSink(
  work: Workspace,
  sink: MatrixSink,
  blocks: Block[],
  shape: { rows: number; cols: number; complex: boolean },
): Target {
  work.ranks.agree(() => sink.open(shape));
  const most = blocks.reduce((length, { tile }) => Math.max(length, tile.rows * tile.cols), 0);
  const spares = [0, 1].map(() => newMatrix(1, most, shape.complex));
  const pending: { row: number; col: number; block: DenseMatrix }[] = [];
  const get = (): never => {
    throw new TilewiseError(
      'OPTION',
      'This result has no entries here: they went to the sink given as into.',
    );
  };
  return {
    fleeting: true,
    place({ tile, row, col }, mirrored) {
      // A block on the diagonal holds its own mirror image.
      if (mirrored && row === col) return wholeView(pending[0].block);
      const [rows, cols] = mirrored ? [tile.cols, tile.rows] : [tile.rows, tile.cols];
      const [data, imag] = [spares[pending.length].data, spares[pending.length].imag].map((plane) =>
        plane?.subarray(0, rows * cols).fill(0),
      );
      const block = { rows, cols, data: data!, imag };
      pending.push(mirrored ? { row: col, col: row, block } : { row, col, block });
      return wholeView(block);
    },
    done() {
      for (const { row, col, block } of pending.splice(0))
        sink.write({ row, col, rows: block.rows, cols: block.cols }, block);
    },
    finish: () =>
      Object.defineProperty(new Matrix({ ...shape, data: new Float64Array(0) }), 'data', {
        get,
        enumerable: false,
      }),
  };
}

const LEADING = Object.freeze({ leading: true });

const NO_OPTIONS: StoreOptions = {};

/** What is to be converted, and the way to the result once it has been. */
interface Storing {
  blocks: Block[];
  conversion: Conversion;
  sums: Sums;
  finish(): Stored;
}

/** With `byRows`, the sums are those of the rows. */
function prepare(work: Workspace, tiles: Tiles, options: StoreOptions, byRows: boolean): Storing {
  const { form = 'general', rows = tiles.rows, cols = tiles.cols, into } = options;
  const mirrored = form === 'hermitian' || form === 'symmetric';
  const ranks = holdersOf(work, tiles);
  const own = blocksOf(tiles, form, rows, cols);
  // What every rank holds, one of them writes.
  const blocks = into && tiles.replicated && work.ranks.rank > 0 ? [] : own;
  const target: Target = into
    ? toSink(work, into, blocks, { rows, cols, complex: tiles.complex })
    : new InMemory(work, tiles, rows, cols, form, options.out);
  function operands(block: Block): View[] {
    const to = banded(target.place(block, false), block);
    if (!mirrored) return [block.tile, to];
    const image = target.place(block, true);
    return [
      block.tile,
      to,
      (form === 'hermitian' ? image.adjoint() : image.transpose()).lower(block.row - block.col - 1),
    ];
  }
  const both = work.memory.numbers(byRows ? rows : cols);
  const sums = { cols: both, rows: mirrored ? both : undefined };
  const conversion = {
    job: mirrored ? MIRRORED : PLAIN,
    operands,
    fleeting: target.fleeting,
    done: target.done,
  };
  function finish(): Stored {
    (into ? work.ranks : ranks).sum(both);
    if (mirrored) diagonalOf(work, tiles).forEach((entry, i) => (both[i] -= Math.abs(entry)));
    const norm = largest(both);
    if (!(norm < Infinity) && !options.unchecked) checkResult(ranks, own, cols, mirrored);
    return { matrix: target.finish(), norm };
  }
  return { blocks, conversion, sums, finish };
}

export function store(work: Workspace, tiles: Tiles, options = NO_OPTIONS): Stored {
  const { rows = tiles.rows, cols = tiles.cols, into } = options;
  const byRows = !into && isWide(rows, cols);
  const { blocks, conversion, sums, finish } = prepare(work, tiles, options, byRows);
  if (into) work.ranks.agree(() => convert(work, blocks, conversion, sums));
  else if (byRows) convertByRows(work, blocks, conversion, sums.cols);
  else convert(work, blocks, conversion, sums);
  return finish();
}

/**
 * Runs a job, and stores the matrix `result` of it. In a long call each tile goes out as a task of the same graph, once
 * it is finished, so that no thread waits for the last before the first is stored.
 */
export function* runAndStore(
  work: Workspace,
  job: Job,
  matrices: readonly Tiles[],
  result: Tiles,
  cost: Cost,
  options: StoreOptions,
): Steps<Stored> {
  if (cost.seconds < BRIEF_SECONDS || !work.canStoreInGraph || options.into || options.out || job.pass) {
    yield* work.run(job, matrices, cost);
    return store(work, result, options);
  }
  const { blocks, conversion, sums, finish } = prepare(work, result, options, false);
  const out = asMatrices(work, blocks, conversion, sums);
  const declared = matrices.length - (job.ownGrids ?? 0);
  const both: Job = {
    names: job.names.toSpliced(declared, 0, ...conversion.job.names.slice(1).map((name) => `stored ${name}`)),
    ownGrids: job.ownGrids,
    weights: job.weights,
    list(tasks, grids) {
      job.list(tasks, grids.slice(0, declared));
      const [source, outputs] = [grids[matrices.indexOf(result)], grids.slice(declared)];
      blocks.forEach(({ row, col }, k) => {
        const tile = source.at(result.rowStarts.indexOf(row), result.colStarts.indexOf(col));
        tasks.add(conversion.job.key, {
          reads: tile,
          updates: outputs.map((grid) => grid.at(k, 0)),
          args: LEADING,
        });
      });
    },
  };
  yield* work.run(both, matrices.toSpliced(declared, 0, ...out.matrices.slice(1)), cost);
  out.finish();
  return finish();
}

/** A vector for a vector, unless it is complex. */
export const asAnswer = (b: Operand, x: Matrix): Untyped => (b.vector && !x.imag ? x.data : x) as Untyped;

export const storeAnswer = (work: Workspace, b: Operand, x: View): Untyped =>
  asAnswer(b, store(work, inBlocks(x)).matrix);

/** Tiles as one matrix that every rank holds. NaN and infinity pass through. */
export function gathered(work: Workspace, tiles: Tiles, form: Form, rows = tiles.rows): View {
  return wholeView(store(work, tiles, { form, rows, unchecked: true }).matrix);
}

/** The matrix that the caller means: with a named triangle, its Hermitian completion. */
export function completed(
  work: Workspace,
  a: Operand,
  triangle: 'lower' | 'upper' | undefined,
  tile: number,
): Operand {
  if (!triangle) return a;
  const { tiles } = loadHermitian(work, a, {
    tile,
    triangle,
    tolerance: a.rows * Number.EPSILON,
    lasting: false,
  });
  const whole = gathered(work, tiles, 'hermitian');
  work.memory.discard(tiles);
  return Operand.of(a.name, whole);
}
