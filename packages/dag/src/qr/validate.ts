import { isIndex, show, TilewiseError } from '../error.js';
import { checkShape, type Elimination, type EliminationList } from './list.js';

const ENTRY_KEYS = ['row', 'pivot', 'col', 'ts'];
const COUNTING = 'Entries and tile positions count from 0.';

/** Checks a list that may have come from a file, and returns an equivalent one with each pivot above its row. */
export function normalised(list: EliminationList): EliminationList {
  checkHeader(list);
  checkRules(list);
  const { rows, cols } = list;
  // The thesis's lemma on reverse eliminations. Both rows leave an elimination at the same time, so they can
  // exchange roles from there on, later columns included, and nothing is delayed.
  const place = Array.from({ length: rows }, (_, row) => row);
  const eliminations = list.eliminations.map(({ row, pivot, col, ts }): Elimination => {
    if (place[row] < place[pivot]) [place[row], place[pivot]] = [place[pivot], place[row]];
    const entry = { row: place[row], pivot: place[pivot], col };
    return ts ? { ...entry, ts } : entry;
  });
  return { version: 1, rows, cols, eliminations };
}

function checkHeader(list: EliminationList): void {
  if (typeof list !== 'object' || list === null || !Array.isArray(list.eliminations)) {
    refuse('An elimination list must be an object { version: 1, rows, cols, eliminations: [...] }.');
  }
  if (list.version !== 1) refuse(`An elimination list must have version 1; received ${show(list.version)}.`);
  if (!isIndex(list.rows, Infinity) || !isIndex(list.cols, Infinity)) {
    const size = `${show(list.rows)} x ${show(list.cols)}`;
    refuse(`An elimination list must give rows and cols as whole numbers of tiles; received ${size}.`);
  }
  checkShape(list.rows, list.cols);
}

function checkRules({ rows, cols, eliminations }: EliminationList): void {
  // A row's zeros grow from the left, so their number is all the state that the rules need.
  const zeros = new Int32Array(rows);
  for (let index = 0; index < eliminations.length; index++) {
    const entry = eliminations[index];
    const fault = formFault(entry);
    if (fault) refuse(`Elimination ${index} ${fault}. ${COUNTING}`);
    const broken = brokenRule(entry, rows, cols, zeros);
    if (broken) {
      const name = `Elimination ${index} (row ${entry.row}, pivot ${entry.pivot}, col ${entry.col})`;
      refuse(`${name} breaks the rule "${broken[0]}": ${broken[1]}. ${COUNTING}`);
    }
    zeros[entry.row]++;
  }
  const row = zeros.findIndex((count, i) => count < Math.min(i, cols));
  if (row >= 0) {
    refuse(
      `The elimination list breaks the rule "each tile once": no entry zeroes tile (${row}, ${zeros[row]}). ${COUNTING}`,
    );
  }
}

function formFault(entry: Elimination): string | undefined {
  if (typeof entry !== 'object' || entry === null || Array.isArray(entry)) {
    return 'must be an object { row, pivot, col }';
  }
  for (const key in entry) if (!ENTRY_KEYS.includes(key)) return `has the unknown key ${show(key)}`;
  for (const key of ['row', 'pivot', 'col'] as const) {
    if (!Number.isInteger(entry[key])) return `needs a whole number as ${key}; received ${show(entry[key])}`;
  }
  if (entry.ts === undefined || typeof entry.ts === 'boolean') return undefined;
  return `needs true or false as ts; received ${show(entry.ts)}`;
}

function brokenRule(
  { row, pivot, col }: Elimination,
  rows: number,
  cols: number,
  zeros: Int32Array,
): [rule: string, reason: string] | undefined {
  if (!isIndex(row, rows) || !isIndex(pivot, rows) || !isIndex(col, cols)) {
    return ['inside the matrix', `there are ${rows} x ${cols} tiles`];
  }
  if (row <= col) return ['below the diagonal', `tile (${row}, ${col}) is part of R`];
  if (pivot < col) return ['below the diagonal', `the pivot, tile (${pivot}, ${col}), lies above it`];
  if (row === pivot) return ['two rows', 'a row cannot be its own pivot'];
  if (zeros[row] > col) return ['each tile once', `tile (${row}, ${col}) is already zero`];
  const late = zeros[row] < col ? row : pivot;
  if (zeros[late] < col) return ['rows ready', `tile (${late}, ${zeros[late]}) must be zeroed first`];
  if (zeros[pivot] > col) return ['live pivot', `the pivot, tile (${pivot}, ${col}), is already zero`];
  return undefined;
}

function refuse(message: string): never {
  throw new TilewiseError('OPTION', message);
}
