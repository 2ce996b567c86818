import { describe, expect, test } from 'vitest';
import { loadKernels } from '../src/index.js';
import { read, targets, tile } from './harness.js';

/** A row-major matrix of numbers in (−1, 1) where `keep` says, and zeros elsewhere. */
function matrix(rows, cols, complex, keep = () => true) {
  const plane = (shift) =>
    Float64Array.from({ length: rows * cols }, (_, k) =>
      keep(Math.floor(k / cols), k % cols) ? Math.sin(shift + k * k) : 0,
    );
  return { rows, cols, data: plane(1), imag: complex ? plane(2) : undefined };
}

const entry = ({ cols, data, imag }, i, j) => [data[i * cols + j], imag?.[i * cols + j] ?? 0];

/** Entry (i, j) of A·B, where `a` gives the entries of A. */
function productAt(a, b, i, j) {
  let [re, im] = [0, 0];
  for (let k = 0; k < b.rows; k++) {
    const [[p, q], [r, s]] = [a(i, k), entry(b, k, j)];
    [re, im] = [re + p * r - q * s, im + p * s + q * r];
  }
  return [re, im];
}

const SHAPES = [
  [2, 1],
  [7, 2],
  [19, 18],
  [30, 9],
  [45, 17],
  [52, 36],
];

describe.each(targets)('the chase kernels on $instructionSet', (target) => {
  const kernels = loadKernels(target);

  test.each(
    [false, true].flatMap((complex) => [
      [true, complex],
      [false, complex],
    ]),
  )('give B·P = Q·T within their tiles (Hermitian: %s, complex: %s)', (hermitian, complex) => {
    for (const [n, width] of SHAPES) {
      const b = matrix(n, n, complex, (i, j) => (hermitian ? i >= j : i <= j) && Math.abs(i - j) <= width);
      for (let i = 0; complex && i < (hermitian ? n : 1); i++) b.imag[i * n + i] = 0;
      const band = tile(b);
      const sides = (hermitian ? [0] : [0, 1]).map(() =>
        tile(matrix((n * (n - 1)) / 2, 1, complex), () => false),
      );
      for (let wave = 0; wave < n; wave += 3)
        kernels.run(hermitian ? 'chaseHermitian' : 'chaseGeneral', [...sides, band], {
          width,
          keep: true,
          wave,
          waves: 3,
        });
      const [q, p = q] = sides.map((stored) => {
        const x = tile(matrix(n, n, complex, () => false));
        for (let i = 0; i < n; i++) x.set(i, i, 1);
        kernels.run('unchase', [stored, x], { width });
        return read(x);
      });
      const found = read(band);
      const t = { rows: n, cols: n, data: new Float64Array(n * n) };
      for (let i = 0; i < n; i++) {
        t.data[i * n + i] = found.data[i * n + i];
        if (i === 0) continue;
        t.data[(i - 1) * n + i] = found.data[hermitian ? i * n + i - 1 : (i - 1) * n + i];
        if (hermitian) t.data[i * n + i - 1] = found.data[i * n + i - 1];
      }
      const whole = (i, j) => (hermitian && i < j ? [entry(b, j, i)[0], -entry(b, j, i)[1]] : entry(b, i, j));
      let worst = 0;
      for (let i = 0; i < n; i++) {
        for (let j = 0; j < n; j++) {
          const [left, right] = [productAt(whole, p, i, j), productAt((r, c) => entry(q, r, c), t, i, j)];
          worst = Math.max(worst, Math.hypot(left[0] - right[0], left[1] - right[1]));
        }
      }
      expect(worst / (n * Number.EPSILON), `${n}, ${width}`).toBeLessThan(5);
    }
  });

  test('refuse sweeps and tiles that do not fit', () => {
    const [band, stored] = [tile(matrix(6, 6, false)), tile(matrix(15, 1, false))];
    for (const args of [{ width: 0 }, { width: 6 }, { from: -1 }, { from: 3, count: 3 }, { count: 1.5 }]) {
      expect(() => kernels.run('chaseHermitian', [stored, band], args)).toThrow(/does not have/);
      expect(() => kernels.run('unchase', [stored, band], args)).toThrow(/does not have/);
    }
    expect(() => kernels.run('chaseHermitian', [stored, band], { wave: NaN })).toThrow(/waves/);
    expect(() => kernels.run('unchase', [stored.block(0, 0, 14, 1), band])).toThrow(/15 entries/);
    expect(() => kernels.run('unchase', [stored, tile(matrix(6, 2, true))])).toThrow(/complex column/);
  });
});
