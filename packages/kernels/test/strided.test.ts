// The kernels that take any layout, against plain loops. Small integers make every sum exact.
import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { View, wholeView } from '@tilewise/tiles';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { loadKernels } from '../src/index.js';
import { targets } from './harness.js';

const inBand = (v, i, j) => j - i >= v.firstDiagonal && j - i <= v.lastDiagonal;

function each(view, visit) {
  for (let j = 0; j < view.cols; j++) for (let i = 0; i < view.rows; i++) if (inBand(view, i, j)) visit(i, j);
}

/** A view of integers, with NaN outside its band and between its lines. */
function integers(rows, cols, { byRow, band, kind, conjugated, gap, seed }) {
  const [inner, outer] = byRow ? [cols, rows] : [rows, cols];
  const span = Math.max(1, (inner + gap) * outer - gap);
  const array = (planes) => ({ data: new Float64Array(1 + planes * span).fill(NaN) });
  const store = kind === 'apart' ? { ...array(1), imag: array(1) } : array(kind === 'real' ? 1 : 2);
  const plane = { real: 0, planes: span, apart: View.APART }[kind];
  let view = new View(store, 1, inner, outer, 1, inner + gap, plane);
  if (byRow) view = view.transpose();
  if (band) view = view[band.side](band.diagonal);
  view.conjugated = conjugated;
  planesOf(view).forEach((part, p) =>
    each(view, (i, j) => part.set(i, j, ((i * 7 + j * j * 3 + seed + i * j + 5 * p) % 9) - 4)),
  );
  return view;
}

const planesOf = (view) => (view.plane ? [view.part(false), view.part(true)] : [view]);

/** Reads the true entries of a view as it is now, as pairs. */
function entries(view) {
  const [re, im] = planesOf(view).map((part) => ({ part, data: part.store.data.slice() }));
  const get = (plane, i, j) => (plane && inBand(view, i, j) ? plane.data[plane.part.index(i, j)] : 0);
  return (i, j) => [get(re, i, j), (view.conjugated ? -1 : 1) * get(im, i, j)];
}

/** Returns a check that the band of `view` holds what `oracle` gives, and that the rest of its arrays is as now. */
function expecting(view, oracle) {
  const parts = planesOf(view);
  const wanted = new Map(parts.map(({ store }) => [store.data, store.data.slice()]));
  each(view, (i, j) => {
    const [re, im] = oracle(i, j);
    const stored = [re, view.conjugated ? -im : im];
    parts.forEach((part, p) => (wanted.get(part.store.data)[part.index(i, j)] = stored[p]));
  });
  return () => {
    for (const [data, expected] of wanted)
      expect(data.findIndex((value, k) => !Object.is(value + 0, expected[k] + 0))).toBe(-1);
  };
}

const sizeOf = ([re, im]) => Math.abs(re) + Math.abs(im);
const column = (rows, fill) => wholeView({ rows, cols: 1, data: new Float64Array(rows).fill(fill) });

const size = fc.oneof(
  fc.integer({ min: 0, max: 9 }),
  fc.integer({ min: 0, max: 40 }),
  fc.constantFrom(1, 70, 131),
);
const band = fc.option(
  fc.record({ side: fc.constantFrom('lower', 'upper'), diagonal: fc.integer({ min: -12, max: 12 }) }),
  { freq: 2 },
);
const layout = fc.record({
  byRow: fc.boolean(),
  band,
  kind: fc.constantFrom('real', 'planes', 'apart'),
  conjugated: fc.boolean(),
  gap: fc.constantFrom(0, 2, 101),
  seed: fc.nat(99),
  lent: fc.boolean(),
});
const PLAIN = { byRow: false, band: null, kind: 'real', conjugated: false, gap: 0, seed: 0 };

/** Three layouts, all real half of the time. The last is complex if any is. */
const layouts = fc.tuple(fc.boolean(), layout, layout, layout).map(([real, a, b, c]) => {
  if (real) return [a, b, c].map((each) => ({ ...each, kind: 'real' }));
  return [a, b, { ...c, kind: c.kind === 'real' ? 'planes' : c.kind }];
});

