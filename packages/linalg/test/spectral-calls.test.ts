import * as t from '@tilewise/testing';
import { describe, expect, test } from 'vitest';
import {
  eigh,
  eighSync,
  eigvalsh,
  eigvalshSync,
  pinv,
  pinvSync,
  svd,
  svdSync,
  svdvals,
  svdvalsSync,
  testRatio,
} from '../src/index.js';
import { overwritten, reported, settings } from './cases.js';
import { expectEigh, expectSvd, expectValues, hermitian } from './spectra.js';

const close = (rows) => rows.map((row) => row.map((value) => expect.closeTo(value, 14)));

function columns(a, from, count) {
  const pick = (plane) => plane.filter((_, k) => k % a.cols >= from && k % a.cols < from + count);
  return { rows: a.rows, cols: count, data: pick(a.data), ...(a.imag && { imag: pick(a.imag) }) };
}

function expectSigns({ rows, cols, data, imag }) {
  for (let j = 0; j < cols; j++) {
    const sizes = Array.from({ length: rows }, (_, i) =>
      Math.hypot(data[i * cols + j], imag?.[i * cols + j] ?? 0),
    );
    const at = sizes.indexOf(Math.max(...sizes)) * cols + j;
    expect(data[at]).toBeGreaterThan(0);
    expect(imag?.[at] ?? 0).toBe(0);
  }
}

test('rows go in and come out, and the first of equal entries is the positive one', () => {
  const h = Math.SQRT1_2;
  const { values, vectors } = eighSync([
    [2, 1],
    [1, 2],
  ]);
  expect([[...values]]).toEqual(close([[1, 3]]));
  expect(vectors.toArray()).toEqual(
    close([
      [h, h],
      [-h, h],
    ]),
  );
  const { u, v } = svdSync([
    [0, -2],
    [3, 0],
    [0, 0],
  ]);
  expect([u.toArray(), v.toArray()]).toEqual([
    close([
      [0, -1],
      [1, 0],
      [0, 0],
    ]),
    close([
      [1, 0],
      [0, 1],
    ]),
  ]);
  expect(
    pinvSync([
      [1, 2],
      [2, 4],
    ]).toArray(),
  ).toEqual(
    close([
      [0.04, 0.08],
      [0.08, 0.16],
    ]),
  );
  expect(pinvSync([[0, 0, 0]]).toArray()).toEqual([[0], [0], [0]]);
});

test('the values of min(i, j) are those of their formula', () => {
  const n = 150;
  const exact = Float64Array.from(
    { length: n },
    (_, k) => 0.25 / Math.sin(((2 * k + 1) * Math.PI) / (4 * n + 2)) ** 2,
  );
  const a = t.minMatrix(n);
  expectValues(a, svdvalsSync(a), exact);
  expectValues(a, eigvalshSync(a), exact.toReversed());
});

