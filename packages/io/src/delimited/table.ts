import { allocate, TilewiseError } from '@tilewise/tiles';
import type { ByteSource } from '../bytes/source.js';
import { quote } from '../faults.js';
import { Body } from './body.js';
import { isNumber } from './cell.js';
import { readLayout } from './layout.js';
import { ADVICE, type TextOptions } from './options.js';
import type { RowStore } from './row-store.js';

export interface Column {
  /** From the header, or else the position as text. Empty for row labels under a header. */
  readonly name: string;
  /** From 1. */
  readonly position: number;
  /** `text` has more text cells than numbers. `label` is an unnamed column of row numbers or row names. */
  readonly kind: 'number' | 'text' | 'label';
  /** Only for `number`. NaN where a cell is missing or text. */
  readonly values?: Float64Array;
  /** Only where a cell is complex. */
  readonly imag?: Float64Array;
  /** How many cells are empty, or marked as by `NA` or `nan`. */
  readonly missing: number;
  /** How many cells are text. In a `number` column they are strays, such as `1.5abc`. */
  readonly textCells: number;
  readonly firstText?: { readonly line: number; readonly text: string };
}

export interface Table {
  readonly rows: number;
  readonly columns: readonly Column[];
  /** What reading left out or assumed, to be shown to the user. */
  readonly notices: readonly string[];
  /** The line of the file, from 1, on which `values[row]` starts. */
  line(row: number): number;
  /** The column of this name, regardless of case and surrounding spaces, or `OPTION`. */
  column(name: string): Column;
}

type Draft = { -readonly [Field in keyof Column]: Column[Field] };
const MOST_LISTED = 50;
const WITH_UNIT = /^-?\p{Sc} ?-?\d[\d.,]*$|^-?\d[\d.,]* ?[%°\p{Sc}\p{L}]{1,4}$/u;

function findColumn(file: string, columns: readonly Column[], name: string): Column {
  const exact = (text: string): string => String(text).normalize().trim().replace(/\s+/g, ' ');
  const similar = columns.filter((column) => exact(column.name).toLowerCase() === exact(name).toLowerCase());
  const same = similar.filter((column) => exact(column.name) === exact(name));
  if (same.length === 1 || similar.length === 1) return same[0] ?? similar[0];
  const list = (some: readonly Column[], show: (column: Column) => string): string =>
    some.slice(0, MOST_LISTED).map(show).join(', ') + (some.length > MOST_LISTED ? ', ...' : '');
  const reason =
    similar.length > 0
      ? `the name ${quote(exact(name))} is ambiguous: it fits columns ${list(similar, (c) => `${c.position}`)}.`
      : `there is no column ${quote(exact(name))}. The columns are ${list(columns, (c) => quote(c.name))}.`;
  throw new TilewiseError('OPTION', `${file}: ${reason}`);
}

function lineOf({ rows, lines }: Body['jumps'], count: number, row: number): number {
  if (!Number.isInteger(row) || row < 0 || row >= count) {
    throw new TilewiseError(
      'OPTION',
      `The row must be a whole number from 0 to ${count - 1}, and is ${row}.`,
    );
  }
  let [low, high] = [0, rows.length];
  while (high - low > 1) {
    const middle = (low + high) >>> 1;
    if (rows[middle] <= row) low = middle;
    else high = middle;
  }
  return lines[low] + row - rows[low];
}

/** Moves the store into one array for each column that has one. */
function scatter(store: RowStore, rows: number, targets: readonly (Float64Array | undefined)[]): void {
  const width = targets.length;
  store.drain(rows, (values, first) => {
    for (const [j, target] of targets.entries()) {
      if (target) for (let k = j, i = first; k < values.length; k += width) target[i++] = values[k];
    }
  });
}

function countNaN(values: Float64Array): number {
  let count = 0;
  for (let i = 0; i < values.length; i++) if (Number.isNaN(values[i])) count++;
  return count;
}

export async function readDelimitedTable(source: ByteSource, options: TextOptions): Promise<Table> {
  const layout = await readLayout(source, options);
  const { file, header, width, margin, labels } = layout;
  const drafts = Array.from({ length: width }, (_, j): Draft => {
    const name = header?.cells[j] || (header && j < labels ? '' : String(j + 1));
    return { name, position: j + 1, kind: j < labels ? 'label' : 'number', missing: 0, textCells: 0 };
  });
  const complex = new Set<Draft>();
  const body = new Body(layout, labels, (kind, { line, cells }, j) => {
    const column = drafts[j];
    if (kind === 'complex') complex.add(column);
    else if (kind === 'missing') column.missing++;
    else if (column.textCells++ === 0) {
      column.firstText = { line, text: cells[j] };
      if (WITH_UNIT.test(cells[j])) {
        file.notice(
          'unit',
          `line ${line}, column ${j + 1}: ${quote(cells[j])} is text. A number must stand without a unit.`,
        );
      }
      if (!isNumber(cells[j])) return;
      const reason = `${quote(cells[j])} is text, since the decimal mark is "${layout.decimal ?? '.'}".`;
      file.notice(
        'decimal',
        `line ${line}, column ${j + 1}: ${reason} To change that, set ${ADVICE.decimal}.`,
      );
    }
  });
  await body.read();

  const { rows, jumps } = body;
  const stored = drafts.slice(labels);
  for (const column of stored) {
    const what = `${file.name}: a column of ${rows} rows`;
    if (2 * column.textCells > rows - column.missing) column.kind = 'text';
    else column.values = allocate(rows, what);
    if (column.values && complex.has(column)) column.imag = allocate(rows, what);
  }
  scatter(
    body.real,
    rows,
    stored.map(({ values }) => values),
  );
  if (body.imag)
    scatter(
      body.imag,
      rows,
      stored.map(({ imag }) => imag),
    );
  for (const column of stored) if (column.values) column.missing = countNaN(column.values) - column.textCells;

  const columns = drafts
    .slice(margin)
    .filter(({ position, missing }) => header?.cells[position - 1] !== '' || missing < rows);
  const { name: fileName, notices } = file;
  return {
    rows,
    columns,
    notices,
    line: (row) => lineOf(jumps, rows, row),
    column: (name) => findColumn(fileName, columns, name),
  };
}
