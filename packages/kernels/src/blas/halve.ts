/** Where a recursion cuts `n`: near the middle, at a whole number of microkernel blocks where it can. */
export function halve(n: number): number {
  const unit = n > 48 ? 24 : n > 8 ? 8 : 1;
  return unit * Math.max(1, Math.round(n / (2 * unit)));
}
