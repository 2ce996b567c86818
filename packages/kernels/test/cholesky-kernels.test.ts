import * as plain from '@tilewise/testing';
import { describe, expect, it } from 'vitest';
import { loadKernels } from '../src/index.js';
import { isLower, isUpper, masked, read, SIZES, sum, targets, tile } from './harness.js';

const { adjoint, maxDifference, product, random } = plain;
const op = (a, flag) => (flag ? adjoint(a) : a);
const cases = targets.flatMap((target) => [false, true].map((complex) => ({ ...target, complex })));
const both = [false, true];

/** Random, with a real diagonal that dominates, so that either triangle is well conditioned. */
function dominant(n, complex) {
  const a = random({ rows: n, cols: n, seed: n, complex });
  for (let k = 0; k < n; k++) {
    a.data[k * (n + 1)] = 2 + n;
    if (complex) a.imag[k * (n + 1)] = 0;
  }
  return a;
}

describe.each(cases)('kernels on $instructionSet, complex: $complex', ({ complex, ...target }) => {
  const { run } = loadKernels(target);
  const some = (rows, cols, seed = 1) => random({ rows, cols, seed, complex });
  const close = (a, b, terms) => expect(maxDifference(a, b)).toBeLessThanOrEqual(30 * terms * 2 ** -53);

  it('gemm multiplies with either operand adjoint, and never reads a target that it overwrites', () => {
    for (const adjointA of both) {
      for (const adjointB of both) {
        const [a, b, c] = [some(26, 33), some(33, 19, 2), some(26, 19, 3)];
        const [inputs, added, fresh] = [
          [tile(op(a, adjointA)), tile(op(b, adjointB))],
          tile(c),
          tile(c, () => false),
        ];
        run('gemm', [...inputs, added], { alpha: -1, adjointA, adjointB });
        run('gemm', [...inputs, fresh], { adjointA, adjointB, overwrite: true });
        close(read(added), sum(-1, product(a, b), 1, c), 33);
        close(read(fresh), product(a, b), 33);
      }
    }
  });

  it.each(SIZES)('syrk updates only the lower triangle, order %i', (n) => {
    for (const flag of both) {
      const [a, c] = [some(n, 21), dominant(n, complex)];
      const out = tile(c, isLower);
      run('syrk', [tile(op(a, flag)), out], { alpha: -1, adjoint: flag });
      close(read(out, isLower), masked(sum(-1, product(a, adjoint(a)), 1, c), isLower), 21 + n);
    }
  });

  it.each(SIZES)('trmm multiplies and trsm solves on either side, order %i', (n) => {
    for (const [triangle, keep] of Object.entries({ lower: isLower, upper: isUpper })) {
      for (const side of ['left', 'right']) {
        for (const flag of both) {
          const whole = dominant(n, complex);
          const t = op(masked(whole, keep), flag);
          const x = side === 'left' ? some(n, 27) : some(27, n);
          const b = side === 'left' ? product(t, x) : product(x, t);
          const [multiplied, solved] = [tile(x), tile(b)];
          run('trmm', [tile(whole, keep), multiplied], { side, triangle, adjoint: flag, alpha: -1 });
          run('trsm', [tile(whole, keep), solved], { side, triangle, adjoint: flag, alpha: -1 });
          close(read(multiplied), plain.scaled(b, -1), n * (n + 2));
          close(read(solved), plain.scaled(x, -1), n);
        }
      }
    }
  });

  it.each(SIZES)('potrf, trtri and lauum give the factor and the inverse, order %i', (n) => {
    const a = plain.positiveDefinite({ order: n, condition: 2e7, seed: 4, complex });
    const out = tile(a, isLower);
    expect(run('potrf', [out])).toBe(0);
    const l = read(out, isLower);
    expect(plain.choleskyRatio(a, l)).toBeLessThan(30);
    expect(run('trtri', [out])).toBe(0);
    const inverted = read(out, isLower);
    expect(plain.inverseRatio(l, inverted)).toBeLessThan(30);
    run('lauum', [out]);
    close(
      read(out, isLower),
      masked(product(adjoint(inverted), inverted), isLower),
      n * plain.norm1(inverted) ** 2,
    );
  });

  it.each([1, 16, 17, 60, 97])('potrf and trtri name pivot %i when it fails', (pivot) => {
    const a = dominant(97, complex);
    a.data[(pivot - 1) * 98] = 0;
    expect(run('potrf', [tile(a, isLower)])).toBe(pivot);
    expect(run('trtri', [tile(a, isLower)])).toBe(pivot);
  });

  it('refuses tiles that do not fit', () => {
    const outside = tile(some(4, 4));
    outside.cols = 5;
    expect(() => run('copy', [tile(some(4, 5)), outside])).toThrow('outside its array');
    expect(() =>
      run(
        'gemm',
        [some(2, 3), some(2, 3), some(2, 3)].map((a) => tile(a)),
      ),
    ).toThrow('Cannot multiply');
    expect(() => run('potrf', [tile(some(2, 3))])).toThrow('square');
    expect(() => run('potrf', [])).toThrow('takes 1 tiles');
    expect(() => run('sytrf', [])).toThrow('no kernel');
  });
});
