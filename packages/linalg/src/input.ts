// Everything that users call a matrix, as flat arrays. A Float64Array is taken as it is, without a copy.
import { allocate, TilewiseError, type DenseMatrix } from '@tilewise/tiles';
import type { MatrixSource } from './layout/blockwise.js';
import { Matrix } from './matrix.js';

export type VectorInput = ArrayLike<number>;

export type MatrixInput =
  | ArrayLike<ArrayLike<number | { re: number; im: number }>>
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

/** What a right-hand side of type `B` gives: a vector for a vector. (A complex answer is always a matrix.) */
export type Answer<B> = B extends VectorInput ? Float64Array : Matrix;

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

export function show(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value.slice(0, 40));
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
    throw new TilewiseError('SHAPE', `${name} cannot have ${show(rows)} rows and ${show(cols)} columns.`);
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
  const whole = fromFlat(name, block as unknown as Loose);
  if (whole.rows === rows && whole.cols === cols) return whole;
  throw new TilewiseError(
    'SHAPE',
    `A source gave ${whole.rows} x ${whole.cols} entries when asked for ${rows} x ${cols}.`,
  );
}

/** The operand with all its entries at hand. */
export function inMemory(a: Operand): Operand {
  if (!a.source) return a;
  const whole = wholeOf(a.name, a.source.read({ row: 0, col: 0, rows: a.rows, cols: a.cols }), a);
  return { ...whole, data: whole.data.slice(), imag: whole.imag?.slice(), vector: a.source.vector };
}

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

export function toRightHandSide(input: unknown, rows: number): Operand {
  const b = inMemory(toColumns('B', input));
  if (b.rows !== rows)
    throw new TilewiseError('SHAPE', `B must have ${rows} rows to go with A, but has ${b.rows}.`);
  return b;
}

export function toAnswer<B>(b: Operand, x: DenseMatrix): Answer<B> {
  return (b.vector && !x.imag ? x.data : new Matrix(x)) as Answer<B>;
}
