// Whatever a caller passes, a kernel throws or stays inside its arrays.
import { View } from '@tilewise/tiles';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { loadKernels } from '../src/index.js';
import { DEFINITIONS } from '../src/table.js';
import { targets } from './harness.js';

const MARGIN = 64;
const FIELDS = ['offset', 'rows', 'cols', 'rowStride', 'colStride', 'plane', 'firstDiagonal', 'lastDiagonal'];

const wild = fc.constantFrom(
  0,
  -1,
  0.5,
  NaN,
  Infinity,
  -Infinity,
  2 ** 31,
  -(2 ** 31),
  2 ** 32 + 1,
  2 ** 53,
  1e300,
);
const count = fc.oneof(fc.integer({ min: -3, max: 40 }), wild);
const fault = fc.oneof(
  fc.record({ field: fc.constantFrom(...FIELDS), value: count }),
  fc.record({ field: fc.constantFrom(...FIELDS), by: fc.constantFrom(-1, 1, 2) }),
  fc.record({
    field: fc.constantFrom('firstDiagonal', 'lastDiagonal'),
    value: fc.integer({ min: -9, max: 9 }),
  }),
  fc.record({ array: fc.constantFrom('short', 'empty', 'float32', 'plain') }),
);
const faults = fc.array(fc.tuple(fc.nat(3), fault), { minLength: 1, maxLength: 2 });
const order = fc.constantFrom(1, 2, 3, 8, 9, 17, 25);

const ARRAYS = {
  short: (data) => (data.subarray ? data.subarray(0, -1) : data),
  empty: () => new Float64Array(0),
  float32: (data) => Float32Array.from(data),
  plain: (data) => Array.from(data),
};

/** Sound square tiles that fill their arrays, and are then spoilt. `filler` surrounds the arrays, if given. */
function spoilt(total, n, complex, faults, filler) {
  const margin = filler === undefined ? 0 : MARGIN;
  const length = n * n * (complex ? 2 : 1);
  const wholes = Array.from({ length: total }, () => new Float64Array(length + 2 * margin).fill(filler));
  const views = wholes.map((whole) => {
    const data = whole.subarray(margin, margin + length);
    for (let k = 0; k < length; k++) data[k] = k < n * n && k % (n + 1) === 0 ? 4 * n : (k % 5) / 4 - 0.5;
    return new View({ data }, 0, n, n, 1, n, complex ? n * n : 0);
  });
  for (const [which, { field, value, by, array }] of faults) {
    const view = views[which % total];
    if (array) view.store.data = ARRAYS[array](view.store.data);
    else view[field] = by ? view[field] + by : value;
  }
  const arrays = views.map(({ store }) => store.data);
  const outside = () =>
    wholes.flatMap((whole, k) => {
      const data = arrays[k];
      const end = margin + (data.buffer === whole.buffer ? data.length : length);
      return margin ? [...whole.subarray(0, margin), ...whole.subarray(end)] : [];
    });
  return { views, outside };
}

/**
 * A stray write changes the surroundings, and a stray read makes the outcome depend on them. The run without
 * any is for AddressSanitizer, which knows only where allocations end. Returns whether the call threw.
 */
function expectContained(total, n, complex, faults, call) {
  const [first, second] = [1234.5, NaN, undefined].map((filler) => {
    const { views, outside } = spoilt(total, n, complex, faults, filler);
    const before = outside().join();
    let outcome;
    try {
      outcome = { result: String(call(views)) };
    } catch (error) {
      outcome = { error: String(error) };
    }
    expect(outside().join()).toBe(before);
    return { ...outcome, arrays: views.map(({ store }) => store.data.join()) };
  });
  expect(second).toEqual(first);
  return 'error' in first;
}

/** Both outcomes must be common, or the cases would test only the checks, or never test them. */
function fuzz(cases, numRuns, check) {
  let refused = 0;
  fc.assert(
    fc.property(fc.tuple(...cases), (values) => void (refused += Number(check(...values)))),
    { seed: 6, numRuns, endOnFailure: true },
  );
  expect(Math.min(refused, numRuns - refused)).toBeGreaterThan(numRuns / 20);
}

describe.each(targets)('hostile operands on $instructionSet', (target) => {
  const kernels = loadKernels(target);

  it('keeps every kernel inside its arrays', () => {
    const flag = fc.boolean();
    const args = fc.record(
      { from: count, count, alpha: count, adjoint: flag, overwrite: flag },
      { requiredKeys: [] },
    );
    fuzz(
      [fc.constantFrom(...DEFINITIONS.keys()), order, flag, faults, args],
      500,
      (name, n, complex, faults, args) => {
        const { inputs, outputs } = DEFINITIONS.get(name);
        return expectContained(inputs + outputs, n, complex, faults, (views) =>
          kernels.run(name, views, args),
        );
      },
    );
  });

  it('keeps a change of layout inside its arrays', () => {
    fuzz([order, faults, count, fc.boolean(), fc.boolean()], 200, (n, faults, threads, write, byRow) =>
      expectContained(3, n, false, faults, ([to, from, view]) => {
        view.store = (write ? to : from).store;
        const mirror = { view: view.transpose(), sign: 1, write };
        return kernels.transfer([{ to, from: byRow ? from.transpose() : from, alpha: -1, mirror }], threads);
      }),
    );
  });

  it('prepares any array without changing it, or refuses it', () => {
    const whole = new Float64Array(2 ** 19 + 9).fill(7);
    const parts = [0, 1, 7].flatMap((start) =>
      [0, 1, 9, 2 ** 19].map((length) => whole.subarray(start, start + length)),
    );
    for (const part of parts) expect([0, 1, 2, 3, 4, 5, 6, 7]).toContain(kernels.prepare(part));
    expect(whole.every((value) => value === 7)).toBe(true);
    if (target.backend !== 'native') return;
    for (const other of [
      undefined,
      null,
      8,
      [1],
      new Uint8Array(3),
      new ArrayBuffer(8),
      { length: 2 ** 40 },
    ]) {
      expect(() => kernels.prepare(other)).toThrow(RangeError);
    }
  });
});
