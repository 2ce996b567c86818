import { allocate, TilewiseError } from '@tilewise/tiles';
import type { ByteSource } from '../bytes/source.js';
import { quote } from '../faults.js';
import { Body, type OddCell } from './body.js';
import { isNumber } from './cell.js';
import { type Layout, readLayout } from './layout.js';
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
  /** Only if the `text` option names the column: each cell as written, trimmed, or undefined if it is missing. */
  readonly texts?: (string | undefined)[];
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

export interface TableRequest extends TextOptions {
  /** The columns that also get `texts`, by name or by position from 1. */
  text?: readonly string[];
  /** About how many cells the first batch holds, and each later one. */
  firstCells: number;
  cells: number;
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

function blankColumns({ header, width, labels }: Layout): Draft[] {
  return Array.from({ length: width }, (_, j): Draft => {
    const name = header?.cells[j] || (header && j < labels ? '' : String(j + 1));
    return { name, position: j + 1, kind: j < labels ? 'label' : 'number', missing: 0, textCells: 0 };
  });
}

/** The column that `wanted` names, or else the one at that position. */
function pickColumn(file: string, columns: readonly Column[], wanted: string): Column {
  const key = String(wanted).trim();
  const named = columns.some(({ name }) => name === key);
  const placed = named ? undefined : columns.find(({ position }) => String(position) === key);
  return placed ?? findColumn(file, columns, key);
}

/** Says why a cell that looks like a number is text. */
function explainText({ file, decimal }: Layout, line: number, j: number, text: string): void {
  const start = `line ${line}, column ${j + 1}: ${quote(text)} is text`;
  if (isNumber(text)) {
    const advice = `To change that, set ${ADVICE.decimal}.`;
    file.notice('decimal', `${start}, since the decimal mark is "${decimal ?? '.'}". ${advice}`);
  } else if (WITH_UNIT.test(text)) file.notice('unit', `${start}. A number must stand without a unit.`);
}

/** Moves the numbers of the batch into those of the `stored` columns that are of that kind. */
function fillColumns(file: string, body: Body, stored: readonly Draft[], complex: Set<Draft>): void {
  const { rows } = body;
  const what = `${file}: a column of ${rows} rows`;
  for (const column of stored) {
    if (column.kind === 'number') column.values = allocate(rows, what);
    if (column.values && complex.has(column)) column.imag = allocate(rows, what);
  }
  const [reals, imags] = [stored.map(({ values }) => values), stored.map(({ imag }) => imag)];
  scatter(body.real, rows, reals);
  if (body.imag) scatter(body.imag, rows, imags);
  for (const column of stored) if (column.values) column.missing = countNaN(column.values) - column.textCells;
}

/** Reads a table in batches of rows. The first settles which columns there are, and their kinds. */
export async function* readDelimitedBatches(
  source: ByteSource,
  request: TableRequest,
): AsyncGenerator<Table & { last: boolean }> {
  const layout = await readLayout(source, request);
  const { file, header, width, margin, labels } = layout;
  let drafts = blankColumns(layout);
  const complex = new Set<Draft>();
  const hear: OddCell = (kind, { line, cells }, j) => {
    if (kind === 'complex') complex.add(drafts[j]);
    else if (kind === 'missing') drafts[j].missing++;
    else {
      drafts[j].firstText = { line, text: cells[j] };
      explainText(layout, line, j, cells[j]);
    }
  };
  const body = new Body(layout, labels, hear);
  for (const wanted of request.text ?? [])
    body.keep(pickColumn(file.name, drafts.slice(margin), wanted).position - 1);

  /** What the first batch made of each column. One without a name or a value is left out as `empty`. */
  const settled: (Column['kind'] | 'empty')[] = [];
  for (let cells = request.firstCells, last = false; !last; cells = request.cells) {
    last = await body.read(Math.ceil(cells / width));
    const { rows, jumps } = body;
    for (const [j, column] of drafts.entries()) {
      column.textCells = body.textCells[j];
      if (body.texts[j]) column.texts = body.texts[j];
      const present = rows - column.missing;
      if (header?.cells[j] === '' && present === 0) settled[j] ??= 'empty';
      const kind = (settled[j] ??= 2 * column.textCells > present ? 'text' : column.kind);
      column.kind = kind === 'empty' ? 'text' : kind;
      if (body.earlier > 0 && column.kind === 'text' && present > column.textCells) {
        const found = `column ${j + 1} has numbers in lines ${jumps.lines[0]} to ${lineOf(jumps, rows, rows - 1)}`;
        file.notice(`late ${j}`, `${found}, which were left out since it is ${kind} in the first rows.`);
      }
    }
    fillColumns(file.name, body, drafts.slice(labels), complex);
    const columns = drafts.filter((_, j) => j >= margin && settled[j] !== 'empty');
    yield {
      rows,
      columns,
      notices: file.takeNotices(),
      last,
      line: (row) => lineOf(jumps, rows, row),
      column: (name) => findColumn(file.name, columns, name),
    };
    drafts = blankColumns(layout);
    complex.clear();
  }
}
