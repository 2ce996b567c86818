import { quote } from '../faults.js';
import { isMissing, isNumber, isText, resemblesNumber } from './cell.js';
import { countsUp, hasNumber } from './dialect.js';
import { type Notation, readNotation } from './notation.js';
import { ADVICE } from './options.js';
import { filledWidth, type TextRecord, usualWidth } from './records.js';
import type { TextFile } from './text-file.js';

/** The sampled records, parted into header and data. What comes before both is a title. */
export interface Parts {
  header?: TextRecord;
  rows: TextRecord[];
}

/** What the rows that hold numbers have in common. */
interface Shape {
  /** Cells in a row, and how many of them are ever filled. */
  width: number;
  filled: number;
  /** Which columns are mostly numbers. */
  numeric: boolean[];
  /** The notations in each column, below the first row. */
  notations: Set<Notation | undefined>[];
}

export function widthsOf(rows: readonly TextRecord[]): Pick<Shape, 'width' | 'filled'> {
  const width = usualWidth(rows);
  return { width, filled: Math.min(width, Math.max(0, ...rows.map(filledWidth))) };
}

export function shapeOf(data: readonly TextRecord[]): Shape {
  const { width, filled } = widthsOf(data);
  const full = data.filter(({ cells }) => cells.length >= filled);
  const numeric = Array.from({ length: filled }, (_, j) => {
    const present = full.map(({ cells }) => cells[j]).filter((cell) => !isMissing(cell));
    return 2 * present.filter((cell) => isNumber(cell)).length >= present.length;
  });
  const lower = data.length > 1 ? data.slice(1) : data;
  const notations = numeric.map(
    (_, j) => new Set(lower.map(({ cells }) => readNotation(cells[j] ?? '')?.notation)),
  );
  return { width, filled, numeric, notations };
}

/** Whether the cell is text. So is `95%` or `True`, above a column that has nothing like it. */
function isWord(cell: string, j: number, { notations }: Shape): boolean {
  const notation = readNotation(cell)?.notation;
  return isText(cell) || (notation !== undefined && notation !== 'exponent' && !notations[j]?.has(notation));
}

/** The cells that are words where their column has numbers. */
function words({ cells }: TextRecord, shape: Shape): string[] {
  return cells.filter((cell, j) => shape.numeric[j] && isWord(cell, j, shape));
}

function fits(record: TextRecord, { width, filled }: Shape): boolean {
  return record.cells.length >= filled && filledWidth(record) <= width;
}

function undecided(file: TextFile, { line, cells }: TextRecord, reason: string, cell?: string): Error {
  const col = cell === undefined ? undefined : cells.indexOf(cell) + 1;
  return file.error(line, col, `${reason}, so the line may be names or data. Set ${ADVICE.header}.`);
}

/** Whether a first row that holds numbers is a header all the same. */
function isNumericHeader(file: TextFile, [first, ...rest]: TextRecord[], shape: Shape): boolean {
  if (rest.length === 0) return false;
  const cells = first.cells.slice(0, filledWidth(first));
  const bare = ({ cells, quoted }: TextRecord): boolean =>
    cells.some((cell, j) => !quoted[j] && isNumber(cell));
  if (first.quoted.includes(true) && !bare(first) && rest.every(bare)) return true;
  if (cells[0] === '' && !cells.slice(1).includes('')) {
    const labels = rest.map(({ cells }) => cells[0]);
    if (labels.every(isText) || (cells[1] === '0' && countsUp(cells.slice(1)) && !labels.includes('')))
      return true;
    if (countsUp(labels))
      throw undecided(file, first, 'the first cell is empty and has row numbers below it');
  }
  const word = words(first, shape).find((cell) => !resemblesNumber(cell));
  if (word !== undefined) throw undecided(file, first, `${quote(word)} is not a number`, word);

  const numbers = cells.filter((cell) => isNumber(cell));
  const isYear = (cell: string): boolean => /^(?:19|20)\d\d$/.test(cell);
  const years = numbers.length > 1 && numbers.every(isYear) && !rest[0].cells.some(isYear);
  const counted = numbers[0] === '0' && countsUp(numbers);
  if (!years && !counted) return false;
  const reason = years
    ? 'its numbers look like years'
    : 'its numbers count from 0, as the names from pandas do';
  const fractions = rest.every(({ cells }) => !cells.some((cell) => /^[-+]?\d+$/.test(cell)));
  if (years ? cells.some(isText) : fractions && numbers.length > 1) throw undecided(file, first, reason);
  file.notice(
    'header',
    `line ${first.line} was read as data, though ${reason}. To change that, set ${ADVICE.header}.`,
  );
  return false;
}

