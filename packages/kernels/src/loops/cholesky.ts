import type { View } from '@tilewise/tiles';

/** A = L·Lᴴ, row by row. Returns 0, or the pivot from 1 that is not positive. */
export function cholesky(a: View): number {
  const { rows, rowStride, colStride, plane, offset } = a;
  const data = a.store.data;
  for (let i = 0; i < rows; i++) {
    const row = offset + i * rowStride;
    for (let j = 0; j <= i; j++) {
      const at = row + j * colStride;
      let other = offset + j * rowStride;
      let real = data[at];
      let imaginary = plane ? data[at + plane] : 0;
      for (let k = 0, own = row; k < j; k++, own += colStride, other += colStride) {
        real -= data[own] * data[other];
        if (!plane) continue;
        real -= data[own + plane] * data[other + plane];
        imaginary -= data[own + plane] * data[other] - data[own] * data[other + plane];
      }
      // Written this way round so that NaN fails too.
      if (j === i && !(real > 0)) return i + 1;
      data[at] = j === i ? Math.sqrt(real) : real / data[other];
      if (plane) data[at + plane] = j === i ? 0 : imaginary / data[other];
    }
  }
  return 0;
}
