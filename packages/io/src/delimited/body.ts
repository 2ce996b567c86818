import { quote } from '../faults.js';
import { isAmbiguous, isMissing, isNumber, parseCell } from './cell.js';
import { hasNumber } from './dialect.js';
import { type Layout, noRows } from './layout.js';
import { ADVICE } from './options.js';
import { isSurelyText, RowScanner } from './plain-row.js';
import { filledWidth, isComment, splitAll, Splitter, type TextLine, type TextRecord } from './records.js';
import { RowStore } from './row-store.js';
import { MAX_ROW_BYTES } from './text-file.js';

/**
 * Hears of each cell that is missing or complex, and of the first text cell of each column in a batch. `j` counts
 * all the columns of the file, from 0. Of the record's cells, only that one is sure to be there.
 */
export type OddCell = (kind: 'missing' | 'text' | 'complex', record: TextRecord, j: number) => void;

const TOTAL = /^[\s",;]*(?:grand )?(?:totals?|sum|summe|mean|average)\b/i;

/**
 * Reads the rows of data in batches, without their first `labels` cells. A cell that is not a number is stored as
 * NaN. The public fields describe the current batch.
 */
export class Body {
  rows = 0;
  readonly real: RowStore;
  imag?: RowStore;
  /** The rows at which lines stop following one another, and their lines. */
  jumps: { rows: number[]; lines: number[] } = { rows: [], lines: [] };
  /** For each column, how many cells are text. */
  readonly textCells: Float64Array;
  /** The cells as written, for the columns given to `keep`. */
  readonly texts: ((string | undefined)[] | undefined)[];
  /** The rows in earlier batches. */
  earlier = 0;
  /** The most rows that this batch may have. */
  private limit = Infinity;
  /** The first row of the next batch. */
  private pending?: TextRecord;
  /** How many of the layout's lines have been read. */
  private replayed = 0;
  private nextLine = 0;
  /** Where the next row goes in the block. */
  private index = 0;
  /** A blank line since the last row. */
  private blank?: number;
  /** How the last row starts. */
  private lastRow = '';
  private readonly scanner: RowScanner;
  /** Stands for a row that the scanner has read. */
  private readonly scanned: TextRecord;
  private readonly splitter: Splitter;
  private readonly parts = new Float64Array(2);

  constructor(
    private readonly layout: Layout,
    private readonly labels: number,
    private readonly odd: OddCell,
  ) {
    const { file, delimiter, decimal = '.', width } = layout;
    this.scanner = new RowScanner(delimiter.charCodeAt(0), labels, width);
    this.scanner.point = decimal.charCodeAt(0);
    this.scanned = { line: 0, lastLine: 0, cells: new Array<string>(width).fill(''), quoted: [] };
    this.textCells = new Float64Array(width);
    this.texts = Array.from({ length: width }, () => undefined);
    this.real = new RowStore(file.name, width - labels);
    this.splitter = new Splitter(delimiter);
  }

  /** Has the cells of column `j` collected in `texts`. */
  keep(j: number): void {
    this.scanner.kept[j] = 1;
    this.texts[j] = [];
  }

  /** Reads a batch of 1 to `limit` rows, once the stores have been drained. Returns whether it is the last. */
  async read(limit = Infinity): Promise<boolean> {
    const { file, taken, header } = this.layout;
    this.startBatch(limit);
    while (!this.pending && this.replayed < taken.length) this.readLine(taken[this.replayed++]);
    while (!this.pending && (await file.lines.load())) this.readBlock();
    if (this.pending) return false;
    if (this.splitter.open) throw this.unclosed(this.splitter.open);
    if (this.rows === 0) throw noRows(file, header);
    if (TOTAL.test(this.lastRow)) {
      file.notice(
        'total',
        `line ${this.nextLine - 1} looks like a summary, and was read as data. To leave it out, start it with #.`,
      );
    }
    return true;
  }

  private startBatch(limit: number): void {
    const { pending, texts } = this;
    this.limit = limit;
    if (!pending) return;
    this.earlier += this.rows;
    this.rows = this.index = 0;
    this.imag = this.pending = undefined;
    this.jumps = { rows: [], lines: [] };
    this.textCells.fill(0);
    for (const [j, kept] of texts.entries()) if (kept) texts[j] = [];
    this.readRecord(pending);
  }

  private readBlock(): void {
    const { file, margin } = this.layout;
    const { lines } = file;
    const { bytes } = lines;
    const { scanner } = this;
    let [plainStart, plainRows] = [0, -1];
    while (lines.start < bytes.length && !this.pending) {
      const plain = margin === 0 && !this.splitter.open && this.rows < this.limit;
      const end = plain ? scanner.scan(bytes, lines.start, this.real.block, this.index) : -1;
      if (end >= 0) {
        if (scanner.spansLength > 0) this.readSpans();
        this.endRow(lines.line);
        plainStart = lines.start;
        plainRows = this.rows;
        lines.advance(end);
      } else {
        this.readLine(file.take());
        this.checkPadding();
      }
    }
    if (plainRows === this.rows) this.lastRow = bytes.toString('latin1', plainStart, plainStart + 20);
    this.checkPadding();
  }

  private checkPadding(): void {
    const { file, width, skip } = this.layout;
    const rows = this.earlier + this.rows;
    file.checkPadding(rows, rows * width, skip);
  }

  /** Reads the cells that the scanner has left. */
  private readSpans(): void {
    const { spans, spansLength, kept } = this.scanner;
    const { textCells, scanned } = this;
    const { file } = this.layout;
    for (let k = 0; k < spansLength; k += 3) {
      const j = spans[k];
      if (textCells[j] > 0 && kept[j] === 0 && isSurelyText(file.lines.bytes, spans[k + 1], spans[k + 2])) {
        textCells[j]++;
        this.real.block[this.index + j - this.labels] = NaN;
      } else {
        scanned.line = scanned.lastLine = file.lines.line;
        scanned.cells[j] = file.decode(spans[k + 1], spans[k + 2]).trim();
        this.readCell(scanned, j);
      }
    }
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
    else if (this.rows === this.limit) this.pending = record;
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
    const { file, width, margin } = this.layout;
    const { line, cells } = record;
    for (let j = 0; j < margin; j++) {
      if (cells[j] !== '')
        throw file.error(line, j + 1, `${quote(cells[j])} is in a column that was empty until here.`);
    }
    for (let j = margin; j < width; j++) this.readCell(record, j);
    this.lastRow = cells[margin];
    this.endRow(line);
  }

  private readCell(record: TextRecord, j: number): void {
    const { parts, labels, layout } = this;
    const cell = record.cells[j];
    this.texts[j]?.push(isMissing(cell) || /^[-+]?nan$/i.test(cell) ? undefined : cell);
    if (j < labels) return;
    const kind = parseCell(cell, layout.decimal ?? '.', parts);
    const index = this.index + j - labels;
    this.real.block[index] = kind === 'missing' || kind === 'text' ? NaN : parts[0];
    if (kind === 'real' || (kind === 'text' && this.textCells[j]++ > 0)) return;
    if (kind === 'complex')
      (this.imag ??= new RowStore(layout.file.name, layout.width - labels)).block[index] = parts[1];
    if (kind === 'grouped') this.readGrouped(record, j);
    else this.odd(kind, record, j);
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
    if (line !== this.nextLine || this.rows === 0) {
      this.jumps.rows.push(this.rows);
      this.jumps.lines.push(line);
      if (this.blank)
        this.layout.file.notice('blank', `blank rows were left out, the first at line ${this.blank}.`);
    }
    this.nextLine = line + 1;
    this.rows++;
    this.index += this.layout.width - this.labels;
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