/** Which of the records above the numbers is the header, or -1. */
function findNames(above: readonly TextRecord[], shape: Shape): number {
  // A spreadsheet pads a title with empty cells.
  const isNames = (record: TextRecord): boolean =>
    fits(record, shape) &&
    (filledWidth(record) > 1 || shape.filled === 1) &&
    record.cells.some((cell, j) => isWord(cell, j, shape));
  let index = above.findIndex(isNames);
  const apart = (k: number): boolean => above[k + 1].line > above[k].line + 1 || !isNames(above[k + 1]);
  for (let k = index + 1; index >= 0 && k < above.length; k++) {
    if (isNames(above[k]) && words(above[k], shape).length > 0 && apart(k - 1)) index = k;
  }
  return index;
}

export function findHeader(file: TextFile, records: TextRecord[], delimiter: string, given?: boolean): Parts {
  const from = (k: number, named: boolean): Parts =>
    named ? { header: records[k], rows: records.slice(k + 1) } : { rows: records.slice(k) };
  const data = records.filter(hasNumber);
  if (given === false) return from(0, false);
  if (data.length === 0) return from(0, given ?? !records[0].cells.some(resemblesNumber));
  const shape = shapeOf(data);
  const isData = (record: TextRecord): boolean => {
    const numbers = record.cells.filter((cell, j) => isNumber(cell) && !isWord(cell, j, shape)).length;
    const placed = fits(record, shape) || isNumber(record.cells[0]);
    return placed && numbers > 0 && numbers >= words(record, shape).length;
  };
  const start = records.findIndex(isData);
  if (start < 0) return from(0, true);

  const index = findNames(records.slice(0, start), shape);
  if (index >= 0) {
    const names = words(records[index], shape);
    if (given || names.length === 0 || !names.every(resemblesNumber)) return from(index, true);
    if (records[index].quoted.every(Boolean)) return from(index, true);
    // A square table has its names down the side too.
    const side = new Set(records.slice(index + 1).map(({ cells }) => cells[0]));
    if (names.length > 1 && names.every((name) => side.has(name))) return from(index, true);
    // Only a notation kept it from being data, and nothing in the row is a name.
    if (names.every((name) => isNumber(name) && readNotation(name)?.notation !== 'percentage'))
      return from(index, false);
    throw undecided(file, records[index], `${quote(names[0])} is not a number`, names[0]);
  }
  // Rows of missing values belong to the data, whatever stands above them.
  let first = start;
  while (first > 0 && records[first - 1].cells.every(isMissing)) first--;
  if (first > 0) {
    const count = filledWidth(records[first - 1]);
    const labels = records.slice(first).map(({ cells }) => cells[0]);
    const short = count === shape.filled - 1 && (given || countsUp(labels) || labels.every(isText));
    if (short || (count === shape.filled - 1 && records[first].quoted[0] && !records[first].quoted[1])) {
      // R gives the column of row names no cell in the header.
      const names = records[first - 1];
      return { header: { ...names, cells: ['', ...names.cells] }, rows: records.slice(first) };
    }
    if (count > 1 && (delimiter !== ' ' || count === shape.filled - 1)) {
      const reason = `it has ${count} names, and the rows below have ${shape.filled} cells.`;
      const advice = `If it is a title, set ${ADVICE.skip}. If the rows start with labels, set ${ADVICE.header}.`;
      throw file.error(records[first - 1].line, undefined, `${reason} ${advice}`);
    }
  }
  return from(first, given ?? isNumericHeader(file, records.slice(first), shape));
}
