/** Fills out text whose rows stop or start at the diagonal, so that it can be read as any other matrix is. */
import { requireMemory, TilewiseError } from '@tilewise/tiles';
import { ByteSource } from '../bytes/source.js';
import { asciiCompatible } from '../text/encoding.js';
import { Lines } from '../text/lines.js';
import { isMissing, isNumber, isText } from './cell.js';
import type { TextOptions } from './options.js';
import { splitAll, type TextRecord } from './records.js';
import { MAX_ROW_BYTES } from './text-file.js';

export type Triangle = 'lower' | 'upper';

/** Holds the first rows of an upper triangle of order 15,000, with every digit. */
const HEAD_BYTES = 2 ** 20;
const HEAD_LINES = 256;
/** The rows that must each differ from the last by one cell. A title or a header with numbers may come first. */
const [STEPS, FALSE_STARTS] = [3, 2];
/** What holding a line costs besides its text. */
const LINE_BYTES = 256;

/** Where the rows of a triangle start, and the width of the first. */
interface Staircase {
  delimiter: string;
  line: number;
  width: number;
}

function widthOf({ cells }: TextRecord): number {
  return cells.findLastIndex((cell) => !isMissing(cell)) + 1;
}

function rowAt(text: string, line: number, delimiter: string): TextRecord | undefined {
  const [record] = splitAll([{ text, line }], delimiter);
  return record?.cells.some((cell) => isNumber(cell)) ? record : undefined;
}

function findStaircase(head: string, triangle: Triangle, options: TextOptions): Staircase | undefined {
  const { skip = 0 } = options;
  const lines = head.split(/\r\n?|\n/, skip + HEAD_LINES).slice(skip);
  for (const delimiter of options.delimiter ?? '\t;|, ') {
    const rows: TextRecord[] = [];
    for (let k = 0; k < lines.length && rows.length < FALSE_STARTS + STEPS; k++) {
      const row = rowAt(lines[k], skip + k + 1, delimiter);
      if (row) rows.push(row);
    }
    // Empty cells at the end of a row are in the upper triangle, so they do not make the row short.
    const step = (row: TextRecord, last: TextRecord): number =>
      triangle === 'lower' ? widthOf(row) - widthOf(last) : last.cells.length - row.cells.length;
    // Splitting at blanks would lose the empty cells between other delimiters.
    const misread = ({ line, cells }: TextRecord): boolean =>
      cells.slice(1).some(isText) ||
      (delimiter === ' ' && !options.delimiter && /[\t;|]|,(?!\d)/.test(lines[line - skip - 1]));
    for (let k = 0; k <= FALSE_STARTS && k + 1 < rows.length; k++) {
      const run = rows.slice(k, k + STEPS);
      if (run.some(misread) || !run.slice(1).every((row, i) => step(row, run[i]) === 1)) continue;
      // A row of a lower triangle starts with the diagonal entry, after at most a label and an empty margin.
      if (triangle === 'lower' && run[0].cells.slice(1, widthOf(run[0]) - 1).some((cell) => isNumber(cell)))
        continue;
      return { delimiter, line: run[0].line, width: widthOf(run[0]) };
    }
  }
  return undefined;
}

/** Every line, as bytes, since the order of a lower triangle is not known before its end. */
async function allLines(source: ByteSource): Promise<Buffer[]> {
  const lines = new Lines(source, MAX_ROW_BYTES);
  const all: Buffer[] = [];
  while (await lines.load()) {
    requireMemory(lines.before + LINE_BYTES * all.length, `${source.name}: the text of a triangle`);
    while (lines.start < lines.bytes.length) {
      if (all.length === HEAD_BYTES)
        throw lines.error(`a triangle may have ${all.length} lines.`, undefined, 'TOO_LARGE');
      const { start } = lines;
      lines.advance(start);
      all.push(lines.bytes.subarray(start, lines.start));
    }
  }
  return all;
}

async function* filled(source: ByteSource, triangle: Triangle, stairs: Staircase): AsyncGenerator<Buffer> {
  const { delimiter, width } = stairs;
  const lines = await allLines(source);
  const textAt = (k: number): string => lines[k].toString().replace(/[\r\n]+$/, '');
  const row = (k: number): TextRecord | undefined =>
    k + 1 < stairs.line ? undefined : rowAt(textAt(k), k + 1, delimiter);
  const order = lines.reduce((count, _, k) => count + Number(row(k) !== undefined), 0);
  const labels = Math.max(0, triangle === 'lower' ? width - 1 : width - order);
  for (let [k, i] = [0, 0]; k < lines.length; k++) {
    const record = row(k);
    if (!record) {
      yield Buffer.from(`${textAt(k)}\n`);
      continue;
    }
    const [found, needed] = [widthOf(record), triangle === 'lower' ? width + i : width - i];
    if (found < needed || (triangle === 'upper' && found > needed)) {
      const reason = `row ${i + 1} of the ${triangle} triangle needs ${Math.max(needed, 0)} cells, and has ${found}.`;
      throw new TilewiseError('FORMAT', `${source.name}: line ${k + 1}: ${reason}`, { line: k + 1 });
    }
    const cells = record.cells
      .slice(0, found)
      .map((cell, j) => (record.quoted[j] ? `"${cell.replaceAll('"', '""')}"` : cell));
    const zeros = Array<string>(triangle === 'upper' ? i : Math.max(0, labels + order - found)).fill('0');
    const at = triangle === 'upper' ? labels : found;
    yield Buffer.from(`${[...cells.slice(0, at), ...zeros, ...cells.slice(at)].join(delimiter)}\n`);
    i++;
  }
}

/** The same lines with zeros for the cells that short rows leave out, and the options to read them with. */
export async function withFullRows(
  raw: ByteSource,
  triangle: Triangle,
  options: TextOptions,
): Promise<[ByteSource, TextOptions]> {
  if (triangle !== 'lower' && triangle !== 'upper') {
    throw new TilewiseError('OPTION', 'The triangle option must be "lower" or "upper".');
  }
  const source = await asciiCompatible(raw, options.encoding);
  const head = await source.peek(HEAD_BYTES);
  const end =
    head.length < HEAD_BYTES ? head.length : Math.max(head.lastIndexOf('\n'), head.lastIndexOf('\r'), 0);
  const stairs = findStaircase(head.toString('utf8', 0, end), triangle, options);
  const decoded = { ...options, encoding: undefined };
  if (!stairs) return [source, decoded];
  return [
    new ByteSource(source.name, filled(source, triangle, stairs)),
    { ...decoded, delimiter: stairs.delimiter },
  ];
}
