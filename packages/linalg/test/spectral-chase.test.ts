import { describe, expect, test } from 'vitest';
import { perform } from '../src/call/perform.js';
import { identity } from '../src/layout/whole.js';
import { toBidiagonal, toTridiagonal } from '../src/spectral/chase/chase.js';
import { roomForBand } from '../src/spectral/chase/room.js';

/** The same numbers in [−1, 1) for the same place. */
const noise = (i, j, part) =>
  2 * (Math.abs(Math.sin(12.9898 * i + 78.233 * j + 3.7 * part + 1) * 43758.5453) % 1) - 1;

/** Entry (i, j) of a band, as [re, im]. */
function bandOf({ n, width, complex, kind, size = () => 1 }) {
  const full = kind === 'general' && width === n - 1;
  const stored = (i, j) => [
    size(i, j) * noise(i, j, 0),
    complex && (i !== j || kind === 'general') ? size(i, j) * noise(i, j, 1) : 0,
  ];
  return (i, j) => {
    if (Math.abs(i - j) > width || (kind === 'general' && i > j && !full)) return [0, 0];
    return kind === 'general' || i >= j ? stored(i, j) : [stored(j, i)[0], -stored(j, i)[1]];
  };
}

const columnsOf = (x) =>
  Array.from({ length: x.cols }, (_, j) => ({
    re: Float64Array.from({ length: x.rows }, (_, i) => x.get(i, j)),
    im: Float64Array.from({ length: x.rows }, (_, i) => (x.plane ? x.part(true).get(i, j) : 0)),
  }));

/** The two diagonals, and with `keep` the first `cols` columns of Q and P. */
function reduce(problem, options, keep = true) {
  const { n, width, complex, kind, cols = n } = problem;
  function* steps(work) {
    const band = roomForBand(work, n, width, complex, kind);
    const entry = bandOf(problem);
    for (let j = 0; j < n; j++) {
      for (let i = Math.max(0, kind === 'general' ? j - width : j); i < Math.min(n, j + width + 1); i++) {
        if (kind === 'general' && i > j && width < n - 1) break;
        band.set(i, j, entry(i, j)[0]);
        if (complex) band.part(true).set(i, j, entry(i, j)[1]);
      }
    }
    const found = yield* (kind === 'general' ? toBidiagonal : toTridiagonal)(work, band, width, keep);
    const diagonals = { d: [...found.diagonal], e: [...found.offDiagonal] };
    if (!keep) return diagonals;
    const [q, p] = [0, 1].map(() => identity(work, n, complex).block(0, 0, n, cols));
    yield* (found.applyLeft ?? found.apply)(q);
    yield* (found.applyRight ?? found.apply)(p);
    return { ...diagonals, q: columnsOf(q), p: columnsOf(p) };
  }
  return perform({ honours: [], steps }, options, undefined, undefined);
}

/** The largest entries of B·P − Q·T, Qᴴ·Q − I and Pᴴ·P − I, in units of n·ε. */
function worstError(problem, { d, e, q, p }) {
  const { n, width, kind, cols = n } = problem;
  const entry = bandOf(problem);
  let worst = 0;
  for (let j = 0; j < (cols < n ? cols - 1 : n); j++) {
    const terms = [
      [j, d[j]],
      [j - 1, e[j - 1]],
      [kind === 'general' ? -1 : j + 1, e[j]],
    ].filter(([k]) => q[k]);
    for (let i = 0; i < n; i++) {
      let [re, im] = [0, 0];
      for (let k = Math.max(0, i - width); k < Math.min(n, i + width + 1); k++) {
        const [a, b] = entry(i, k);
        re += a * p[j].re[k] - b * p[j].im[k];
        im += a * p[j].im[k] + b * p[j].re[k];
      }
      for (const [k, factor] of terms) [re, im] = [re - factor * q[k].re[i], im - factor * q[k].im[i]];
      worst = Math.max(worst, Math.hypot(re, im));
    }
    for (const x of [q, p]) {
      for (let k = 0; k <= j; k++) {
        let [re, im] = [k === j ? -1 : 0, 0];
        for (let i = 0; i < n; i++) {
          re += x[k].re[i] * x[j].re[i] + x[k].im[i] * x[j].im[i];
          im += x[k].re[i] * x[j].im[i] - x[k].im[i] * x[j].re[i];
        }
        worst = Math.max(worst, Math.hypot(re, im));
      }
    }
  }
  return worst / (Math.max(1, n) * Number.EPSILON);
}

const SHAPES = [
  [0, 0],
  [1, 0],
  [2, 0],
  [2, 1],
  [3, 2],
  [5, 1],
  [9, 8],
  [14, 3],
  [23, 22],
  [37, 8],
  [41, 2],
  [50, 13],
  [43, 30],
];

const cases = ['native', 'wasm'].flatMap((backend) =>
  ['hermitian', 'general'].flatMap((kind) => [false, true].map((complex) => ({ backend, kind, complex }))),
);

describe.each(cases)('chasing a $kind band on $backend, complex: $complex', ({ backend, kind, complex }) => {
  test('gives unitary factors of the band, and the same diagonals without them', async () => {
    for (const [n, width] of SHAPES) {
      const problem = { n, width, complex, kind };
      const found = await reduce(problem, { backend });
      expect([found.d.length, found.e.length]).toEqual([n, Math.max(0, n - 1)]);
      expect(worstError(problem, found), `${n}, ${width}`).toBeLessThan(5);
      expect(await reduce(problem, { backend }, false)).toEqual({ d: found.d, e: found.e });
    }
  });

  test.each([0, 2 ** -1070, 2 ** -530, 2 ** -450])('stays unitary with columns of size %d', async (tiny) => {
    const size = (i, j) => (Math.min(i, j) < 12 || j % 5 === 0 ? tiny : 1);
    for (const width of [5, 20]) {
      const problem = { n: 21, width, complex, kind, size };
      expect(worstError(problem, await reduce(problem, { backend }))).toBeLessThan(5);
    }
  });

  test('gives the same bits on any number of threads', async () => {
    const problem = { n: 530, width: 4, complex, kind, cols: 27 };
    const found = await reduce(problem, { backend, threads: 1 });
    expect(worstError(problem, found)).toBeLessThan(5);
    expect(await reduce(problem, { backend, threads: 3 })).toEqual(found);
  });
});
