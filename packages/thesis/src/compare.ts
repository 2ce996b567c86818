import type { Rows, Value } from './table.js';

export interface Printed {
  columns: string[];
  /** Null where the thesis gives no number. */
  rows: Record<string, (Value | null)[]>;
  /** What a cell must be instead of its printed value. */
  corrections?: { row: string; column: string; value: Value; why: string }[];
  /** The cells that another way of breaking ties moves, and how far. */
  ties?: { rows: string[]; columns: string[]; within: number };
}

/** `known` is a listed correction, and `tie` a list schedule that moves with the order of equal tasks. */
export type Status = 'same' | 'known' | 'tie' | 'unexplained';

export interface Cell {
  row: string;
  column: string;
  /** Null where the thesis gives no number. */
  printed: Value | null;
  computed: Value | null;
  status: Status;
  /** The reason, unless the two are the same. */
  why?: string;
}

function mark(cell: Omit<Cell, 'status'>, { corrections, ties }: Printed): Pick<Cell, 'status' | 'why'> {
  const { row, column, printed, computed } = cell;
  const correction = corrections?.find((entry) => entry.row === row && entry.column === column);
  if (correction) {
    // A correction excuses one value only. To agree with a misprint is a failure too.
    if (computed === correction.value) return { status: 'known', why: correction.why };
    return { status: 'unexplained', why: `should be ${correction.value}` };
  }
  if (computed !== null && computed === printed) return { status: 'same' };
  const movable = ties?.rows.includes(row) && ties.columns.includes(column) ? ties.within : 0;
  if (
    typeof printed === 'number' &&
    typeof computed === 'number' &&
    Math.abs(computed - printed) <= movable
  ) {
    return { status: 'tie', why: 'depends on which task of equal priority goes first' };
  }
  return { status: 'unexplained', why: 'no known reason' };
}

/** Marks every cell that either side has. */
export function compare(table: Printed, rows: Rows): Cell[] {
  return Object.keys({ ...table.rows, ...rows }).flatMap((row) => {
    const [printed = [], computed = []] = [table.rows[row], rows[row]];
    return Array.from({ length: Math.max(printed.length, computed.length) }, (_, k) => {
      const column = table.columns[k] ?? String(k + 1);
      const cell = { row, column, printed: printed[k] ?? null, computed: computed[k] ?? null };
      return { ...cell, ...mark(cell, table) };
    });
  });
}
