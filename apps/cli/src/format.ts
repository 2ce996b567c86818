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
function shown(count: number, most: number): (number | undefined)[] {
  const run = (from: number, length: number): number[] => Array.from({ length }, (_, k) => from + k);
  return count <= most ? run(0, count) : [...run(0, EDGE), undefined, ...run(count - EDGE, EDGE)];
}

/** A row-major matrix in aligned columns: whole if it is small, otherwise its corners. */
export function formatMatrix(a: DenseMatrix): string[] {
  const cols = shown(a.cols, MOST_COLS);
  const cells = shown(a.rows, MOST_ROWS).map((i) =>
    cols.map((j) => (i === undefined || j === undefined ? '...' : formatEntry(a, i * a.cols + j))),
  );
  const widths = cols.map((_, j) => Math.max(...cells.map((row) => row[j].length)));
  return cells.map((row) => row.map((cell, j) => `  ${cell.padStart(widths[j])}`).join(''));
}

/** Labels and their values, in two columns. */
export function formatFacts(facts: [label: string, value: string][]): string[] {
  const width = Math.max(...facts.map(([label]) => label.length));
  return facts.map(([label, value]) => `${label.padEnd(width)}  ${value}`);
}
