import type { ByteSource } from '../bytes/source.js';
import { formatError, quote } from '../faults.js';
import { asciiCompatible } from '../text/encoding.js';
import { type Decimal, isNumber, isText, resemblesNumber } from './cell.js';
import { chooseDecimal, chooseDelimiter } from './dialect.js';
import { findHeader, type Parts, widthsOf } from './header.js';
import { ADVICE, type TextOptions } from './options.js';
import { filledWidth, isComment, splitAll, type TextLine, type TextRecord } from './records.js';
import { TextFile } from './text-file.js';

/** What the start of a file says about the whole. */
export interface Layout {
  file: TextFile;
  delimiter: string;
  /** Undefined if nothing has settled it. A point is then taken as decimal. */
  decimal?: Decimal;
  header?: TextRecord;
  width: number;
  /** How many columns at the left are empty and unnamed. */
  margin: number;
  /** How many columns at the left, the margin included, hold no data: the rest of them are row labels. */
  labels: number;
  /** Whether the first column after the margin is words throughout the sample. */
  worded: boolean;
  /** The lines of data that have been taken from the file already. */
  taken: TextLine[];
  skip: number;
}

/** The names in the comment just above the data, where `numpy.savetxt` puts them. */
function commentedHeader(sample: TextLine[], first: TextRecord, delimiter: string): TextRecord | undefined {
  const above = sample.find(({ line }) => line === first.line - 1);
  if (!above || !isComment(above.text)) return undefined;
  const [names] = splitAll([{ ...above, text: above.text.replace(/^\s*#+/, '') }], delimiter);
  const fits = names?.cells.length === first.cells.length;
  // Octave describes a matrix in comments such as "columns: 2".
  return fits && names.cells.every((cell) => cell === '' || (isText(cell) && !cell.endsWith(':')))
    ? names
    : undefined;
}

export async function readLayout(source: ByteSource, options: TextOptions): Promise<Layout> {
  const { encoding, skip = 0 } = options;
  const file = new TextFile(await asciiCompatible(source, encoding));
  const sample = await file.sample(skip);
  const declared = /^"?sep=([\t ,:;|])"?[,;\t]*$/i.exec(sample[0]?.text ?? '')?.[1];
  if (declared) sample.shift();
  const delimiter = options.delimiter ?? declared ?? chooseDelimiter(file, sample, options);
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
  if (records.length > 0 && records[0].line < top) {
    const title = quote(records[0].cells.join(' ').trim());
    file.notice('title', `the text above line ${top}, starting ${title}, was left out as a title.`);
  }
  const taken = sample.filter(({ line }) => line >= (parts.header ? parts.header.lastLine + 1 : (top ?? 0)));
  if (rows.length === 0 && !taken.some(({ text }) => text.includes('"'))) throw noRows(file, header);

  // Empty cells at the right are trailing delimiters, unless the header names them.
  const width = Math.max(widthsOf(rows).filled, header ? filledWidth(header) : 0, 1);
  const all = header ? [header, ...rows] : rows;
  let margin = 0;
  while (margin < width - 1 && all.length > 1 && all.every(({ cells }) => cells[margin] === '')) margin++;
  const firsts = rows.map(({ cells }) => cells[margin] ?? '');
  const worded = width > margin + 1 && firsts.every((cell) => isText(cell) && !resemblesNumber(cell));
  let labels = margin + Number(!header && worded);
  const unnamed = (j: number): boolean =>
    (j === margin && header?.cells[j] === '') || /^Unnamed: 0(?:\.\d+)?$/.test(header?.cells[j] ?? '');
  while (labels < width - 1 && unnamed(labels)) labels++;

  const decimal = options.decimal ?? chooseDecimal(file, rows, delimiter);
  return { file, delimiter, decimal, header, width, margin, labels, worded, taken, skip };
}

export function noRows(file: TextFile, header?: TextRecord): Error {
  if (!header) return formatError(file.name, 'it holds no rows of data.');
  const reason = `it holds no rows of data below ${quote(header.cells.join(' '))}.`;
  return file.error(header.line, undefined, `${reason} If that is data, set ${ADVICE.header}.`);
}
