import { isUtf8 } from 'node:buffer';
import { type ErrorCode, TilewiseError } from '@tilewise/tiles';
import type { ByteSource } from '../bytes/source.js';
import { headText } from '../text/encoding.js';
import { CR, LF, Lines } from '../text/lines.js';
import { ADVICE } from './options.js';
import { isComment, type TextLine } from './records.js';

export const MAX_ROW_BYTES = 2 ** 22;
const SAMPLE = { bytes: 2 ** 16, fewestRows: 4, mostRows: 500, mostLines: 2 ** 16 };
const SPARE_BYTES = 2 ** 24;
const BYTES_PER_CELL = 4096;
const SPARE_LINES = 2 ** 18;
const LINES_PER_ROW = 64;

/** Delimited text has no signature, so anything without control characters may be it. */
export function isDelimited(head: Buffer): boolean {
  const text = headText(head);
  // With a spoilt banner, the entries of a Matrix Market file would pass for three columns.
  return (
    !/[^\P{Cc}\s\u0080-\u009f]/u.test(text.replace('\x1a', '')) && !/^\s*%+\s*matrix\s*market/im.test(text)
  );
}

/** The lines of a delimited file, and what there is to say about them. */
export class TextFile {
  readonly name: string;
  readonly lines: Lines;
  private readonly said = new Map<string, string>();
  private given = 0;
  private readonly codePage = new TextDecoder('windows-1252');

  constructor(source: ByteSource) {
    this.name = source.name;
    this.lines = new Lines(source, MAX_ROW_BYTES);
  }

  get notices(): string[] {
    return [...this.said.values()];
  }

  /** The notices that are new since the last call. */
  takeNotices(): string[] {
    const fresh = this.notices.slice(this.given);
    this.given = this.said.size;
    return fresh;
  }

  /** Keeps the first notice on each topic. */
  notice(topic: string, text: string): void {
    if (!this.said.has(topic)) this.said.set(topic, `${this.name}: ${text}`);
  }

  /** `col` counts cells, from 1. */
  error(line: number, col: number | undefined, reason: string, code: ErrorCode = 'FORMAT'): TilewiseError {
    const place = col === undefined ? `line ${line}` : `line ${line}, column ${col}`;
    return new TilewiseError(code, `${this.name}: ${place}: ${reason}`, col ? { line, col } : { line });
  }

  /** Takes the current line, which must have been loaded. */
  take(): TextLine {
    const { bytes, start, line } = this.lines;
    let end = start;
    while (bytes[end] !== LF && bytes[end] !== CR) end++;
    const text = this.decode(start, end);
    this.lines.advance(end);
    // DOS ends a file with Ctrl-Z.
    return { text: text === '\x1a' ? '' : text, line };
  }

  /** Part of the current line as text. */
  decode(start: number, end: number): string {
    const { bytes, line } = this.lines;
    const text = bytes.toString('utf8', start, end);
    if (!text.includes('\ufffd') || isUtf8(bytes.subarray(start, end))) return text;
    // A few names are too little for a detector to tell code pages apart, and no number depends on the choice.
    const advice = `If names look wrong, set ${ADVICE.encoding}.`;
    this.notice('encoding', `line ${line} is not UTF-8, and was read as Windows-1252. ${advice}`);
    // Without `stream`, some versions of Node decode this code page as Latin-1.
    return this.codePage.decode(bytes.subarray(start, end), { stream: true });
  }

  /** Takes the lines after the first `skip` that the layout is judged by. They do not depend on chunk sizes. */
  async sample(skip: number): Promise<TextLine[]> {
    const { lines } = this;
    while (lines.line <= skip && (await lines.load())) {
      while (lines.line <= skip && lines.start < lines.bytes.length) lines.advance(lines.start);
      this.checkPadding(0, 0, skip);
    }
    const sample: TextLine[] = [];
    let [rows, bytes] = [0, 0];
    while (rows < SAMPLE.fewestRows || (rows < SAMPLE.mostRows && bytes < SAMPLE.bytes)) {
      if (sample.length === SAMPLE.mostLines || !(await lines.load())) break;
      const next = this.take();
      sample.push(next);
      if (/[^\s,;]/.test(next.text) && !isComment(next.text))
        [rows, bytes] = [rows + 1, bytes + next.text.length];
      this.checkPadding(rows, bytes, skip);
    }
    return sample;
  }

  /** Refuses text that grows without giving rows, as a gzip bomb or an endless pipe of comments does. */
  checkPadding(rows: number, cells: number, skip: number): void {
    const { line, before, start } = this.lines;
    const [lines, bytes] = [SPARE_LINES + LINES_PER_ROW * rows + skip, SPARE_BYTES + BYTES_PER_CELL * cells];
    if (line <= lines && before + start <= bytes) return;
    const reason = `${before + start} bytes of text have given only ${rows} rows`;
    throw this.error(
      line,
      undefined,
      `${reason}, for which ${lines} lines and ${bytes} bytes are allowed.`,
      'TOO_LARGE',
    );
  }
}
