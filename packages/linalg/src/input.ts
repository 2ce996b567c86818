// Everything that users call a matrix, as flat arrays. A Float64Array is taken as it is, without a copy.
import { allocate, TilewiseError, type DenseMatrix } from '@tilewise/tiles';
import { rearrange, transposed } from './dense.js';
import type { MatrixSource, Region } from './layout/blockwise.js';
import { Matrix } from './matrix.js';

type Complex = { re: number; im: number };

export type VectorInput = ArrayLike<number>;

/** A matrix, or one column. */
export type Columns = MatrixInput | ArrayLike<number | Complex>;

export type MatrixInput =
  | ArrayLike<ArrayLike<number | Complex>>
  | {
      rows: number;
      cols: number;
      data: ArrayLike<number>;
      imag?: ArrayLike<number>;
      order?: 'row' | 'column';
    }
  | MatrixSource
  /* ml-matrix */
  | { rows: number; columns: number; get(i: number, j: number): number }
  /* scijs ndarray */
  | { shape: readonly number[]; get(...index: number[]): unknown }
  /* mathjs */
  | { toArray(): unknown };

/** `Then` if the type `A` shows that a matrix is complex, and otherwise `Else`. */
export type IfComplex<A, Then, Else> = 0 extends 1 & A
  ? Else
  : [A] extends [{ imag: ArrayLike<number> } | { complex: true }]
    ? Then
    : [A] extends [ArrayLike<ArrayLike<infer Entry>>]
      ? [Extract<Entry, Complex>] extends [never]
        ? Else
        : Then
      : Else;

/** The matrix that comes of one of type `A`. */
export type Result<A> = IfComplex<A, Matrix & { readonly imag: Float64Array }, Matrix>;

/** What a right-hand side of type `B` gives with a matrix of type `A`: a vector for a vector, unless it is complex. */
export type Answer<B, A = unknown> = IfComplex<
  A,
  Result<A>,
  B extends VectorInput ? Float64Array : Result<B>
>;

export interface Operand extends DenseMatrix {
  /** What errors call it. */
  readonly name: string;
  readonly vector?: boolean;
  /** Where the entries are, if they are read by blocks. `data` and `imag` are then empty. */
  readonly source?: MatrixSource;
}

type Loose = Record<string, unknown>;

const isList = (value: unknown): value is ArrayLike<unknown> =>
  Array.isArray(value) || (ArrayBuffer.isView(value) && 'length' in value);

const isPromise = (value: unknown): boolean =>
  typeof (value as Loose | null | undefined)?.then === 'function';

/** A value as a message names it. */
export function show(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value.slice(0, 40));
  if (value === undefined) return 'nothing';
  if (isPromise(value)) return 'a promise (is an await missing?)';
  if (typeof value === 'function') return 'a function';
  return typeof value === 'object' && value !== null
    ? isList(value)
      ? 'an array'
      : 'an object'
    : String(value);
}

/** Reads each entry: a number, a bigint, or one of mathjs's complex numbers, big numbers and fractions. */
function collect(name: string, rows: number, cols: number, get: (i: number, j: number) => unknown): Operand {
  const plane = (): Float64Array => allocate(rows * cols, `A copy of ${name}`);
  const data = plane();
  let imag: Float64Array | undefined;
  for (let i = 0, k = 0; i < rows && cols > 0; i++) {
    for (let j = 0; j < cols; j++, k++) {
      const entry = get(i, j) as Loose | number | bigint | null | undefined;
      if (typeof entry === 'number') data[k] = entry;
      else if (typeof entry === 'bigint' || entry?.isBigNumber || entry?.isFraction) data[k] = Number(entry);
      else if (typeof entry?.re === 'number' && typeof entry.im === 'number') {
        data[k] = entry.re;
        (imag ??= plane())[k] = entry.im;
      } else {
        const message = `${name} has ${show(entry)} at row ${i + 1}, column ${j + 1}, which is not a number.`;
        throw new TilewiseError('NOT_FINITE', message, { row: i + 1, col: j + 1 });
      }
    }
  }
  return { name, rows, cols, data, imag };
}

function fromList(name: string, list: ArrayLike<unknown>): Operand {
  const rows = list.length;
  if (list instanceof Float64Array) return { name, rows, cols: 1, data: list, vector: true };
  if (!isList(list[0])) return { ...collect(name, rows, 1, (i) => list[i]), vector: true };
  const lines = list as ArrayLike<ArrayLike<unknown>>;
  const cols = lines[0].length;
  for (let i = 1; i < rows; i++) {
    if (isList(lines[i]) && lines[i].length === cols) continue;
    const found = isList(lines[i]) ? `has ${lines[i].length}` : `is ${show(lines[i])}`;
    throw new TilewiseError('SHAPE', `Row 1 of ${name} has ${cols} entries, but row ${i + 1} ${found}.`, {
      row: i + 1,
    });
  }
  return collect(name, rows, cols, (i, j) => lines[i][j]);
}

function checkSize(name: string, rows: unknown, cols: unknown): [number, number] {
  if (!Number.isInteger(rows) || !Number.isInteger(cols) || (rows as number) < 0 || (cols as number) < 0) {
    const found = `its rows are ${show(rows)} and its columns ${show(cols)}`;
    throw new TilewiseError('SHAPE', `${name} needs whole numbers of rows and columns, but ${found}.`);
  }
  return [rows as number, cols as number];
}

