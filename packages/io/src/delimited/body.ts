import { quote } from '../faults.js';
import { isMissing, isNumber, isText, markOf, parseCell, twoReadings } from './cell.js';
import { bareRow, hasNumber, noticePoint } from './dialect.js';
import { type Layout, noRows } from './layout.js';
import { type Notation, NOTATIONS, readNotation } from './notation.js';
import { ADVICE } from './options.js';
import { isSurelyText, NO_POINT, RowScanner } from './plain-row.js';
import { filledWidth, isComment, splitAll, Splitter, type TextLine, type TextRecord } from './records.js';
import { RowStore } from './row-store.js';
import { LastRows } from './summary.js';
import { MAX_ROW_BYTES } from './text-file.js';

/**
 * Hears of each cell that is missing or complex, and of the first text cell of each column in a batch. `j` counts
 * all the columns of the file, from 0. Of the record's cells, only that one is sure to be there.
 */
export type OddCell = (kind: 'missing' | 'text' | 'complex', record: TextRecord, j: number) => void;

/** How many lines of one sort there were, and the first. */
class Tally {
  count = 0;
  first = 0;

  add(line: number, count = 1): void {
    if (this.count === 0) this.first = line;
    this.count += count;
  }
}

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
  /** Blank rows since the last row, and between rows. */
  private readonly trailing = new Tally();
  private readonly blanks = new Tally();
  /** Comments that look like rows. */
  private readonly comments = new Tally();
  private readonly lastRows = new LastRows();
  /** Whether any number has had a point or a comma. Until then, the first to have one settles the decimal mark. */
  private marked: boolean;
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
    const { file, delimiter, decimal, width } = layout;
    this.scanner = new RowScanner(delimiter.charCodeAt(0), labels, width);
    this.marked = decimal !== undefined;
    this.scanner.point = decimal?.charCodeAt(0) ?? NO_POINT;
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
    this.reportLeftOut();
    this.lastRows.report(file);
    return true;
  }

  private reportLeftOut(): void {
    const { blanks, comments } = this;
    const { file } = this.layout;
    if (blanks.count > 0)
      file.notice(
        'blank',
        `blank rows were left out: ${blanks.count} in all, the first at line ${blanks.first}.`,
      );
    if (comments.count === 0) return;
    const reason = `line ${comments.first} looks like a row, but starts with # and was left out as a comment`;
    file.notice('comment', `${reason}${comments.count > 1 ? `: ${comments.count} such lines in all` : ''}.`);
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
    const { file, delimiter, margin, semicolons } = this.layout;
    const { lines } = file;
    const { bytes } = lines;
    const { scanner } = this;
    while (lines.start < bytes.length && !this.pending) {
      const plain = margin === 0 && !semicolons && !this.splitter.open && this.rows < this.limit;
      const end = plain ? scanner.scan(bytes, lines.start, this.real.block, this.index) : -1;
      if (end >= 0) {
        if (scanner.spansLength > 0) this.readSpans();
        this.lastRows.addAt(lines.line, lines.start);
        this.endRow(lines.line);
        lines.advance(end);
      } else {
        this.readLine(semicolons ? bareRow(file.take()) : file.take());
        this.checkPadding();
      }
    }
    this.lastRows.leaveBlock(bytes, delimiter);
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
    if (!splitter.open && (line.row || isComment(line))) {
      if (!line.row && !layout.isHashRow(line)) return this.readComment(line);
      const advice = 'To make it a comment, put a space after the #.';
      layout.file.notice(
        'hash',
        `line ${line.line} starts with #, but fits the other rows and was read as data. ${advice}`,
      );
    }
    const record = splitter.split(line);
    if (splitter.open && splitter.held.length > MAX_ROW_BYTES) throw this.unclosed(splitter.open);
    if (splitter.open && splitter.open.cells.length > layout.width) throw this.ragged(splitter.open);
    if (!record) return;
    if (record.broken) throw this.unclosed(record);
    const filled = filledWidth(record);
    if (filled === 0 && !(layout.width === 1 && record.quoted[0])) {
      // With one column, or with its delimiters, a blank row may be a row of missing values.
      if (this.rows > 0 && (layout.width === 1 || record.cells.length > 1)) this.trailing.add(record.line);
    } else if (filled > layout.width || record.cells.length < layout.width) throw this.ragged(record);
    else if (this.rows === this.limit) this.pending = record;
    else this.readRecord(record);
  }

  private readComment({ text, line }: TextLine): void {
    const { delimiter, width } = this.layout;
    if (!/\d/.test(text)) return;
    const [record] = splitAll([{ text: text.replace(/^[\s#]+/, ''), line }], delimiter);
    if (record?.cells.length === width && hasNumber(record)) this.comments.add(line);
  }

  /** Whether the row is a note below the data, which a spreadsheet has padded with empty cells. */
  private isNote(record: TextRecord): boolean {
    const { width, margin, numbered } = this.layout;
    const first = record.cells[margin];
    if (!numbered || width === margin + 1 || filledWidth(record) > margin + 1 || !isText(first)) return false;
    return this.trailing.count > 0 || /^\p{L}+ ?: /u.test(first);
  }

  private readRecord(record: TextRecord): void {
    const { file, width, margin } = this.layout;
    const { line, cells } = record;
    for (let j = 0; j < margin; j++) {
      if (cells[j] !== '')
        throw file.error(line, j + 1, `${quote(cells[j])} is in a column that was empty until here.`);
    }
    if (this.isNote(record))
      throw file.error(
        line,
        undefined,
        `${quote(cells[margin])} is not a row of data. If it is a note, start it with #.`,
      );
    for (let j = margin; j < width; j++) this.readCell(record, j);
    this.lastRows.add(line, cells.find((cell) => cell !== '') ?? '');
    this.endRow(line);
  }

  private readCell(record: TextRecord, j: number): void {
    const { parts, labels, layout } = this;
    const cell = record.cells[j];
    this.texts[j]?.push(isMissing(cell) || /^[-+]?nan$/i.test(cell) ? undefined : cell);
    if (j < labels) return;
    if (!this.marked) this.settleDecimal(record, j);
    const kind = parseCell(cell, layout.decimal ?? '.', parts);
    const index = this.index + j - labels;
    this.real.block[index] = kind === 'missing' || kind === 'text' ? NaN : parts[0];
    if (kind === 'real' || (kind === 'text' && this.textCells[j]++ > 0)) return;
    if (kind === 'complex')
      (this.imag ??= new RowStore(layout.file.name, layout.width - labels)).block[index] = parts[1];
    if (kind === 'complex' || kind === 'missing' || kind === 'text') return this.odd(kind, record, j);
    this.checkThousands(record, j);
    if (kind !== 'grouped') this.noticeNotation(kind, record, j);
  }

  /** Takes the decimal mark from this cell, if it is the first number to have one. */
  private settleDecimal({ line, cells }: TextRecord, j: number): void {
    const { layout } = this;
    const mark = markOf(cells[j]);
    // A stray in a column of text says nothing of the numbers.
    if (!mark || 2 * this.textCells[j] > this.rows) return;
    if (!twoReadings(cells[j])) layout.decimal = mark;
    else if (layout.delimiter !== ',' && cells[j].includes('.') && line > (layout.taken.at(-1)?.line ?? 0))
      noticePoint(layout.file, line, cells[j]);
    this.marked = true;
    this.scanner.point = (layout.decimal ?? '.').charCodeAt(0);
  }

  private noticeNotation(notation: Notation, { line, cells }: TextRecord, j: number): void {
    const { file } = this.layout;
    // Each currency gets a notice, so that a mixture shows.
    const topic = `${notation} ${readNotation(cells[j])?.currency ?? ''}`;
    if (file.hasNotice(topic)) return;
    const example = `line ${line}, column ${j + 1}: ${quote(cells[j])} was read as ${this.parts[0]}`;
    file.notice(topic, `${example}. ${NOTATIONS[notation]}.`);
  }

  private checkThousands({ line, cells }: TextRecord, j: number): void {
    const { file, decimal } = this.layout;
    const cell = cells[j];
    const readings = cell.includes(decimal === ',' ? '.' : ',') ? twoReadings(cell) : undefined;
    if (!readings) return;
    const { whole, fraction } = readings;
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
      if (this.trailing.count > 0) this.blanks.add(this.trailing.first, this.trailing.count);
      this.trailing.count = 0;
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
    else if (width === 1 && isNumber(cells.join(delimiter), ','))
      advice = `If it is one number, set ${ADVICE.decimal} to ",".`;
    else if (cells.length > width && delimiter === ',') advice = 'A cell with a comma in it needs quotes.';
    const reason = `split at ${parted}, the row has ${count} where the others have ${width}.`;
    return file.error(line, Math.min(cells.length, width) + 1, `${reason} ${advice}`);
  }
}
