// Everything that users call a matrix, as an operand. A Float64Array is taken as it is, without a copy.
import { TilewiseError, View, wholeView } from '@tilewise/tiles';
import type { MatrixSource, Region } from './blockwise.js';
import { Operand } from './operand.js';
import { piece } from './pieces.js';
import { isList, isPromise, show } from './show.js';

type Loose = Record<string, unknown>;

/** Room for a row-major copy. */
function blank(rows: number, cols: number, complex: boolean): View {
  const { store, offset } = piece((complex ? 2 : 1) * rows * cols, 'A copy of the input');
  return new View(store, offset, rows, cols, cols, 1, complex ? rows * cols : 0);
}

/** Stores a bigint, or one of mathjs's complex numbers, big numbers and fractions. Gives the copy, grown if need be. */
function putOther(name: string, copy: View, i: number, j: number, given: unknown): View {
  const entry = given as Loose | bigint | null | undefined;
  if (typeof entry === 'bigint' || entry?.isBigNumber || entry?.isFraction) {
    copy.set(i, j, Number(entry));
    return copy;
  }
  if (typeof entry?.re !== 'number' || typeof entry.im !== 'number') {
    const message = `${name} has ${show(entry)} at row ${i + 1}, column ${j + 1}, which is not a number.`;
    throw new TilewiseError('NOT_FINITE', message, { row: i + 1, col: j + 1 });
  }
  if (copy.plane === 0) {
    const real = copy.store.data.subarray(copy.offset, copy.index(i, j));
    copy = blank(copy.rows, copy.cols, true);
    copy.store.data.set(real, copy.offset);
  }
  copy.set(i, j, entry.re);
  copy.store.data[copy.index(i, j) + copy.plane] = entry.im;
  return copy;
}

function collect(name: string, rows: number, cols: number, get: (i: number, j: number) => unknown): View {
  let copy = blank(rows, cols, false);
  for (let i = 0; i < rows && cols > 0; i++) {
    for (let j = 0; j < cols; j++) {
      const entry = get(i, j);
      if (typeof entry === 'number') copy.store.data[copy.offset + i * cols + j] = entry;
      else copy = putOther(name, copy, i, j, entry);
    }
  }
  return copy;
}

function asVector(operand: Operand): Operand {
  operand.vector = true;
  return operand;
}

function fromList(name: string, list: ArrayLike<unknown>): Operand {
  const rows = list.length;
  if (list instanceof Float64Array)
    return asVector(Operand.of(name, new View({ data: list }, 0, rows, 1, 1, 1)));
  if (!isList(list[0]))
    return asVector(
      Operand.of(
        name,
        collect(name, rows, 1, (i) => list[i]),
      ),
    );
  const lines = list as ArrayLike<ArrayLike<unknown>>;
  const cols = lines[0].length;
  for (let i = 1; i < rows; i++) {
    if (isList(lines[i]) && lines[i].length === cols) continue;
    const found = isList(lines[i]) ? `has ${lines[i].length}` : `is ${show(lines[i])}`;
    throw new TilewiseError('SHAPE', `Row 1 of ${name} has ${cols} entries, but row ${i + 1} ${found}.`, {
      row: i + 1,
    });
  }
  return Operand.of(
    name,
    collect(name, rows, cols, (i, j) => lines[i][j]),
  );
}

function checkSize(name: string, rows: unknown, cols: unknown): void {
  if (Number.isInteger(rows) && Number.isInteger(cols) && (rows as number) >= 0 && (cols as number) >= 0)
    return;
  const found = `its rows are ${show(rows)} and its columns ${show(cols)}`;
  throw new TilewiseError('SHAPE', `${name} needs whole numbers of rows and columns, but ${found}.`);
}

interface Flat {
  rows: number;
  cols: number;
  data: unknown;
  imag?: unknown;
  order?: unknown;
}

