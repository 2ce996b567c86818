import type { View } from '@tilewise/tiles';

/** The rows of column j that lie in the band are `firstRow <= i < endRow`. */
export const firstRow = (view: View, j: number): number => Math.max(0, j - view.lastDiagonal);
export const endRow = (view: View, j: number): number => Math.min(view.rows, j - view.firstDiagonal + 1);

/** Whether the band holds every entry. */
export const isFull = (view: View): boolean =>
  view.firstDiagonal <= 1 - view.rows && view.lastDiagonal >= view.cols - 1;
