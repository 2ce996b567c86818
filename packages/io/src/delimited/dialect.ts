import { quote } from '../faults.js';
import { type Decimal, isMissing, isNumber, markOf, twoReadings } from './cell.js';
import { readNotation } from './notation.js';
import { ADVICE, type TextOptions } from './options.js';
import { isComment, splitAll, type TextLine, type TextRecord, usualWidth } from './records.js';
import type { TextFile } from './text-file.js';

/** The earlier wins a tie, since a comma or a space is the likelier to be part of a cell. */
const DELIMITERS = ['\t', ';', '|', ',', ' '];
/** A whole line that may be one number with commas in it. */
const ONE_NUMBER =
  /^[-+]?(?:(?:\d+|\d{1,3}(?:[. ]\d{3})+)(?:,\d+(?:e[-+]?\d+)?)?|\d{1,3}(?:,\d{3})+(?:\.\d+)?)$/i;

export function hasNumber({ cells }: TextRecord): boolean {
  return cells.some((cell) => isNumber(cell));
}

/** Whether the cells count up by one from 0 or 1. */
export function countsUp(cells: readonly string[]): boolean {
  const first = cells[0] === '0' ? 0 : 1;
  return cells.every((cell, k) => cell === String(first + k));
}

interface Fit {
  /** The share of rows that agree in width, plus the share of digits that are in numbers. */
  score: number;
  /** Whether blanks are surely parts of cells. */
  firm: boolean;
}

function judge(sample: readonly TextLine[], delimiter: string): Fit | undefined {
  if (delimiter !== ' ' && !sample.some(({ text }) => text.includes(delimiter))) return undefined;
  const records = splitAll(sample, delimiter);
  const data = records.filter(hasNumber);
  const width = usualWidth(data.length > 0 ? data : records);
  if (width < 2) return undefined;
  let [digits, inNumbers, glued] = [0, 0, false];
  for (const { cells, quoted } of records) {
    for (const [j, cell] of cells.entries()) {
      const count = cell.replace(/\D+/g, '').length;
      digits += count;
      if (isNumber(cell)) inNumbers += count;
      else glued ||= delimiter === ' ' && !quoted[j] && /\d[,;|]|[,;|]\d/.test(cell);
    }
  }
  const even = records.filter(({ cells }) => cells.length === width).length / records.length;
  const evenData =
    data.every(({ cells }) => cells.length === width) && 2 * data.length >= records.length && data.length > 1;
  // Splitting at blanks would lose the empty cells between tabs, or a header that agrees with every row.
  const firm =
    (delimiter === '\t' && evenData) ||
    (even === 1 && !/\d/.test(records[0].cells[0]) && !hasNumber(records[0]));
  return { firm, score: even + inNumbers / (digits || 1) - (glued ? 0.5 : 0) };
}

/** Whether the file is one column of numbers such as `1,5`, and not two columns. */
function isOneColumn(file: TextFile, sample: readonly TextLine[], options: TextOptions): boolean {
  const whole = splitAll(sample, '\n');
  const first = whole.findIndex(({ cells }) => isNumber(cells[0]));
  const rows = whole.slice(first).filter(({ cells }) => !isMissing(cells[0]));
  const texts = rows.map(({ cells }) => cells[0]);
  const example = rows.find(({ cells }) => cells[0].includes(','));
  if (first < 0 || !example || !texts.every((text) => ONE_NUMBER.test(text))) return false;
  if (options.decimal === ',' || rows.every(({ cells, quoted }) => quoted[0] || !cells[0].includes(',')))
    return true;

  const above = sample.filter(({ line }) => line < whole[first].line);
  const names = splitAll(above, ',').at(-1)?.cells.length;
  if (names !== undefined && names > 1) return false;
  const pairs = splitAll(sample.slice(above.length), ',').map(({ cells }) => cells);
  if (names === 1 && !countsUp(pairs.map(([label]) => label))) {
    const advice = `If its commas separate columns, set ${ADVICE.delimiter}.`;
    file.notice('comma', `read as one column, since line ${whole[first - 1].line} has one name. ${advice}`);
    return true;
  }
  if (options.decimal === '.') return false;
  const shown = quote(example.cells[0]);
  if (names === 1 || pairs.some((cells) => cells.length === 1 || /^0\d/.test(cells[1]))) {
    const advice = `Set ${ADVICE.decimal} to "," for one, or ${ADVICE.delimiter} to "," for several.`;
    throw file.error(example.line, undefined, `${shown} may be one number or several. ${advice}`);
  }
  if (pairs.every((cells) => cells.length === 2 && !cells.join('').includes('.'))) {
    file.notice(
      'comma',
      `${shown} was read as two columns. If it is one number, set ${ADVICE.decimal} to ",".`,
    );
  }
  return false;
}