describe.each(settings)('on $backend, complex: $complex', ({ backend, complex }) => {
  const a = hermitian(110, complex);
  const shapes = [
    [110, 110],
    [200, 60],
    [60, 200],
  ].map(([rows, cols]) => t.random({ rows, cols, complex }));

  test('the largest entry of each vector is real and positive', async () => {
    expectSigns((await eigh(a, { backend })).vectors);
    for (const b of shapes) expectSigns((await svd(b, { backend })).v);
  });

  test.each([1, 7, 60])('largest: %i gives that end of the whole answer', async (largest) => {
    const [all, some] = [await eigh(a, { backend }), await eigh(a, { backend, largest })];
    expectValues(a, some.values, all.values.slice(-largest));
    expectValues(a, await eigvalsh(a, { backend, largest }), some.values);
    expect(t.maxDifference(some.vectors, columns(all.vectors, a.rows - largest, largest))).toBeLessThan(
      1e-11,
    );
    expect(await testRatio.eigh(a, some)).toBeLessThan(30);
    for (const b of shapes) {
      const [whole, part] = [await svd(b, { backend }), await svd(b, { backend, largest })];
      expectValues(b, part.values, whole.values.slice(0, largest));
      expectValues(b, await svdvals(b, { backend, largest }), part.values);
      expect(t.maxDifference(part.u, columns(whole.u, 0, largest))).toBeLessThan(1e-10);
      expect(t.maxDifference(part.v, columns(whole.v, 0, largest))).toBeLessThan(1e-10);
    }
  });

  test.each(['flat', 'binary', 'fibonacci', 'greedy'])('the %s tree serves both', async (tree) => {
    await expectEigh(a, { backend, tree, tile: 16 });
    for (const b of shapes) await expectSvd(b, { backend, tree, tile: 16 });
  });

  test('bits do not depend on the threads', async () => {
    const how = { backend, tile: 32 };
    const [big, square] = [hermitian(230, complex), t.random({ rows: 230, cols: 230, complex })];
    const [first, second] = [
      eighSync(big, { ...how, tree: 'flat' }),
      svdSync(square, { ...how, tree: 'flat' }),
    ];
    for (const threads of [1, 2, 3]) {
      const [one, two] = [
        await eigh(big, { ...how, tree: 'flat', threads }),
        await svd(square, { ...how, tree: 'flat', threads }),
      ];
      for (const key in first) expect(t.sameBits(one[key], first[key]), key).toBe(true);
      for (const key in second) expect(t.sameBits(two[key], second[key]), key).toBe(true);
    }
  });

  test("pinv meets Penrose's four conditions at any rank", async () => {
    for (const [rows, cols, rank] of [
      [40, 40, 40],
      [70, 30, 11],
      [30, 70, 30],
      [330, 300, 5],
    ]) {
      const b = t.product(
        t.conditioned({ rows, cols: rank, condition: 5, complex }),
        t.conditioned({ rows: rank, cols, condition: 5, complex, seed: 2 }),
      );
      const x = await pinv(b, { backend });
      const [bx, xb] = [t.product(b, x), t.product(x, b)];
      const pairs = [
        [t.product(bx, b), b],
        [t.product(xb, x), x],
        [t.adjoint(bx), bx],
        [t.adjoint(xb), xb],
      ];
      for (const [left, right] of pairs)
        expect(t.maxDifference(left, right)).toBeLessThan(1e-13 * t.norm1(right));
    }
  });

  test('NaN and asymmetry get the usual errors, and a triangle may be named', async () => {
    const spoilt = overwritten(a, (i, j) => i === 3 && j === 70, NaN);
    for (const call of [eigh, eigvalsh, svd, svdvals, pinv])
      await expect(call(spoilt, { backend })).rejects.toMatchObject({ code: 'NOT_FINITE', row: 4, col: 71 });
    await expect(eigh(shapes[0], { backend })).rejects.toMatchObject({ code: 'NOT_SYMMETRIC' });
    await expect(eigh(shapes[1], { backend })).rejects.toMatchObject({ code: 'SHAPE' });
    expect(await eigvalsh(spoilt, { backend, triangle: 'lower' })).toEqual(await eigvalsh(a, { backend }));
  });
});

test('rounding beside a zero diagonal is no asymmetry', () => {
  expect([
    [
      ...eigvalshSync([
        [0, 0.1 + 0.2],
        [0.3, 0],
      ]),
    ],
  ]).toEqual(close([[-0.3, 0.3]]));
});

test('norms at the ends of the range give the right values, or an error', () => {
  const ones = (x) => [
    [x, x],
    [x, x],
  ];
  for (const x of [8e307, 2 ** -1060]) {
    expect(eigvalshSync(ones(x))[1] / x).toBeCloseTo(2, 14);
    expect(svdvalsSync(ones(x))[0] / x).toBeCloseTo(2, 14);
  }
  expect(svdvalsSync([[1.2e308], [1.2e308]])[0] / 1.2e308).toBeCloseTo(Math.SQRT2, 14);
  for (const call of [eigvalshSync, svdvalsSync]) expect(() => call(ones(1.7e308))).toThrow(/overflows/);
  expect(() => pinvSync([[2 ** -1060]])).toThrow(/overflows/);
});

test('rankTolerance and largest cut the pseudoinverse short', () => {
  const a = [
    [2, 0],
    [0, 1e-3],
  ];
  for (const options of [{ rankTolerance: 0.01 }, { largest: 1 }])
    expect(pinvSync(a, options).toArray()).toEqual(
      close([
        [0.5, 0],
        [0, 0],
      ]),
    );
  expect(() => svdSync(a, { largest: 3 })).toThrow(/at most 2/);
});

test.each([eigh, svd])('%o reports progress and a trace, and can be aborted', async (call) => {
  const a = hermitian(400, false);
  const seen = [];
  const { tasks, trace } = await reported((options) => call(a, options), {
    threads: 2,
    trace: true,
    onProgress: ({ done }) => seen.push(done),
  });
  expect(seen.at(-1)).toBe(tasks);
  expect(trace.traceEvents.filter(({ ph }) => ph === 'X')).toHaveLength(tasks);

  const controller = new AbortController();
  const onProgress = ({ done }) => done > tasks / 2 && controller.abort();
  await expect(call(a, { threads: 2, signal: controller.signal, onProgress })).rejects.toMatchObject({
    name: 'AbortError',
  });
});