function planeOf(name: string, { rows, cols, order }: Flat, key: string, list: unknown): Float64Array {
  if (list instanceof Float64Array && list.length === rows * cols) return list;
  if (!isList(list) || list.length !== rows * cols) {
    const found = isList(list) ? `has ${list.length}` : `is ${show(list)}`;
    throw new TilewiseError(
      'SHAPE',
      `${name} is ${rows} x ${cols}, which is ${rows * cols} entries, but its ${key} ${found}.`,
    );
  }
  // Reading it by rows makes an error name the first entry in that order.
  const byRows = collect(name, rows, cols, (i, j) => list[order === 'column' ? i + j * rows : i * cols + j]);
  if (byRows.plane)
    throw new TilewiseError('SHAPE', `The ${key} of ${name} must be real. Imaginary parts go in imag.`);
  const { store, offset } =
    order === 'column' ? collect(name, cols, rows, (j, i) => byRows.get(i, j)) : byRows;
  return store.data.subarray(offset, offset + rows * cols);
}

function fromFlat(name: string, input: Flat): View {
  const { rows, cols, order = 'row' } = input;
  checkSize(name, rows, cols);
  if (order !== 'row' && order !== 'column') {
    throw new TilewiseError('OPTION', `The order of ${name} must be "row" or "column", not ${show(order)}.`);
  }
  const data = planeOf(name, input, 'data', input.data);
  return wholeView({
    rows,
    cols,
    order,
    data,
    imag: input.imag ? planeOf(name, input, 'imag', input.imag) : undefined,
  });
}

function readBlock(source: MatrixSource, region: Region): View {
  const block = source.read(region);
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
  const view = fromFlat('A block', block);
  if (view.rows !== region.rows || view.cols !== region.cols) {
    const message = `A source gave ${view.rows} x ${view.cols} entries when asked for ${region.rows} x ${region.cols}.`;
    throw new TilewiseError('SHAPE', message);
  }
  if (view.plane && !source.complex)
    throw new TilewiseError('SHAPE', 'A source gave imaginary parts, so it must say that it is complex.');
  return view;
}

function fromSource(name: string, source: MatrixSource): Operand {
  checkSize(name, source.rows, source.cols);
  const operand = Operand.reading(name, source.rows, source.cols, !!source.complex, (region) =>
    readBlock(source, region),
  );
  return source.vector ? asVector(operand) : operand;
}

function fromGetter(name: string, object: Loose): Operand {
  const get = (object.get as (...index: number[]) => unknown).bind(object);
  const shape = (isList(object.shape) ? object.shape : [object.rows, object.columns]) as ArrayLike<number>;
  if (shape.length !== 1 && shape.length !== 2)
    throw new TilewiseError('SHAPE', `${name} has ${shape.length} dimensions, and a matrix has 2.`);
  checkSize(name, shape[0], shape.length === 1 ? 1 : shape[1]);
  if (shape.length === 2) return Operand.of(name, collect(name, shape[0], shape[1], get));
  return asVector(
    Operand.of(
      name,
      collect(name, shape[0], 1, (i) => get(i)),
    ),
  );
}

/** A matrix, or a vector as one column. */
export function toColumns(name: string, input: unknown): Operand {
  if (isList(input)) return fromList(name, input);
  const object = (input ?? {}) as Loose;
  if (typeof object.read === 'function') return fromSource(name, input as MatrixSource);
  if (object.cols !== undefined) return Operand.of(name, fromFlat(name, input as Flat));
  if (typeof object.toArray === 'function') return toColumns(name, object.toArray());
  if (typeof object.get === 'function') return fromGetter(name, object);
  throw new TilewiseError(
    'SHAPE',
    `${name} must be an array of rows or { rows, cols, data }, not ${show(input)}.`,
  );
}

export function toMatrix(name: string, input: unknown): Operand {
  const operand = toColumns(name, input);
  // A source of one column serves as a matrix too.
  if (!operand.vector || !operand.view) return operand;
  if (operand.rows === 0) return Operand.of(name, blank(0, 0, false));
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

export function checkRightHandSide(b: Operand, rows: number): Operand {
  if (b.rows === rows) return b;
  throw new TilewiseError('SHAPE', `B must have ${rows} rows to go with A, but has ${b.rows}.`);
}

export const toRightHandSide = (input: unknown, rows: number): Operand =>
  checkRightHandSide(toColumns('B', input), rows);