export function chooseDelimiter(
  file: TextFile,
  sample: readonly TextLine[],
  options: TextOptions,
  semicolons: boolean,
): string {
  if (semicolons) return sample.some((line) => !isComment(line) && line.text.includes(',')) ? ',' : ' ';
  if (isOneColumn(file, sample, options)) return ';';
  let best = { delimiter: options.decimal === ',' ? ';' : ',', score: -Infinity, firm: false };
  for (const delimiter of DELIMITERS) {
    if (delimiter === ' ' && best.firm) break;
    const fit = judge(sample, delimiter);
    if (fit && fit.score > best.score) best = { delimiter, ...fit };
  }
  return best.delimiter;
}

/** A line such as `[1 2;` without its brackets and semicolon. */
export function bareRow(line: TextLine): TextLine {
  return { ...line, text: line.text.trim().replace(/^\[|;?\];?$|;$/g, '') };
}

/** Whether the lines are rows of numbers that end in semicolons, as in MATLAB. */
export function endsRowsWithSemicolons(file: TextFile, sample: readonly TextLine[]): boolean {
  const lines = sample.filter((line) => !isComment(line) && line.text.trim() !== '');
  if (!lines.some(({ text }) => text.trimEnd().endsWith(';'))) return false;
  const texts = lines.map((line) => bareRow(line).text.trim()).filter((text) => text !== '');
  const commas = texts.some((text) => text.includes(','));
  const rows = texts.map((text) => text.split(commas ? ',' : /[ \t]+/).map((cell) => cell.trim()));
  const even = (cells: string[]): boolean =>
    cells.length === rows[0].length && cells.every((cell) => !/\s/.test(cell) && isNumber(cell));
  if (!(rows[0]?.length > 1) || !rows.every(even)) return false;
  if (!texts.every((text) => isNumber(text))) return true;
  // 1,5 is a decimal comma before a trailing delimiter, and no number is written as 000.
  if (commas || rows.some((cells) => cells.some((cell) => /^0\d/.test(cell)))) return false;
  const advice = `If it is one number, set ${ADVICE.delimiter} to ";".`;
  file.notice('semicolon', `${quote(texts[0])} was read as ${rows[0].length} numbers. ${advice}`);
  return true;
}

/** Names both readings of a cell such as `1.200`, which was read with a decimal point for want of a sign. */
export function noticePoint(file: TextFile, line: number, cell: string): void {
  const { whole, fraction } = twoReadings(cell) ?? {};
  const advice = `If it means ${whole}, set ${ADVICE.decimal} to ",".`;
  file.notice(
    'point',
    `line ${line}: ${quote(cell)} was read with a decimal point, as ${Number(fraction)}. ${advice}`,
  );
}

/** The decimal mark that most cells call for, or undefined if none says. */
export function chooseDecimal(
  file: TextFile,
  rows: readonly TextRecord[],
  delimiter: string,
): Decimal | undefined {
  const votes = { '.': 0, ',': 0 };
  let doubtful: { line: number; j: number; cell: string } | undefined;
  for (const { line, cells, quoted } of rows) {
    for (const [j, cell] of cells.entries()) {
      const mark = markOf(cell);
      if (!mark) continue;
      if (!twoReadings(cell) || (delimiter === ',' && !quoted[j])) votes[mark]++;
      else if (cell.includes('.')) doubtful ??= { line, j, cell };
    }
  }
  if (votes['.'] + votes[','] > 0) return votes[','] > votes['.'] ? ',' : '.';
  if (!doubtful) return undefined;
  // Spreadsheets write tabs and semicolons. A program that prints three decimals prints them in every row.
  const { line, j, cell } = doubtful;
  if (';\t'.includes(delimiter) || readNotation(cell) || rows.some(({ cells }) => /^-?\d+$/.test(cells[j])))
    noticePoint(file, line, cell);
  return undefined;
}
