import type { DenseMatrix } from '@tilewise/tiles';

const MOST_ROWS = 20;
const MOST_COLS = 10;
/** Rows or columns shown at each end of an outline. */
const EDGE = 3;
const DIGITS = 8;

export function isSmall({ rows, cols }: DenseMatrix): boolean {
  return rows <= MOST_ROWS && cols <= MOST_COLS;
}

export function formatNumber(value: number, digits = DIGITS): string {
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  return size !== 0 && (size < 1e-4 || size >= 1e8) ? rounded.toExponential() : String(rounded);
}

function formatEntry({ data, imag }: DenseMatrix, k: number): string {
  const real = formatNumber(data[k]);
  return imag ? `${real}${imag[k] < 0 ? '-' : '+'}${formatNumber(Math.abs(imag[k]))}i` : real;
}

/** The indices to show, with `undefined` where some are left out. */
export function shown(count: number, most: number): (number | undefined)[] {
  const run = (from: number, length: number): number[] => Array.from({ length }, (_, k) => from + k);
  return count <= most ? run(0, count) : [...run(0, EDGE), undefined, ...run(count - EDGE, EDGE)];
}

/** A row-major matrix in aligned columns: whole if it is small, otherwise its corners. */
export function formatMatrix(a: DenseMatrix): string[] {
  const cols = shown(a.cols, MOST_COLS);
  const cells = shown(a.rows, MOST_ROWS).map((i) =>
    cols.map((j) => (i === undefined || j === undefined ? '...' : formatEntry(a, i * a.cols + j))),
  );
  return formatColumns(cells);
}

/** Indented columns, of which the first `names` are aligned left and the rest right. */
export function formatColumns(raw: string[][], names = 0): string[] {
  // Escaped first, so that the columns still line up and a line feed in a name cannot start a row.
  const cells = raw.map((row) => row.map(printable));
  const widths = (cells[0] ?? []).map((_, j) => Math.max(...cells.map((row) => row[j].length)));
  const pad = (cell: string, j: number): string => `  ${cell[j < names ? 'padEnd' : 'padStart'](widths[j])}`;
  return cells.map((row) => row.map(pad).join('').trimEnd());
}

/** Spells as JSON escapes the characters that would steer a terminal or reorder a line. */
export function printable(text: string): string {
  const escape = (mark: string): string => `\\u${mark.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return text.replace(/[\p{Cc}\p{Bidi_Control}\p{Zl}\p{Zp}]/gu, escape);
}

/** Labels and their values, in two columns. */
export function formatFacts(facts: [label: string, value: string][]): string[] {
  const width = Math.max(...facts.map(([label]) => label.length));
  return facts.map(([label, value]) => `${label.padEnd(width)}  ${value}`);
}
