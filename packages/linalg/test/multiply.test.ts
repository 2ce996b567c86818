import { fromRows, maxDifference, product, random, sameBits } from '@tilewise/testing';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { info, multiply, multiplySync } from '../src/index.js';

const backends = info()
  .backends.filter(({ problem }) => !problem)
  .map(({ name }) => name);

function integers(rows, cols, seed, complex) {
  const { data, imag } = random({ rows, cols, seed, complex });
  const round = (plane) => plane?.map((value) => Math.round(9 * value));
  return { rows, cols, data: round(data), imag: round(imag) };
}

const side = fc.oneof(fc.constantFrom(0, 1, 2, 3, 7, 13, 16, 31, 37, 61), fc.integer({ min: 1, max: 70 }));
const shape = fc.oneof(
  fc.tuple(side, side, side),
  side.map((n) => [n, n, n]),
);

describe.each(backends)('on %s', (backend) => {
  it.each([0, 1, 2, 3, 4])('multiplies integers exactly at %i levels', async (strassen) => {
    const how = fc.record({
      layout: fc.constantFrom('shared', 'private', 'low-memory', undefined),
      threads: fc.constantFrom(1, 2, 3),
      tile: fc.constantFrom(8, 19, undefined),
    });
    const property = fc.asyncProperty(
      shape,
      how,
      fc.boolean(),
      fc.boolean(),
      async ([m, k, n], options, first, second) => {
        const [a, b] = [integers(m, k, 1, first), integers(k, n, 2, second)];
        const c = await multiply(a, b, { ...options, backend, strassen });
        expect([c.rows, c.cols, !!c.imag]).toEqual([m, n, first || second]);
        expect(maxDifference(c, product(a, b))).toBe(0);
      },
    );
    await fc.assert(property, { seed: strassen, numRuns: strassen < 4 ? 30 : 10 });
  });

  it('recurses on 5 x 7 times 7 x 3 when told to, and says so', () => {
    const [a, b] = [integers(5, 7, 1), integers(7, 3, 2)];
    let report;
    const c = multiplySync(a, b, { backend, strassen: 2, onReport: (given) => (report = given) });
    expect(maxDifference(c, product(a, b))).toBe(0);
    expect(report).toMatchObject({ method: 'strassen', strassen: { levels: 2 } });
  });

  it('gives the same bits on any number of threads', async () => {
    const a = random({ rows: 150, cols: 150 });
    const once = multiplySync(a, a, { backend, tile: 20, strassen: 2 });
    for (const threads of [2, 8])
      expect(sameBits(await multiply(a, a, { backend, tile: 20, strassen: 2, threads }), once)).toBe(true);
  });

  it.each([NaN, Infinity])('lets %d spread along its own row only', async (value) => {
    const [a, b] = [integers(21, 21, 1), integers(21, 21, 2)];
    a.data[3 * 21 + 20] = value;
    const warnings = [];
    const c = await multiply(a, b, { backend, strassen: 2, onWarning: (message) => warnings.push(message) });
    expect(c.data.map((entry) => entry + 0)).toEqual(product(a, b).data);
    expect(warnings).toEqual([expect.stringContaining('classical')]);
  });
});

it('does not let the sums overflow where the product does not', () => {
  const c = multiplySync(
    fromRows([
      [1, 1],
      [1e308, 1e308],
    ]),
    [
      [1e-10, 0],
      [0, 1e-10],
    ],
    { strassen: 1, onWarning() {} },
  );
  expect(c.get(1, 1)).toBe(1e308 * 1e-10);
});

it('is classical unless recursion is asked for and pays', async () => {
  const methods = [];
  const a = random({ rows: 200, cols: 200 });
  for (const strassen of [undefined, 'auto'])
    await multiply(a, a, { strassen, onReport: ({ method }) => methods.push(method) });
  expect(methods).toEqual(['classical', 'classical']);
});

it('gives a vector for a vector, and refuses what does not fit', async () => {
  expect(
    await multiply(
      [
        [1, 2],
        [3, 4],
      ],
      [1, 1],
    ),
  ).toEqual(Float64Array.of(3, 7));
  await expect(multiply([[1, 2]], [[1, 2]])).rejects.toMatchObject({ code: 'SHAPE' });
  const a = integers(64, 64, 1);
  await expect(multiply(a, a, { strassen: 1, maxWorkspace: 100 })).rejects.toMatchObject({
    code: 'TOO_LARGE',
  });
  await expect(multiply(a, a, { strassen: 12 })).rejects.toMatchObject({ code: 'TOO_LARGE' });
  await expect(multiply(a, a, { strassen: -1 })).rejects.toMatchObject({ code: 'OPTION' });
});
