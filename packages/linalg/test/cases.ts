import { info } from '../src/index.js';

/** The back ends that load here. `.ci/run` fails if the native one is not among them. */
export const backends = info()
  .backends.filter(({ problem }) => !problem)
  .map(({ name }) => name);

/** Every back end, real and complex. */
export const settings = backends.flatMap((backend) => [false, true].map((complex) => ({ backend, complex })));

/** A copy of `a` in which every entry that `pick(i, j)` chooses is `value`. */
export function overwritten(a, pick, value) {
  const change = (plane) => plane.map((old, k) => (pick(Math.floor(k / a.cols), k % a.cols) ? value : old));
  return { rows: a.rows, cols: a.cols, data: change(a.data), ...(a.imag && { imag: change(a.imag) }) };
}
