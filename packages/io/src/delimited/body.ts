import { quote } from '../faults.js';
import { isAmbiguous, isNumber, parseCell } from './cell.js';
import { hasNumber } from './dialect.js';
import { type Layout, noRows } from './layout.js';
import { ADVICE } from './options.js';
import { type RowForm, scanPlainRow } from './plain-row.js';
import { filledWidth, isComment, splitAll, Splitter, type TextLine, type TextRecord } from './records.js';
import { RowStore } from './row-store.js';
import { MAX_ROW_BYTES } from './text-file.js';

/** Hears of each cell that is not a real number. `j` counts all the columns of the file, from 0. */
export type OddCell = (kind: 'missing' | 'text' | 'complex', record: TextRecord, j: number) => void;

const TOTAL = /^[\s",;]*(?:grand )?(?:totals?|sum|summe|mean|average)\b/i;

/** Reads the rows of data, without their first `labels` cells. A cell that is not a number is stored as NaN. */
export class Body {
  rows = 0;
  readonly real: RowStore;
  imag?: RowStore;
  /** The rows at which lines stop following one another, and their lines. */
  readonly jumps: { rows: number[]; lines: number[] } = { rows: [], lines: [] };
  private nextLine = 0;
  /** Where the next row goes in the block. */
  private index = 0;
  /** A blank line since the last row. */
  private blank?: number;
  /** How the last row starts. */
  private lastRow = '';
  private readonly form: RowForm;
  private readonly splitter: Splitter;
  private readonly parts = new Float64Array(2);

  constructor(
    private readonly layout: Layout,
    labels: number,
    private readonly odd: OddCell,
  ) {
    const { file, delimiter, decimal = '.', width } = layout;
    // Between commas, a decimal comma can only stand in quotes. Only whole numbers are then plain.
    const point = decimal === delimiter ? -1 : decimal.charCodeAt(0);
    this.form = { delimiter: delimiter.charCodeAt(0), point, labels, numbers: width - labels };
    this.real = new RowStore(file.name, width - labels);
    this.splitter = new Splitter(delimiter);
  }

  async read(): Promise<void> {
    const { file, taken, header } = this.layout;
    for (const line of taken) this.readLine(line);
    while (await file.lines.load()) this.readBlock();
    if (this.splitter.open) throw this.unclosed(this.splitter.open);
    if (this.rows === 0) throw noRows(file, header);
    if (TOTAL.test(this.lastRow)) {
      file.notice(
        'total',
        `line ${this.nextLine - 1} looks like a summary, and was read as data. To leave it out, start it with #.`,
      );
    }
  }

  private readBlock(): void {
    const { file, width, margin, skip } = this.layout;
    const { lines } = file;
    const { bytes } = lines;
    let [plainStart, plainRows] = [0, -1];
    while (lines.start < bytes.length) {
      const plain = margin === 0 && !this.splitter.open;
      const end = plain ? scanPlainRow(bytes, lines.start, this.form, this.real.block, this.index) : -1;
      if (end >= 0) {
        this.endRow(lines.line);
        plainStart = lines.start;
        plainRows = this.rows;
        lines.advance(end);
      } else {
        this.readLine(file.take());
        file.checkPadding(this.rows, this.rows * width, skip);
      }
    }
    if (plainRows === this.rows) this.lastRow = bytes.toString('latin1', plainStart, plainStart + 20);
    file.checkPadding(this.rows, this.rows * width, skip);
  }

  private readLine(line: TextLine): void {
    const { splitter, layout } = this;
    if (!splitter.open && isComment(line.text)) return this.readComment(line);
    const record = splitter.split(line);
    if (splitter.open && splitter.held.length > MAX_ROW_BYTES) throw this.unclosed(splitter.open);
    if (splitter.open && splitter.open.cells.length > layout.width) throw this.ragged(splitter.open);
    if (!record) return;
    if (record.broken) throw this.unclosed(record);
    const filled = filledWidth(record);
    if (filled === 0 && !(layout.width === 1 && record.quoted[0])) {
      // With one column, or with its delimiters, a blank row may be a row of missing values.
      if (this.rows > 0 && (layout.width === 1 || record.cells.length > 1)) this.blank ??= record.line;
    } else if (filled > layout.width || record.cells.length < layout.width) throw this.ragged(record);
    else this.readRecord(record);
  }

  private readComment({ text, line }: TextLine): void {
    const { file, delimiter, width } = this.layout;
    if (!/\d/.test(text)) return;
    const [record] = splitAll([{ text: text.replace(/^[\s#]+/, ''), line }], delimiter);
    if (record?.cells.length !== width || !hasNumber(record)) return;
    file.notice('comment', `line ${line} looks like a row, but starts with # and was left out as a comment.`);
  }

  private readRecord(record: TextRecord): void {
    const { file, decimal, width, margin } = this.layout;
    const { parts, form } = this;
    const { line, cells } = record;
    for (let j = 0; j < margin; j++) {
      if (cells[j] !== '')
        throw file.error(line, j + 1, `${quote(cells[j])} is in a column that was empty until here.`);
    }
    for (let j = form.labels; j < width; j++) {
      const kind = parseCell(cells[j], decimal ?? '.', parts);
      const index = this.index + j - form.labels;
      this.real.block[index] = kind === 'missing' || kind === 'text' ? NaN : parts[0];
      if (kind === 'complex') (this.imag ??= new RowStore(file.name, form.numbers)).block[index] = parts[1];
      if (kind === 'grouped') this.readGrouped(record, j);
      else if (kind !== 'real') this.odd(kind, record, j);
    }
    this.lastRow = cells[margin];
    this.endRow(line);
  }

  private readGrouped({ line, cells }: TextRecord, j: number): void {
    const { file, decimal } = this.layout;
    const cell = cells[j];
    if (!isAmbiguous(cell)) return;
    const [whole, fraction] = [cell.replace(/[.,]/, ''), cell.replace(',', '.')];
    if (!decimal) {
      const advice = `Set ${ADVICE.decimal} to "," for the first, or to "." for the second.`;
      throw file.error(line, j + 1, `${quote(cell)} may mean ${fraction} or ${whole}. ${advice}`);
    }
    file.notice(
      'thousands',
      `line ${line}, column ${j + 1}: ${quote(cell)} was read as ${whole}, since the decimal mark is "${decimal}".`,
    );
  }

  private endRow(line: number): void {
    if (line !== this.nextLine) {
      this.jumps.rows.push(this.rows);
      this.jumps.lines.push(line);
      if (this.blank)
        this.layout.file.notice('blank', `blank rows were left out, the first at line ${this.blank}.`);
    }
    this.nextLine = line + 1;
    this.rows++;
    this.index += this.form.numbers;
    if (this.index < this.real.block.length) return;
    this.real.shelve(this.rows);
    this.imag?.shelve(this.rows);
    this.index = 0;
  }

  private unclosed({ line }: TextRecord): Error {
    return this.layout.file.error(
      line,
      undefined,
      'a quote opens in this row, and does not close at the end of a cell.',
    );
  }

  private ragged({ line, cells }: TextRecord): Error {
    const { file, width, delimiter } = this.layout;
    const count = `${cells.length} ${cells.length === 1 ? 'cell' : 'cells'}`;
    const parted = delimiter === ' ' ? 'blanks' : delimiter === '\t' ? 'tabs' : `"${delimiter}"`;
    let advice = `If that is the wrong mark, set ${ADVICE.delimiter}.`;
    if (this.rows === 0) advice += ` If the line is not data, set ${ADVICE.skip}.`;
    else if (cells.length < width && !cells.some((cell) => isNumber(cell)))
      advice = 'If it is a note, start it with #.';
    else if (cells.length > width && delimiter === ',') advice = 'A cell with a comma in it needs quotes.';
    const reason = `split at ${parted}, the row has ${count} where the others have ${width}.`;
    return file.error(line, Math.min(cells.length, width) + 1, `${reason} ${advice}`);
  }
}
