import type { ByteSource } from '../bytes/source.js';
import { formatError, quote } from '../faults.js';
import { asciiCompatible } from '../text/encoding.js';
import { type Decimal, isNumber, isText } from './cell.js';
import { bareRow, chooseDecimal, chooseDelimiter, endsRowsWithSemicolons } from './dialect.js';
import { findHeader, type Parts, widthsOf } from './header.js';
import { areLabels, hashRowTest } from './labels.js';
import { ADVICE, type TextOptions } from './options.js';
import { filledWidth, isComment, splitAll, type TextLine, type TextRecord } from './records.js';
import { refuseControls, TextFile } from './text-file.js';

/** What the start of a file says about the whole. */
export interface Layout {
  file: TextFile;
  delimiter: string;
  /** Undefined until a cell settles it. A point is taken as decimal meanwhile. */
  decimal?: Decimal;
  header?: TextRecord;
  width: number;
  /** How many columns at the left are empty and unnamed. */
  margin: number;
  /** How many columns at the left, the margin included, hold no data: the rest of them are row labels. */
  labels: number;
  /** Whether the first column after the margin is labels throughout the sample. */
  worded: boolean;
  /** Whether that column is mostly numbers in the sample. */
  numbered: boolean;
  /** Whether rows end in semicolons, as in MATLAB. */
  semicolons: boolean;
  /** Whether a line that starts with # is a row all the same. */
  isHashRow(line: TextLine): boolean;
  /** The lines of data that have been taken from the file already. */
  taken: TextLine[];
  skip: number;
}

/** What pandas and readr call a first column that had no name. */
const INDEX_NAME = /^(?:Unnamed: 0(?:\.\d+)?|\.\.\.1)$/;

/** The names in the comment just above the data, where `numpy.savetxt` puts them. */
function commentedHeader(sample: TextLine[], first: TextRecord, delimiter: string): TextRecord | undefined {
  const above = sample.find(({ line }) => line === first.line - 1);
  if (!above || !isComment(above)) return undefined;
  const [names] = splitAll([{ ...above, text: above.text.replace(/^\s*#+/, '') }], delimiter);
  const fits = names?.cells.length === first.cells.length;
  // Octave describes a matrix in comments such as "columns: 2".
  return fits && names.cells.every((cell) => cell === '' || (isText(cell) && !cell.endsWith(':')))
    ? names
    : undefined;
}

/** Counts the records that are left out as a title, and refuses one that may be numbers. */
function checkTitle(file: TextFile, title: readonly TextRecord[], top: number): void {
  if (title.length === 0) return;
  const texts = title.map(({ cells }) => cells.join(' ').trim());
  // Numbers in columns of fixed width run together, and Fortran fills one that is too narrow with stars.
  const isDigits = (text: string): boolean => /^(?:[-+\d\s.,*]|(?<=\d)[ed])+$/i.test(text);
  const isDate = (text: string): boolean => /^\d\d?\.\d\d?\.\d{2,4}\b|^\d{4}\.\d\d\.\d\d\b/.test(text);
  const k = texts.findIndex((text) => isDigits(text) && /\d[.,]\d/.test(text) && !isDate(text));
  if (k >= 0) {
    const advice = `If they have run together, put blanks between them. If it is a title, set ${ADVICE.skip}.`;
    throw file.error(
      title[k].line,
      undefined,
      `${quote(texts[k])} looks like numbers, but is not a row like those below. ${advice}`,
    );
  }
  const count = title.length === 1 ? '1 line' : `${title.length} lines`;
  file.notice(
    'title',
    `the text above line ${top} (${count}), starting ${quote(texts[0])}, was left out as a title.`,
  );
}

export async function readLayout(source: ByteSource, options: TextOptions): Promise<Layout> {
  const { encoding, skip = 0 } = options;
  await refuseControls(source);
  const file = new TextFile(await asciiCompatible(source, encoding));
  const sample = await file.sample(skip);
  const declared = /^"?sep=([\t ,:;|])"?[,;\t]*$/i.exec(sample[0]?.text ?? '')?.[1];
  if (declared) sample.shift();
  const semicolons = (options.delimiter ?? declared) !== ';' && endsRowsWithSemicolons(file, sample);
  if (semicolons) for (const line of sample) line.text = bareRow(line).text;
  const delimiter = options.delimiter ?? declared ?? chooseDelimiter(file, sample, options, semicolons);
  const isHashRow = hashRowTest(splitAll(sample, delimiter), delimiter);
  for (const line of sample) if (isComment(line) && isHashRow(line)) line.row = true;
  const records = splitAll(sample, delimiter);
  // Names in a comment are the header that was asked for, so the numbers below them stay data.
  const saved =
    options.header &&
    records[0]?.cells.every((cell) => isNumber(cell)) &&
    commentedHeader(sample, records[0], delimiter);
  const parts: Parts =
    records.length > 0 ? findHeader(file, records, delimiter, saved ? false : options.header) : { rows: [] };
  const { rows } = parts;
  const commented = !parts.header && rows.length > 0 && options.header !== false;
  const header = commented ? commentedHeader(sample, rows[0], delimiter) : parts.header;

  const top = (parts.header ?? rows[0])?.line;
  checkTitle(
    file,
    records.filter(({ line }) => line < top),
    top,
  );
  const start = parts.header ? parts.header.lastLine + 1 : (top ?? 0);
  // A comment of numbers above the first row is counted like any further down.
  const taken = sample.filter(
    ({ line, text }) => line >= start || (!parts.header && /^#\s*[-+.\d][-+.,;\de\s]*$/i.test(text)),
  );
  if (rows.length === 0 && !taken.some(({ text }) => text.includes('"'))) throw noRows(file, header);

  // Empty cells at the right are trailing delimiters, unless the header names them.
  const width = Math.max(widthsOf(rows).filled, header ? filledWidth(header) : 0, 1);
  const all = header ? [header, ...rows] : rows;
  let margin = 0;
  while (margin < width - 1 && all.length > 1 && all.every(({ cells }) => cells[margin] === '')) margin++;
  const firsts = rows.map(({ cells }) => cells[margin] ?? '');
  const worded = width > margin + 1 && areLabels(firsts, header?.cells);
  const numbered = 2 * firsts.filter((cell) => isNumber(cell)).length > firsts.length;
  let labels = margin + Number(!header && worded);
  const unnamed = (j: number): boolean =>
    (j === margin && header?.cells[j] === '') || INDEX_NAME.test(header?.cells[j] ?? '');
  while (labels < width - 1 && unnamed(labels)) labels++;

  const decimal = options.decimal ?? chooseDecimal(file, rows, delimiter);
  return {
    file,
    delimiter,
    decimal,
    header,
    width,
    margin,
    labels,
    worded,
    numbered,
    semicolons,
    isHashRow,
    taken,
    skip,
  };
}

export function noRows(file: TextFile, header?: TextRecord): Error {
  if (!header) return formatError(file.name, 'it holds no rows of data.');
  const reason = `it holds no rows of data below ${quote(header.cells.join(' '))}.`;
  return file.error(header.line, undefined, `${reason} If that is data, set ${ADVICE.header}.`);
}
