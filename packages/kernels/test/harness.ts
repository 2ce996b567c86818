// What the conformance suite shares: every back end and instruction set, and tiles surrounded by NaN.
import { View } from '@tilewise/tiles';
import { backends } from '../src/index.js';

/** A back end or an instruction set that must load, and is then the only one tested. */
const only = process.env.TILEWISE_TEST_TARGET;

export const targets = backends()
  .flatMap(({ name, instructionSets }) =>
    instructionSets.map((instructionSet) => ({ backend: name, instructionSet })),
  )
  .filter((target) => !only || Object.values(target).includes(only));

if (targets.length === 0)
  throw new Error(`${only ?? 'A back end'} did not load: ${JSON.stringify(backends())}`);

/** Sizes round the edges of every microkernel, leaf and cache block. */
export const SIZES = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 17, 23, 24, 25, 49, 97, 128, 129, 201];

/** A column-major copy of a row-major matrix. It ends with its array, and has NaN between its columns. */
export function tile({ rows, cols, data, imag }, keep = () => true) {
  const stride = rows + 3;
  const span = Math.max(1, stride * cols - 3);
  const store = { data: new Float64Array(1 + span * (imag ? 2 : 1)).fill(NaN) };
  const view = new View(store, 1, rows, cols, 1, stride, imag ? span : 0);
  for (let i = 0; i < rows; i++) {
    for (let j = 0; j < cols; j++) {
      if (!keep(i, j)) continue;
      view.set(i, j, data[i * cols + j]);
      if (imag) store.data[view.index(i, j) + span] = imag[i * cols + j];
    }
  }
  return view;
}

/** The entries that `keep` names as a row-major matrix. Throws if any other entry of the array is not NaN. */
export function read(view, keep = () => true) {
  const { rows, cols, plane } = view;
  const rest = view.store.data.slice();
  const planes = (plane ? [0, plane] : [0]).map((shift) => {
    const data = new Float64Array(rows * cols);
    for (let i = 0; i < rows; i++) {
      for (let j = 0; j < cols; j++) {
        if (!keep(i, j)) continue;
        data[i * cols + j] = rest[view.index(i, j) + shift];
        rest[view.index(i, j) + shift] = NaN;
      }
    }
    return data;
  });
  if (!rest.every(Number.isNaN)) throw new Error('The kernel wrote outside its part of the tile.');
  return { rows, cols, data: planes[0], ...(plane && { imag: planes[1] }) };
}

export const isLower = (i, j) => i >= j;
export const isUpper = (i, j) => i <= j;

export const masked = (matrix, keep) => read(tile(matrix, keep), keep);

/** alpha a + beta b. */
export function sum(alpha, a, beta, b) {
  const mix = (x, y) => x.map((value, k) => alpha * value + beta * y[k]);
  return { ...a, data: mix(a.data, b.data), ...(a.imag && { imag: mix(a.imag, b.imag) }) };
}
