import { checkChoice } from '../error.js';
import { checkDomain, type Elimination, type EliminationList } from './list.js';
import { normalised } from './validate.js';

/** One factorization kernel. Its updates follow from it. */
export type QrStep =
  | { readonly kernel: 'geqrt'; readonly row: number; readonly col: number }
  | {
      readonly kernel: 'tsqrt' | 'ttqrt';
      readonly row: number;
      readonly pivot: number;
      readonly col: number;
    };

export interface QrStepOptions {
  /** 'tt', the default, makes every tile a triangle first. 'ts' zeroes a tile as a square unless it has been a pivot. */
  kernels?: 'tt' | 'ts';
  /** Takes 'ts' inside domains of this height. A list that was made with `domain` already says so itself. */
  domain?: number;
}

/** The kernels that carry out a list. For each column: its GEQRTs from the top, then its eliminations in order. */
export function qrSteps(list: EliminationList, { kernels = 'tt', domain = 1 }: QrStepOptions = {}): QrStep[] {
  checkChoice('kernels', kernels, ['tt', 'ts']);
  checkDomain(domain);
  const { rows, cols, eliminations } = normalised(list);
  const columns = Array.from({ length: Math.min(rows, cols) }, (): Elimination[] => []);
  for (const entry of eliminations) columns[entry.col].push(entry);

  const steps: QrStep[] = [];
  columns.forEach((column, col) => {
    const domainOf = (row: number): number => Math.floor((row - col) / domain);
    const triangle = new Uint8Array(rows);
    triangle[col] = 1;
    for (const { row, pivot, ts } of column) {
      triangle[pivot] = 1;
      if (!ts && kernels === 'tt' && domainOf(row) !== domainOf(pivot)) triangle[row] = 1;
    }
    for (let row = col; row < rows; row++) if (triangle[row]) steps.push({ kernel: 'geqrt', row, col });
    for (const { row, pivot } of column)
      steps.push({ kernel: triangle[row] ? 'ttqrt' : 'tsqrt', row, pivot, col });
  });
  return steps;
}
