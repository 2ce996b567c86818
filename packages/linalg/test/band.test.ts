// The first stage of eigh and svd alone, judged by multiplying its factors together in plain loops.
import type { View } from '@tilewise/tiles';
import { describe, expect, it } from 'vitest';
import { perform, type Operation } from '../src/call/perform.js';
import { cut } from '../src/input/tiles.js';
import type { QrOptions } from '../src/options.js';
import { planBand } from '../src/spectral/band/plan.js';
import { generalToBand, hermitianToBand } from '../src/spectral/band/reduce.js';

type Kind = 'hermitian' | 'general';
type Entry = (i: number, j: number) => [re: number, im: number];

function entryOf(kind: Kind, complex: boolean): Entry {
  const any: Entry = (i, j) => [
    Math.sin(i * i + 7 * j * j + i * j + 1),
    complex ? Math.cos(i * j * j + 3 * i) : 0,
  ];
  if (kind === 'general') return any;
  return (i, j) => [
    any(Math.max(i, j), Math.min(i, j))[0],
    Math.sign(i - j) * any(Math.max(i, j), Math.min(i, j))[1],
  ];
}

function fill(a: View, entry: Entry): View {
  for (let j = 0; j < a.cols; j++) {
    for (let i = 0; i < a.rows; i++) {
      const [re, im] = entry(i, j);
      a.set(i, j, re);
      if (a.plane) a.store.data[a.index(i, j) + a.plane] = im;
    }
  }
  return a;
}

const read =
  (a: View): Entry =>
  (i, j) => [a.get(i, j), a.plane ? a.store.data[a.index(i, j) + a.plane] : 0];
const adjoint =
  (a: Entry): Entry =>
  (i, j) => [a(j, i)[0], -a(j, i)[1]];

/** Gives Q·B·Pᴴ as Q·(P·Bᴴ)ᴴ, and the entries that were written outside the band. */
const REBUILD: Operation<
  [Kind, number, boolean],
  void,
  QrOptions,
  { product: number[][][]; strays: number }
> = {
  honours: [],
  *steps(work, reporter, options, [kind, n, complex]) {
    const plan = reporter.follow(planBand(work.machine, n, complex, kind, n, options));
    work.prepareFor(plan);
    const [starts, entry, hermitian] = [cut(n, plan.tile), entryOf(kind, complex), kind === 'hermitian'];
    const tiles = work.memory.tiles({
      rowStarts: starts,
      colStarts: starts,
      complex,
      keep: (i, j) => !hermitian || i >= j,
    });
    starts.slice(0, -1).forEach((row, i) =>
      starts.slice(0, -1).forEach((col, j) => {
        const tile = tiles.at(i, j);
        if (tile)
          fill(tile, (r, c) => (hermitian && row + r < col + c ? [NaN, NaN] : entry(row + r, col + c)));
      }),
    );
    const matrix = (of: Entry): View => fill(work.memory.matrix(n, n, complex), of);
    const band = matrix(() => [0, 0]);
    const { applyLeft, applyRight } = hermitian
      ? (({ apply }) => ({ applyLeft: apply, applyRight: apply }))(
          yield* hermitianToBand(work, plan, tiles, band, true),
        )
      : yield* generalToBand(work, plan, tiles, band, true);
    const b = read(band);
    const x = matrix(hermitian ? (i, j) => (i < j ? adjoint(b) : b)(i, j) : adjoint(b));
    yield* applyRight(x);
    const y = matrix(adjoint(read(x)));
    yield* applyLeft(y);
    const all = [...Array(n).keys()];
    const outside = (i: number, j: number): boolean =>
      hermitian ? j > i || i - j > plan.band : i > j || j - i > plan.band;
    const strays = all.flatMap((i) =>
      all.filter((j) => outside(i, j) && Math.hypot(...b(i, j)) !== 0),
    ).length;
    return { product: all.map((i) => all.map((j) => read(y)(i, j))), strays };
  },
};

const CASES: [number, QrOptions][] = [
  [3, { tile: 1 }],
  [11, { tile: 1, tree: 'binary' }],
  [23, { tile: 4, tree: 'flat', kernels: 'ts' }],
  [41, { tile: 8, tree: 'fibonacci' }],
  [100, { tile: 12, tree: 'greedy', domain: 3 }],
  [331, {}],
  [322, { tile: 500 }],
  [217, { tile: 72, tree: 'flat' }],
  [205, { tile: 67, domain: 2 }],
];

describe.each(['hermitian', 'general'] as const)('a %s matrix', (kind) => {
  for (const backend of ['native', 'wasm'] as const) {
    it.each(CASES)(
      `of order %i with %j is the product of its band and reflectors on ${backend}`,
      async (n, options) => {
        for (const complex of [false, true]) {
          const { product, strays } = await perform(
            REBUILD,
            { ...options, backend },
            [kind, n, complex],
            undefined,
          );
          const entry = entryOf(kind, complex);
          const gaps = product.map((row, i) =>
            Math.max(...row.map(([re, im], j) => Math.hypot(re - entry(i, j)[0], im - entry(i, j)[1]))),
          );
          expect(Math.max(...gaps)).toBeLessThan(10 * n * Number.EPSILON);
          expect(strays).toBe(0);
        }
      },
    );
  }

  it('has the same bits on any number of threads', async () => {
    const on = (threads: number): Promise<object> =>
      perform(REBUILD, { tile: 72, threads }, [kind, 250, false], undefined);
    expect(JSON.stringify(await on(3))).toBe(JSON.stringify(await on(1)));
  });

  it('refuses an elimination list', async () => {
    const tree = { version: 1, rows: 1, cols: 1, eliminations: [] } as const;
    await expect(perform(REBUILD, { tree }, [kind, 5, false], undefined)).rejects.toMatchObject({
      code: 'OPTION',
    });
  });
});
