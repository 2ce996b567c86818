// An eigenvector or a pair of singular vectors is fixed only up to its sign, or for a complex one its phase.
import type { View } from '@tilewise/tiles';

/** Entries within this factor of the largest square count as equal to it, so that rounding does not pick among them. */
const TIE = 1 - 2 ** -26;

function leadingRow({ store: { data }, offset, rows, colStride, plane }: View, j: number): number {
  const first = offset + j * colStride;
  let most = 0;
  for (let at = first; at < first + rows; at++) {
    const square = data[at] * data[at] + (plane ? data[at + plane] * data[at + plane] : 0);
    if (square > most) most = square;
  }
  for (let at = first; at < first + rows; at++)
    if (data[at] * data[at] + (plane ? data[at + plane] * data[at + plane] : 0) >= TIE * most)
      return at - first;
  return 0;
}

/** Multiplies column j by re + i·im. */
function turn(
  { store: { data }, offset, rows, colStride, plane }: View,
  j: number,
  re: number,
  im: number,
): void {
  for (let at = offset + j * colStride, end = at + rows; at < end; at++) {
    const real = data[at];
    data[at] = plane ? re * real - im * data[at + plane] : 0 + re * real;
    if (plane) data[at + plane] = re * data[at + plane] + im * real;
  }
}

/** Makes the largest entry of each column real and positive: the first, if several tie. `partner` turns along. */
export function fixSigns(vectors: View, partner?: View): void {
  const { data } = vectors.store;
  for (let j = 0; j < vectors.cols && vectors.rows > 0; j++) {
    const at = vectors.index(leadingRow(vectors, j), j);
    const imaginary = vectors.plane ? data[at + vectors.plane] : 0;
    if (data[at] >= 0 && imaginary === 0) continue;
    const size = Math.sqrt(data[at] * data[at] + imaginary * imaginary);
    const [re, im] = vectors.plane ? [data[at] / size, -imaginary / size] : [-1, 0];
    turn(vectors, j, re, im);
    if (vectors.plane) data[at + vectors.plane] = 0;
    if (partner) turn(partner, j, re, im);
  }
}
