/* Tells rows that start with a label from rows that start with a spoilt number, and from comments. */
import { isNumber, isText, resemblesNumber } from './cell.js';
import { hasNumber } from './dialect.js';
import { shapeOf } from './header.js';
import { splitAll, startsLikeLabel, type TextLine, type TextRecord } from './records.js';
import { isSummary } from './summary.js';

const DATE = /^\d{1,4}([-/.])\d\d?\1\d{1,4}(?:[T ]|$)|^\d\d?:\d\d(?::|$)|^\d{4}[-/]\d\d$|^\d\d?[-/]\d{4}$/;
/** Such as `3M`, `2020-Q1`, `1 Jan 2020`, `10-19` or `65+`. */
const CODE = /^\d+(?:[-_]?\p{L}|[ -]\p{L}+[ -]\d|[-–]\d+$|\+$)/u;

/** Whether the first cells of the rows are labels. `names` is the header. */
export function areLabels(cells: readonly string[], names: readonly string[] = []): boolean {
  if (!cells.every(isText)) return false;
  if (cells.some((cell) => !resemblesNumber(cell)) || cells.every((cell) => names.includes(cell)))
    return true;
  // 5kg and 6kg are measurements.
  const endings = new Set(cells.map((cell) => cell.replace(/^\d+/, '')));
  if (endings.size === 1 && /^\p{L}+$/u.test([...endings][0])) return false;
  return cells.every((cell) => DATE.test(cell) || CODE.test(cell));
}

/**
 * A test for lines such as `#1001,2,3`, which are rows if the first column is text and the rest fits the other
 * rows. `records` is the sample without any line that starts with #.
 */
export function hashRowTest(records: readonly TextRecord[], delimiter: string): (line: TextLine) => boolean {
  const start = records.findIndex(hasNumber);
  const names = records[(start < 0 ? records.length : start) - 1];
  const shape = start < 0 ? undefined : shapeOf(records.filter(hasNumber));
  const width = shape?.width ?? names?.cells.length;
  if (shape?.numeric[0]) return () => false;
  return (line) => {
    if (!startsLikeLabel(line.text) || (start >= 0 && line.line < names?.line)) return false;
    const [record] = splitAll([{ ...line, row: true }], delimiter);
    if (!record || record.cells.length !== width || isSummary(record.cells[0].slice(1))) return false;
    const { cells } = record;
    if (!shape && line.line < records[0].line) return false;
    return (
      cells.some((cell) => isNumber(cell)) && !cells.some((cell, j) => shape?.numeric[j] && isText(cell))
    );
  };
}
