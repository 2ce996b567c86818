import { isUtf8 } from 'node:buffer';
import { type ErrorCode, TilewiseError } from '@tilewise/tiles';
import type { ByteSource } from '../bytes/source.js';
import { quote } from '../faults.js';
import { headText } from '../text/encoding.js';
import { CR, LF, Lines } from '../text/lines.js';
import { ADVICE } from './options.js';
import { isComment, startsLikeLabel, type TextLine } from './records.js';

export const MAX_ROW_BYTES = 2 ** 22;
const SAMPLE = { bytes: 2 ** 16, fewestRows: 4, mostRows: 500, mostHashLines: 2 ** 16 };
const SPARE_BYTES = 2 ** 24;
const BYTES_PER_CELL = 4096;
const SPARE_LINES = 2 ** 18;
const LINES_PER_ROW = 64;

/** How much of the start of a file is searched for control characters. */
const HEAD_BYTES = 1024;
const CONTROL = /[^\P{Cc}\s\u0080-\u009f]/gu;

/** Delimited text has no signature, so anything may be it that is not plainly binary. */
export function isDelimited(head: Buffer): boolean {
  const text = headText(head).replace('\x1a', '');
  const firstLine = text.search(/[\r\n]/);
  // Colour codes, or one stray below the first line, are a flaw in text, which `refuseControls` names.
  const strays = [...text.matchAll(CONTROL)].filter(([character]) => character !== '\x1b');
  const flawed = strays.length === 1 && firstLine > 0 && strays[0].index > firstLine;
  // With a spoilt banner, the entries of a Matrix Market file would pass for three columns.
  return (strays.length === 0 || flawed) && !/^\s*%+\s*matrix\s*market/im.test(text);
}

export async function refuseControls(source: ByteSource): Promise<void> {
  const text = headText(await source.peek(HEAD_BYTES)).replace('\x1a', '');
  const at = text.search(CONTROL);
  if (at < 0) return;
  const line = text.slice(0, at).split(/\r\n?|\n/).length;
  const advice = text[at] === '\x1b' ? 'Save the text without colour codes.' : 'Remove it.';
  const reason = `it holds the control character ${quote(text[at])}. ${advice}`;
  throw new TilewiseError('FORMAT', `${source.name}: line ${line}: ${reason}`, { line });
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

  hasNotice(topic: string): boolean {
    return this.said.has(topic);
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
    let [rows, bytes, hashLines, hashBytes] = [0, 0, 0, 0];
    while (rows < SAMPLE.fewestRows || (rows < SAMPLE.mostRows && bytes < SAMPLE.bytes)) {
      if (hashLines === SAMPLE.mostHashLines || !(await lines.load())) break;
      const next = this.take();
      sample.push(next);
      if (/[^\s,;]/.test(next.text) && !isComment(next)) [rows, bytes] = [rows + 1, bytes + next.text.length];
      // These may turn out to be rows, so they must not run into the limit on padding.
      else if (startsLikeLabel(next.text) && rows > 0) {
        [hashLines, hashBytes] = [hashLines + 1, hashBytes + next.text.length];
        if (hashBytes > SPARE_BYTES / 2) break;
      }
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