function fromFlat(name: string, input: Loose): Operand {
  const [rows, cols] = checkSize(name, input.rows, input.cols);
  const { order = 'row' } = input;
  if (order !== 'row' && order !== 'column') {
    throw new TilewiseError('OPTION', `The order of ${name} must be "row" or "column", not ${show(order)}.`);
  }
  const plane = (key: 'data' | 'imag'): Float64Array => {
    const list = input[key];
    if (!isList(list) || list.length !== rows * cols) {
      const found = isList(list) ? `has ${list.length}` : `is ${show(list)}`;
      throw new TilewiseError(
        'SHAPE',
        `${name} is ${rows} x ${cols}, which is ${rows * cols} entries, but its ${key} ${found}.`,
      );
    }
    if (list instanceof Float64Array) return list;
    const copy = collect(name, rows, cols, (i, j) => list[order === 'row' ? i * cols + j : i + j * rows]);
    if (copy.imag)
      throw new TilewiseError('SHAPE', `The ${key} of ${name} must be real. Imaginary parts go in imag.`);
    if (order === 'row') return copy.data;
    return collect(name, cols, rows, (j, i) => copy.data[i * cols + j]).data;
  };
  return { name, rows, cols, order, data: plane('data'), imag: input.imag ? plane('imag') : undefined };
}

function fromSource(name: string, source: MatrixSource): Operand {
  const [rows, cols] = checkSize(name, source.rows, source.cols);
  const none = new Float64Array(0);
  return { name, rows, cols, data: none, imag: source.complex ? none : undefined, source };
}

/** What a source gave for a region, once checked. */
export function wholeOf(
  name: string,
  block: DenseMatrix,
  { rows, cols }: { rows: number; cols: number },
): Operand {
  if (isPromise(block)) {
    // The error below is the one that the caller needs, whatever becomes of the read.
    Promise.resolve(block).catch(() => {});
    throw new TilewiseError(
      'SHAPE',
      "A source's read gave a promise. It cannot be async: it must return the block itself.",
    );
  }
  if (typeof block !== 'object' || block === null)
    throw new TilewiseError(
      'SHAPE',
      `A source's read must return { rows, cols, data }, but gave ${show(block)}.`,
    );
  const whole = fromFlat(name, block as unknown as Loose);
  if (whole.rows === rows && whole.cols === cols) return whole;
  throw new TilewiseError(
    'SHAPE',
    `A source gave ${whole.rows} x ${whole.cols} entries when asked for ${rows} x ${cols}.`,
  );
}

/** A block of an operand. It lasts until the next read. */
export function readRegion(a: Operand, region: Region): DenseMatrix {
  if (a.source) return wholeOf(a.name, a.source.read(region), region);
  if (region.rows === a.rows && region.cols === a.cols) return a;
  return rearrange(a, region.rows, region.cols, (from, i, j) => from.get(region.row + i, region.col + j));
}

export function transposedOperand(a: Operand): Operand {
  const read = ({ row, col, rows, cols }: Region): DenseMatrix =>
    transposed(readRegion(a, { row: col, col: row, rows: cols, cols: rows }));
  return {
    ...transposed(a),
    name: a.name,
    source: a.source && { rows: a.cols, cols: a.rows, complex: !!a.imag, read },
  };
}

/** The operand in arrays of its own, which nothing that the caller does can change. */
export function copyOf(a: Operand): Operand {
  const { rows, cols, data, imag, order } = readRegion(a, { row: 0, col: 0, rows: a.rows, cols: a.cols });
  const vector = a.vector ?? a.source?.vector;
  return { name: a.name, rows, cols, order, data: data.slice(), imag: imag?.slice(), vector };
}

/** The operand with all its entries at hand. */
export const inMemory = (a: Operand): Operand => (a.source ? copyOf(a) : a);

/** A matrix, or a vector as one column. */
export function toColumns(name: string, input: unknown): Operand {
  if (isList(input)) return fromList(name, input);
  const object = (input ?? {}) as Loose;
  if (typeof object.read === 'function') return fromSource(name, input as MatrixSource);
  if (object.cols !== undefined) return fromFlat(name, object);
  if (typeof object.toArray === 'function') return toColumns(name, object.toArray());
  if (typeof object.get === 'function') {
    const get = object.get.bind(object) as (...index: number[]) => unknown;
    if (!isList(object.shape)) return collect(name, ...checkSize(name, object.rows, object.columns), get);
    const { shape } = object;
    if (shape.length === 1)
      return { ...collect(name, ...checkSize(name, shape[0], 1), (i) => get(i)), vector: true };
    if (shape.length === 2) return collect(name, ...checkSize(name, shape[0], shape[1]), get);
    throw new TilewiseError('SHAPE', `${name} has ${shape.length} dimensions, and a matrix has 2.`);
  }
  throw new TilewiseError(
    'SHAPE',
    `${name} must be an array of rows or { rows, cols, data }, not ${show(input)}.`,
  );
}

export function toMatrix(name: string, input: unknown): Operand {
  const operand = toColumns(name, input);
  if (!operand.vector) return operand;
  if (operand.rows === 0) return { ...operand, cols: 0, vector: false };
  throw new TilewiseError(
    'SHAPE',
    `${name} is a flat list of ${operand.rows} numbers. Give its rows, or { rows, cols, data }.`,
  );
}

export function toSquare(name: string, input: unknown): Operand {
  const a = toMatrix(name, input);
  if (a.rows !== a.cols)
    throw new TilewiseError('SHAPE', `${name} must be square, but is ${a.rows} x ${a.cols}.`);
  return a;
}

/** It is a copy, so that the caller may refill the original as soon as the call has returned its promise. */
export function toRightHandSide(input: unknown, rows: number): Operand {
  const b = copyOf(toColumns('B', input));
  if (b.rows !== rows)
    throw new TilewiseError('SHAPE', `B must have ${rows} rows to go with A, but has ${b.rows}.`);
  return b;
}

export function toAnswer<B, A>(b: Operand, x: DenseMatrix): Answer<B, A> {
  return (b.vector && !x.imag ? x.data : new Matrix(x)) as Answer<B, A>;
}
