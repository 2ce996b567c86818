// Everything that users call a matrix, as a view. A Float64Array is taken as it is, without a copy.
import { wholeView } from '../convert.js';
import { TilewiseError } from '../error.js';
import { View } from '../view.js';
import { collect, type Loose } from './collect.js';
import { isNumpyArray, numpyView } from './numpy.js';
import { isList, isPromise, show } from './show.js';
import type { MatrixSource, Region } from './types.js';

interface Given {
  view: View;
  /** Whether it is one column that stands for a vector. */
  vector: boolean;
}

/** JSON holds a typed array as a plain object whose keys count from 0. */
function listFromJson(value: unknown): unknown[] | undefined {
  if (isList(value) || Object.prototype.toString.call(value) !== '[object Object]') return undefined;
  const list = Object.values(value as Loose);
  for (let k = 0; k < list.length; k++) if (!(k in (value as Loose))) return undefined;
  return list;
}

function fromList(name: string, list: ArrayLike<unknown>): Given {
  const rows = list.length;
  if (list instanceof Float64Array) return { view: new View({ data: list }, 0, rows, 1, 1, 1), vector: true };
  if (!isList(list[0])) return { view: collect(name, rows, 1, (i) => list[i]), vector: true };
  const lines = list as ArrayLike<ArrayLike<unknown>>;
  const cols = lines[0].length;
  for (let i = 1; i < rows; i++) {
    if (isList(lines[i]) && lines[i].length === cols) continue;
    const found = isList(lines[i]) ? `has ${lines[i].length}` : `is ${show(lines[i])}`;
    throw new TilewiseError('SHAPE', `Row 1 of ${name} has ${cols} entries, but row ${i + 1} ${found}.`, {
      row: i + 1,
    });
  }
  return { view: collect(name, rows, cols, (i, j) => lines[i][j]), vector: false };
}

export function checkSize(name: string, rows: unknown, cols: unknown): void {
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

function planeOf(name: string, { rows, cols, order }: Flat, key: string, given: unknown): Float64Array {
  if (given instanceof Float64Array && given.length === rows * cols) return given;
  const list = listFromJson(given) ?? given;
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

/** A block of a source, checked. It lasts only until the next one is read. */
export function readBlock(source: MatrixSource, region: Region): View {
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

function fromGetter(name: string, object: Loose): Given {
  const get = (object.get as (...index: number[]) => unknown).bind(object);
  const shape = (isList(object.shape) ? object.shape : [object.rows, object.columns]) as ArrayLike<number>;
  checkShape(name, shape);
  if (shape.length === 2) return { view: collect(name, shape[0], shape[1], get), vector: false };
  return { view: collect(name, shape[0], 1, (i) => get(i)), vector: true };
}

function checkShape(name: string, shape: ArrayLike<number>): void {
  if (shape.length !== 1 && shape.length !== 2)
    throw new TilewiseError('SHAPE', `${name} has ${shape.length} dimensions, and a matrix has 2.`);
  checkSize(name, shape[0], shape.length === 1 ? 1 : shape[1]);
}

export const isSource = (input: unknown): input is MatrixSource =>
  typeof (input as Loose | null | undefined)?.read === 'function';

/** A matrix, or a vector as one column, in any form but a source. `name` is what errors call it. */
export function inputView(name: string, input: unknown): Given {
  if (isList(input)) return fromList(name, input);
  const object = (input ?? {}) as Loose;
  // In numpy-ts, `cols` is a method.
  if (object.cols !== undefined && typeof object.cols !== 'function')
    return { view: fromFlat(name, input as Flat), vector: false };
  if (isNumpyArray(input)) {
    checkShape(name, input.shape);
    return { view: numpyView(name, input), vector: input.shape.length === 1 };
  }
  if (typeof object.toArray === 'function') return inputView(name, object.toArray());
  if (typeof object.get === 'function') return fromGetter(name, object);
  const list = listFromJson(input);
  if (list?.length) return fromList(name, list);
  throw new TilewiseError(
    'SHAPE',
    `${name} must be an array of rows or { rows, cols, data }, not ${show(input)}.`,
  );
}