describe.each(targets)('strided kernels on $instructionSet', (target) => {
  const kernels = loadKernels(target);
  const holds = (numRuns, ...parts) => fc.assert(fc.property(...parts), { seed: 7, numRuns });

  /** Runs a kernel with the views whose layouts ask for it lent, where the back end can. */
  function run(name, views, hows, args) {
    const loans = [];
    const lend = (store) => {
      loans.push(kernels.lend(store.data));
      return { data: new Float64Array(0), loan: loans.at(-1), imag: store.imag && lend(store.imag) };
    };
    const given = views.map((view, k) =>
      kernels.lend && hows[k]?.lent ? Object.assign(view.lower(2 ** 29), { store: lend(view.store) }) : view,
    );
    kernels.run(name, given, args);
    loans.forEach((loan) => kernels.reclaim(loan));
  }

  function productOf(a, b, terms, alpha, c) {
    return (i, j) => {
      let [re, im] = c(i, j);
      for (let k = 0; k < terms; k++) {
        const [[p, q], [r, s]] = [a(i, k), b(k, j)];
        re += alpha * (p * r - q * s);
        im += alpha * (p * s + q * r);
      }
      return [re, im];
    };
  }

  function checkProduct(m, n, k, hows, overwrite) {
    const [a, b, c] = [integers(m, k, hows[0]), integers(k, n, hows[1]), integers(m, n, hows[2])];
    if (overwrite) planesOf(c).forEach((part) => part.store.data.fill(NaN));
    const check = expecting(
      c,
      productOf(entries(a), entries(b), k, -2, overwrite ? () => [0, 0] : entries(c)),
    );
    run('gemm', [a, b, c], hows, { alpha: -2, overwrite });
    check();
  }

  it('gemm', () => holds(500, size, size, size, layouts, fc.boolean(), checkProduct));

  it('gemm with one long side', () => {
    const short = fc.integer({ min: 1, max: 13 });
    holds(150, short, short, fc.nat(2), layouts, fc.boolean(), (p, q, long, hows, overwrite) => {
      const full = hows.map((how) => ({ ...how, band: null, gap: how.gap % 3 }));
      checkProduct(...[p, q].toSpliced(long, 0, 1100 + p), full, overwrite);
    });
  });

  it.each([1, 4, 5])('gemm of a large matrix and %i vectors', (count) => {
    holds(4, layouts, fc.boolean(), (hows, overwrite) => {
      const full = hows.map((how) => ({ ...how, band: null, gap: how.gap % 3 }));
      checkProduct(37, count, 1030, full, overwrite);
      checkProduct(count, 1030, 37, full, overwrite);
    });
  });

  it('gemm of complex matrices in pieces', () => {
    const hows = [true, false, true].map((byRow) => ({ ...PLAIN, byRow, kind: 'apart' }));
    for (const long of [0, 1, 2]) checkProduct(...[6, 7].toSpliced(long, 0, 6000), hows, long !== 1);
  });

  it.runIf(kernels.lend)('gives the same bits whether or not the arrays are lent', () => {
    const side = fc.integer({ min: 1, max: 9 });
    holds(200, side, side, layouts, (m, n, hows) => {
      const calls = {
        gemm: [
          [m, n],
          [n, n],
          [m, n],
        ],
        syrk: [
          [m, n],
          [m, m],
        ],
        axpby: [
          [m, n],
          [m, n],
        ],
        transfer: [
          [m, n],
          [m, n],
        ],
      };
      for (const [name, shapes] of Object.entries(calls)) {
        const own = hows.slice(-shapes.length);
        const [lent, unlent] = [own, []].map((loans) => {
          const views = shapes.map((shape, k) => integers(...shape, own[k]));
          for (const part of views.flatMap(planesOf))
            each(part, (i, j) => part.set(i, j, part.get(i, j) / 7));
          if (name === 'transfer') views.push(column(m + n, 0));
          run(name, views, loans, { alpha: 0.3, beta: 0.7 });
          return views.flatMap(planesOf).map((part) => part.store.data.join());
        });
        expect(lent).toEqual(unlent);
      }
    });
  });

  it('syrk', () => {
    holds(200, size, size, layouts, (n, k, [ofA, , ofC]) => {
      const [a, c] = [integers(n, k, ofA), integers(n, n, ofC)];
      const product = productOf(entries(a), entries(a.adjoint()), k, 1, entries(c));
      const check = expecting(c.lower(), (i, j) => (i === j ? [product(i, j)[0], 0] : product(i, j)));
      run('syrk', [a, c], [ofA, ofC]);
      check();
    });
  });

  it('copy and add', () => {
    holds(200, size, size, layouts, (m, n, hows) => {
      const [a, b, c] = hows.map((how) => integers(m, n, how));
      const [x, y] = [entries(a), entries(b)];
      const added = expecting(c, (i, j) => x(i, j).map((part, p) => 2 * part - y(i, j)[p]));
      run('add', [a, b, c], hows, { alpha: 2, beta: -1 });
      added();
      const copied = expecting(c, x);
      run('copy', [a, c], [hows[0], hows[2]]);
      copied();
    });
  });

  const transfers =
    (mode) =>
    (m, n, [ofFrom, ofMirror, ofTo]) => {
      if (mode === 'transferMirrored') ofMirror = { ...ofMirror, kind: ofTo.kind };
      const [from, mirror, to] = [ofFrom, ofMirror, ofTo].map((how) => integers(m, n, how));
      const [source, image] = [entries(from), entries(mirror)];
      const wanted = new Array(n + m + 1).fill(0);
      each(to, (i, j) => {
        for (const at of [j, n + i]) wanted[at] += sizeOf(source(i, j));
        wanted[n + m] += sizeOf(source(i, j).map((part, p) => part - image(i, j)[p]));
      });
      const sums = column({ columns: n, transferChecked: n + m + 1 }[mode] ?? n + m, NaN);
      const checks = [expecting(to, source), expecting(mirror, mode === 'transferMirrored' ? source : image)];
      if (mode === 'transferChecked') run(mode, [from, mirror, to, sums], [ofFrom, ofMirror, ofTo]);
      else if (mode === 'transferMirrored') run(mode, [from, to, mirror, sums], [ofFrom, ofTo, ofMirror]);
      else run('transfer', [from, to, sums], [ofFrom, ofTo, ofMirror]);
      checks.forEach((check) => check());
      expect([...sums.store.data]).toEqual(wanted.slice(0, sums.rows));
    };

  it.each(['columns', 'transfer', 'transferChecked', 'transferMirrored'])('transfers: %s', (mode) => {
    holds(200, size, size, layouts, transfers(mode));
    // WebAssembly copies blocks this large into its module, the longest in two pieces.
    holds(16, fc.constantFrom(88, 91, 365), fc.constantFrom(89, 94), layouts, transfers(mode));
    holds(4, fc.constant(90), fc.constant(363), layouts, transfers(mode));
  });

  it.each([NaN, Infinity])('carries %d into every sum', (bad) => {
    holds(30, size, size, layout, fc.nat(), (m, n, how, at) => {
      const a = integers(++m, ++n, { ...how, band: null });
      const [i, j] = [at % m, at % n];
      planesOf(a).at(-1).set(i, j, -bad);
      const [sums, y, norms] = [column(n + m, 0), column(m, 0), integers(2, n, PLAIN)];
      run('transfer', [a, integers(m, n, { ...PLAIN, kind: 'planes' }), sums], [how]);
      run('weigh', [a, column(n, 1), y], [how]);
      run('measure', [a, norms], [how]);
      const found = [sums.get(j, 0), sums.get(n + i, 0), y.get(i, 0), norms.get(0, j), norms.get(1, j)];
      expect(found).toEqual(new Array(5).fill(bad));
    });
  });

  it.each([1, 2 ** -1000, 2 ** -530, 2 ** 515, 2 ** 990])('measure at the scale %d', (scale) => {
    holds(40, fc.oneof(size, fc.constant(1100)), size, layout, (m, n, how) => {
      const a = integers(m, n, how);
      const get = entries(a);
      const [sums, squares] = [1, 9].map((start) => new Array(n).fill(start));
      each(a, (i, j) => {
        sums[j] += sizeOf(get(i, j));
        squares[j] += get(i, j)[0] ** 2 + get(i, j)[1] ** 2;
      });
      for (const part of planesOf(a)) each(a, (i, j) => part.set(i, j, scale * part.get(i, j)));
      const data = Float64Array.from({ length: 2 * n }, (_, k) => (k < n ? scale : 3 * scale));
      run('measure', [a, wholeView({ rows: 2, cols: n, data })], [how]);
      expect([...data.subarray(0, n)]).toEqual(sums.map((sum) => sum * scale));
      squares.forEach((square, j) =>
        expect(Math.abs(data[n + j] / scale / Math.sqrt(square) - 1)).toBeLessThan(30 * 2 ** -53),
      );
    });
  });

  it('weigh', () => {
    holds(150, size, size, layout, layout, (m, n, ofA, other) => {
      const how = { ...other, kind: 'real', band: null };
      const [a, x, y] = [integers(m, n, ofA), integers(n, 1, how), integers(m, 1, how)];
      const [get, wanted] = [entries(a), Array.from({ length: m }, (_, i) => y.get(i, 0))];
      each(a, (i, j) => (wanted[i] += sizeOf(get(i, j)) * x.get(j, 0)));
      const check = expecting(y, (i) => [wanted[i], 0]);
      run('weigh', [a, x, y], [ofA, how, how]);
      check();
    });
  });

  it('trmm and trsm take the leading square of a triangle in any layout', () => {
    const args = fc.record({
      side: fc.constantFrom('left', 'right'),
      triangle: fc.constantFrom('lower', 'upper'),
      adjoint: fc.boolean(),
    });
    holds(400, size, fc.oneof(size, fc.nat(5)), layouts, args, (n, count, [ofT, , ofB], args) => {
      const t = integers(n + 2, n + 1, { ...ofT, band: { side: args.triangle, diagonal: 0 } });
      for (let k = 0; k < n; k++) planesOf(t).forEach((part, p) => part.set(k, k, p ? 0 : [1, -2, 4][k % 3]));
      const how = { ...ofB, byRow: false, band: null, kind: ofB.kind === 'real' ? 'real' : 'planes' };
      const b = args.side === 'left' ? integers(n, count, how) : integers(count, n, how);
      const [x, op] = [entries(b), entries(args.adjoint ? t.adjoint() : t)];
      const factors = args.side === 'left' ? [op, x] : [x, op];
      const multiplied = expecting(
        b,
        productOf(...factors, n, 2, () => [0, 0]),
      );
      const solved = expecting(b, (i, j) => x(i, j).map((part) => -4 * part));
      kernels.run('trmm', [t, b], { ...args, alpha: 2, leading: true });
      multiplied();
      kernels.run('trsm', [t, b], { ...args, alpha: -2, leading: true });
      solved();
    });
  });

  it('refuses what a kernel cannot reach', () => {
    const [apart, real] = ['apart', 'real'].map((kind) => integers(3, 3, { ...PLAIN, kind }));
    const lent = new View({ data: new Float64Array(0), loan: 2 ** 30 }, 0, 3, 3, 1, 3);
    expect(() => kernels.run('potrf', [apart])).toThrow('in one array');
    expect(() => kernels.run('potrf', [lent])).toThrow('lent');
    expect(() => kernels.run('copy', [lent, real])).toThrow('lent');
    expect(() => kernels.run('transfer', [real, real, column(2, 0)])).toThrow('3 entries');
    apart.store.imag.data = new Float64Array(9);
    expect(() => kernels.run('copy', [real, apart])).toThrow('outside its array');
  });

  it.runIf(kernels.lend)('checks a loan against its length, until it is reclaimed', () => {
    const loan = kernels.lend(Float64Array.of(1, 2, 3));
    const borrowed = (rows) => new View({ data: new Float64Array(0), loan }, 0, rows, 1, 1, rows);
    const to = column(3, 0);
    kernels.run('copy', [borrowed(3), to]);
    expect([...to.store.data]).toEqual([1, 2, 3]);
    expect(() => kernels.run('copy', [borrowed(4), column(4, 0)])).toThrow('outside its array');
    kernels.reclaim(loan);
    const later = [];
    for (let next; (next = kernels.lend(to.store.data));) later.push(next);
    expect(later.length).toBeGreaterThan(2000);
    expect(() => kernels.run('copy', [borrowed(3), to])).toThrow('no longer lent');
    later.forEach((each) => kernels.reclaim(each));
  });

  it.runIf(kernels.lend)('lets another thread write to a lent array', async () => {
    const array = Float64Array.of(1, 2, 3);
    const loan = kernels.lend(array);
    const script = `
      const { workerData: { loan, target, from } } = require('node:worker_threads');
      const load = require('node:module').createRequire(from);
      const view = new (load('@tilewise/tiles').View)({ data: new Float64Array(0), loan }, 0, 3, 1, 1, 3);
      load('../dist/index.cjs').loadKernels(target).run('axpby', [view, view]);`;
    await once(
      new Worker(script, { eval: true, workerData: { loan, target, from: import.meta.url } }),
      'exit',
    );
    kernels.reclaim(loan);
    expect([...array]).toEqual([2, 4, 6]);
  });
});
