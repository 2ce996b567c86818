/*
 * Splits lines into cells as RFC 4180 does. A CSV library would make a string of every cell, which is several
 * times too slow, so `body.ts` parses plain rows in place and hands only the others to this, a line at a time.
 */
import { startsWithError } from './cell.js';

export interface TextLine {
  text: string;
  /** From 1. */
  line: number;
  /** Set if it is a row although it starts with #. */
  row?: boolean;
}

/** One row of the file. It spans several lines where a quoted cell does. */
export interface TextRecord {
  line: number;
  lastLine: number;
  /** Trimmed, and without their quotes. */
  cells: string[];
  quoted: boolean[];
  /** Set if a quote ran on over lines and did not end with a cell, so that rows may have been swallowed. */
  broken?: boolean;
}

const NUMBER_THEN_COMMENT = /^[-+\d.,e]+(?=[ \t]+#(?:\s|$))/i;

export function isComment({ text, row }: TextLine): boolean {
  const start = text.trimStart();
  return start[0] === '#' && !row && !startsWithError(start);
}

/** Whether the line starts with a # that may be part of a label, as in `#1001`. */
export function startsLikeLabel(text: string): boolean {
  return /^\s*#[\p{L}\d]/u.test(text);
}

/** The number of cells up to the last that is not empty. */
export function filledWidth({ cells }: TextRecord): number {
  let width = cells.length;
  while (width > 0 && cells[width - 1] === '') width--;
  return width;
}

export class Splitter {
  /** The record whose last cell has an open quote. */
  open?: TextRecord;
  /** What that cell holds so far. */
  held = '';

  constructor(private readonly delimiter: string) {}

  /** The record that this line completes, if it does. */
  split({ text, line }: TextLine): TextRecord | undefined {
    const spaced = this.delimiter === ' ';
    const record = this.open ?? { line, lastLine: line, cells: [], quoted: [] };
    record.lastLine = line;
    for (let at = 0; at <= text.length; at++) {
      const continued = this.open !== undefined;
      if (!continued) {
        while (text[at] === ' ' || (text[at] === '\t' && this.delimiter !== '\t')) at++;
        if (spaced && (at === text.length || (at > 0 && /^#\s?$/.test(text.slice(at, at + 2))))) break;
      }
      const quoted = continued || text[at] === '"';
      if (quoted) {
        at = this.readQuoted(text, continued ? at : at + 1);
        this.open = at < 0 ? record : undefined;
        if (at < 0) return undefined;
      }
      const end = this.cellEnd(text, at);
      const bare = text.slice(at, end).trim();
      const beforeComment = bare.includes('#') ? NUMBER_THEN_COMMENT.exec(bare)?.[0] : undefined;
      if (continued && bare !== '') record.broken = true;
      // The quotes stay on a cell such as "1"2, so that it cannot pass for a number.
      record.cells.push(
        quoted ? (bare ? `"${this.held}"${bare}` : this.held.trim()) : (beforeComment ?? bare),
      );
      record.quoted.push(quoted);
      this.held = '';
      if (beforeComment) break;
      at = end;
    }
    return record;
  }

  /** Adds to `held` up to the closing quote, and returns the place after that, or -1 if the line ends first. */
  private readQuoted(text: string, at: number): number {
    for (let end = text.indexOf('"', at); end >= 0; end = text.indexOf('"', at)) {
      this.held += text.slice(at, end);
      if (text[end + 1] !== '"') return end + 1;
      this.held += '"';
      at = end + 2;
    }
    this.held += `${text.slice(at)}\n`;
    return -1;
  }

  private cellEnd(text: string, at: number): number {
    const other = this.delimiter === ' ' ? '\t' : this.delimiter;
    while (at < text.length && text[at] !== this.delimiter && text[at] !== other) at++;
    return at;
  }
}

/** The complete records among `lines`, without comments and blank rows. */
export function splitAll(lines: readonly TextLine[], delimiter: string): TextRecord[] {
  const splitter = new Splitter(delimiter);
  return lines.flatMap((line) => {
    const record = !splitter.open && isComment(line) ? undefined : splitter.split(line);
    return record && filledWidth(record) > 0 ? [record] : [];
  });
}

/** The commonest number of cells, and the greatest of those that tie. */
export function usualWidth(records: readonly TextRecord[]): number {
  const counts = new Map<number, number>();
  for (const { cells } of records) counts.set(cells.length, (counts.get(cells.length) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0]?.[0] ?? 0;
}
