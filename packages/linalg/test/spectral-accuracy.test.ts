import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import * as t from '@tilewise/testing';
import { describe, test } from 'vitest';
import { overwritten, settings } from './cases.js';
import { expectEigh, expectSvd, expectValues, hermitian, spectra } from './spectra.js';

const SIZES = [0, 1, 2, 3, 5, 15, 16, 17, 53];

function* testMatrices(a, condition) {
  const short = Math.min(a.rows, a.cols);
  yield ['random', a];
  yield ['diagonal', overwritten(a, (i, j) => i !== j, 0)];
  yield ['tiny', t.scaled(a, 2 ** -972)];
  yield ['huge', t.scaled(a, 2 ** 972)];
  for (const k of [0, short >> 1, short - 1])
    yield [`zero at ${k}`, overwritten(a, (i, j) => i === k || j === k, 0)];
  for (const each of [2, 2e7, 4e14]) yield [`condition ${each}`, condition(each)];
}

describe.each(settings)('on $backend, complex: $complex', ({ backend, complex }) => {
  test.each([undefined, 16])('eigh passes on the test matrices, with tile %s', async (tile) => {
    for (const order of SIZES) {
      const definite = (condition) => t.positiveDefinite({ order, condition, complex });
      for (const [what, a] of testMatrices(hermitian(order, complex), definite))
        await expectEigh(a, { backend, tile }, what);
    }
  });

  test.each([undefined, 16])('svd passes on the test matrices, with tile %s', async (tile) => {
    const shapes = [
      ...SIZES.map((n) => [n, n]),
      [0, 3],
      [3, 0],
      [1, 5],
      [5, 1],
      [17, 16],
      [70, 21],
      [21, 70],
    ];
    for (const [rows, cols] of shapes) {
      const a = t.random({ rows, cols, complex });
      for (const [what, each] of testMatrices(a, (condition) =>
        t.conditioned({ rows, cols, condition, complex }),
      ))
        await expectSvd(each, { backend, tile }, what);
      await expectSvd(
        overwritten(a, (i, j) => j < i, 0),
        { backend, tile },
        'upper',
      );
      await expectSvd(
        overwritten(a, (i, j) => j > i, 0),
        { backend, tile },
        'lower',
      );
    }
  });

  test.each(spectra(90))('a spectrum that is %s is found', async (what, values) => {
    const signed = values.map((value, k) => (k % 4 ? value : -value));
    const a = t.hermitianPart(t.turned(t.diagonal(signed, 90, 90, complex), 3, 3));
    expectValues(a, (await expectEigh(a, { backend }, what)).values, signed.toSorted());
    for (const rows of [90, 130]) {
      const b = t.turned(t.diagonal(values, rows, 90, complex), 4, 5);
      expectValues(b, (await expectSvd(b, { backend }, what)).values, values.toSorted().reverse());
    }
  });

  test('rows and columns may differ widely in scale, or be offset', async () => {
    const n = 60;
    const each = (a, change) => {
      const apply = (plane) => plane.map((value, k) => change(value, Math.floor(k / n), k % n));
      return { rows: n, cols: n, data: apply(a.data), ...(a.imag && { imag: apply(a.imag) }) };
    };
    const a = hermitian(n, complex);
    for (const step of [1, -1, 4]) {
      await expectEigh(t.hermitianPart(each(a, (x, i, j) => x * 2 ** (step * (i + j - n)))), { backend });
      await expectSvd(
        each(a, (x, i) => x * 4 ** (step * i)),
        { backend },
      );
      await expectSvd(
        each(a, (x, i, j) => x * 4 ** (step * j)),
        { backend },
      );
    }
    await expectSvd(
      each(a, (x) => x + 1e9),
      { backend },
    );
    await expectEigh({ ...a, data: a.data.map((x) => x + 1e9) }, { backend });
  });

  test('a matrix of several planned tiles passes', async () => {
    await expectEigh(hermitian(461, complex), { backend });
    await expectSvd(t.random({ rows: 461, cols: 461, complex }), { backend });
    await expectSvd(t.random({ rows: 3001, cols: 45, complex }), { backend });
  });
});

describe.skipIf(!t.testData)('the hard cases of STCollection', () => {
  const folder = join(t.testData ?? '', 'spectra');

  test.each(t.testData ? readdirSync(folder) : [])('%s passes as it is, and turned dense', async (name) => {
    const [n, ...numbers] = readFileSync(join(folder, name), 'utf8')
      .trim()
      .split(/\s+/)
      .map((word) => Number(word.replace(/d/i, 'e')));
    const symmetric = !name.startsWith('B_');
    const a = t.diagonal(Array.from({ length: n }, (_, i) => numbers[3 * i + 1]));
    for (let i = 0; i + 1 < n; i++) {
      a.data[i * n + i + 1] = numbers[3 * i + 2];
      if (symmetric) a.data[(i + 1) * n + i] = numbers[3 * i + 2];
    }
    // A few reflections make a large matrix just as dense.
    const dense = t.turned(a, 1, symmetric ? 1 : 2, n > 200 ? 20 : n);
    if (symmetric) t.hermitianPart(dense);
    const judge = symmetric ? expectEigh : expectSvd;
    expectValues(a, (await judge(dense)).values, (await judge(a)).values);
    if (symmetric && n < 1000) for (const each of [a, dense]) await expectSvd(each);
  });
});
