import type { TextFile } from './text-file.js';

/** How many rows at the end are looked at: as many as pandas' `describe` gives. A power of two. */
const ROWS = 8;
/** Enough bytes of a row to hold any of the words below. */
const START_BYTES = 32;
const TOTALS = 'totals?|sum|summe|mean|average';
const STATISTICS =
  'all|overall|sub-?total|totale|totaal|suma|somme|gesamt(?:summe)?|insgesamt|avg|mittelwert|durchschnitt|' +
  'moyenne|media|promedio|median|s\\.?[de]\\.?|sem|st(?:an)?d(?:ard)?\\.? ?(?:dev(?:iation)?|err(?:or)?)?\\.?|' +
  'stdev|var(?:iance)?|min(?:imum)?|max(?:imum)?|count|n';
const TOTAL = new RegExp(`^(?:grand )?(?:${TOTALS})\\b`, 'i');
const BARE_TOTAL = new RegExp(`^(?:grand )?(?:${TOTALS}):?$`, 'i');
const STATISTIC = new RegExp(`^\\(?(?:${STATISTICS})\\)?:?$`, 'i');

export function isSummary(label: string): boolean {
  return TOTAL.test(label) || STATISTIC.test(label);
}

/** Remembers how the last few rows start, to point out totals and statistics below the data. */
export class LastRows {
  private count = 0;
  private readonly lines = new Float64Array(ROWS);
  private readonly labels = new Array<string>(ROWS).fill('');
  /** Where a row starts in the current block, or -1 once it has its label. */
  private readonly starts = new Int32Array(ROWS).fill(-1);

  add(line: number, label: string): void {
    this.labels[this.count % ROWS] = label;
    this.addAt(line, -1);
  }

  /** Adds a row without making a string. `leaveBlock` must follow. */
  addAt(line: number, start: number): void {
    const slot = this.count++ & (ROWS - 1);
    this.lines[slot] = line;
    this.starts[slot] = start;
  }

  leaveBlock(bytes: Buffer, delimiter: string): void {
    for (const [slot, start] of this.starts.entries()) {
      if (start < 0) continue;
      const [text] = bytes.toString('latin1', start, start + START_BYTES).split(/[\r\n]/);
      const cells = text.replaceAll('"', '').split(delimiter === ' ' ? /\s/ : delimiter);
      this.labels[slot] = cells.find((cell) => cell.trim() !== '')?.trim() ?? '';
    }
    this.starts.fill(-1);
  }

  report(file: TextFile): void {
    const found: number[] = [];
    for (let back = 1; back <= Math.min(ROWS, this.count); back++) {
      const slot = (this.count - back) % ROWS;
      // "Max" or "SD" above ordinary rows is a name.
      const atEnd = found.length === back - 1;
      if (atEnd ? isSummary(this.labels[slot]) : BARE_TOTAL.test(this.labels[slot]))
        found.unshift(this.lines[slot]);
    }
    if (found.length === 0) return;
    const [first, ...rest] = found;
    const more =
      rest.length === 0 ? '' : ` The same goes for ${rest.map((line) => `line ${line}`).join(', ')}.`;
    const advice = 'To leave it out, start it with # and a space.';
    file.notice('total', `line ${first} looks like a summary, and was read as data. ${advice}${more}`);
  }
}
