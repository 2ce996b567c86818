import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { random, testData } from '@tilewise/testing';
import { View } from '@tilewise/tiles';
import { describe, expect, it } from 'vitest';
import { loadKernels } from '../src/index.js';

function values(kernel, d, e, count?) {
  const n = d.length;
  const data = new Float64Array(2 * n).fill(NaN);
  data.set(d);
  data.set(e.slice(0, n - 1), n);
  loadKernels().run(kernel, [new View({ data }, 0, n, 2, 1, n)], { count });
  return data.subarray(0, n);
}

function expectClose(found, exact, label) {
  const size = exact.reduce((most, x) => Math.max(most, Math.abs(x)), 0);
  const gap = found.reduce((most, x, k) => Math.max(most, Math.abs(x - exact[k])), 0);
  expect(gap, label).toBeLessThanOrEqual(4 * (exact.length + 2) * 2 ** -53 * size);
}

const list = (n, entry) => Float64Array.from({ length: n }, (_, k) => entry(k));

it.each([undefined, 0, 7])('finds values that have a formula, with a limit of %s sweeps', (count) => {
  for (const n of [1, 2, 3, 4, 50, 201]) {
    for (const x of [1, 1e-300, -1e300]) {
      const [zeros, same] = [list(n, () => 0), list(n, () => x)];
      const cosines = (parts) => list(n, (k) => 2 * Math.abs(x) * Math.cos(((k + 1) * Math.PI) / parts));
      if (n > 1)
        expectClose(values('tridiagonalValues', zeros, same, count), cosines(n + 1).reverse(), `${n}`);
      expectClose(values('bidiagonalValues', same, same, count), cosines(2 * n + 1), `${n}`);
    }
  }
});

it('keeps the digits of a tiny singular value', () => {
  // The product of the values is the determinant.
  const found = values(
    'bidiagonalValues',
    list(40, () => 1),
    list(40, () => 10),
  );
  expect(found.reduce((x, y) => x * y)).toBeCloseTo(1, 12);
});

describe.each(['tridiagonalValues', 'bidiagonalValues'])('%s agrees with bisection', (kernel) => {
  const agree = (d, e, label) => expectClose(values(kernel, d, e), values(kernel, d, e, 0), label);

  it('on graded, split, glued and wildly scaled diagonals', () => {
    for (let seed = 0; seed < 120; seed++) {
      const n = 1 + ((seed * 7) % 60);
      const [u, v, w] = [0, 1, 2].map((k) => random({ rows: n, cols: 1, seed: 3 * seed + k }).data);
      const kinds = {
        random: [u, v],
        graded: [u, v].map((x) => x.map((value, k) => value * 1e3 ** (seed % 2 ? k : -k))),
        zeros: [u.map((x) => Math.round(x)), v.map((x) => Math.round(2 * x))],
        glued: [list(n, (k) => Math.abs((k % 11) - 5)), list(n, (k) => (k % 11 === 10 ? 1e-13 : 1))],
        clustered: [list(n, () => 1), v.map((x) => x * 10 ** -(seed % 18))],
        wild: [u.map((x, k) => x * 10 ** (seed * w[k])), v.map((x, k) => x * 10 ** (seed * u[k]))],
      };
      for (const [name, [d, e]] of Object.entries(kinds)) agree(d, e, `${name} ${seed}`);
    }
  });

  it.skipIf(!testData)('on the smaller cases of STCollection', () => {
    for (const name of readdirSync(join(testData, 'spectra'))) {
      const text = readFileSync(join(testData, 'spectra', name), 'utf8');
      const [n, ...numbers] = text.replace(/d/gi, 'e').trim().split(/\s+/).map(Number);
      if (n < 600) agree(...[1, 2].map((column) => list(n, (k) => numbers[3 * k + column])), name);
    }
  });
});
