import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  applyPasses,
  criticalPath,
  distribute,
  GraphBuilder,
  orderUpdates,
  rename,
  sumByTrees,
} from '../../src/index.js';
import { hashKernel, interpret, seeded } from '../interpret.test-support.js';

const PRIME = 1000003;
const [ROWS, COLS] = [3, 3];

/** Exact, on tiles [upper, lower]. Sums commute with sums and products with products, but not with each other. */
function kernel(operation, operands, tiles) {
  if (operation.kernel === 'hash') return hashKernel(operation, operands, tiles);
  const { tile, mask } = operands.at(-1);
  if (operation.kernel === 'clearPartial') return void (tiles[tile] = [0, 0]);
  let term = operation.args.id;
  for (const input of operands.slice(0, -1))
    for (const part of [0, 1])
      if (input.mask & (1 << part)) term = (term * 31 + tiles[input.tile][part]) % PRIME;
  for (const part of [0, 1].filter((each) => mask & (1 << each))) {
    const old = tiles[tile][part];
    if (operation.kernel === 'addPartial') tiles[tile][part] = (old + tiles[operands[0].tile][part]) % PRIME;
    else
      tiles[tile][part] =
        (operation.kernel === 'sum' ? old + term + part : old * (1 + (term % 1000))) % PRIME;
  }
}

const often = (weight, value) => ({ weight, arbitrary: fc.constant(value) });
const mask = fc.oneof(often(12, 3), often(1, 1), often(1, 2));
const handleAmong = (tiles) => fc.tuple(fc.nat(tiles - 1), mask).map(([tile, parts]) => 4 * tile + parts);
const anyHandle = handleAmong(ROWS * COLS);
/** Most updates go to a few tiles and most reads to the others, which makes long runs. */
const step = fc.record({
  name: fc.oneof(often(16, 'sum'), often(4, 'product'), often(6, 'hash'), often(1, 'barrier')),
  reads: fc.array(
    fc.oneof(
      anyHandle,
      handleAmong(6).map((h) => h + 4 * 3),
      fc.constant(4 * 8 + 3),
    ),
    { maxLength: 2 },
  ),
  hot: handleAmong(3),
  other: anyHandle,
  overwrites: fc.boolean(),
});
const weight = fc.nat(12).map((quarters) => quarters / 4);
const cases = fc.record({
  steps: fc.array(step, { maxLength: 60, size: 'max' }),
  weights: fc.record({
    sum: weight,
    product: weight,
    hash: weight,
    addPartial: weight,
    clearPartial: weight,
  }),
  maxTiles: fc.constantFrom(0, 1, 2, 5, Infinity),
  seed: fc.nat(1000),
});

const INITIAL = Array.from({ length: ROWS * COLS }, (_, tile) => [tile + 1, 100 + tile]);

/** The graph, and what its steps compute one after another. */
function program(steps) {
  const builder = new GraphBuilder();
  builder.grid('A', ROWS, COLS);
  const expected = structuredClone(INITIAL);
  const operand = (handle, access) => ({ tile: handle >> 2, mask: handle & 3, access });
  steps.forEach(({ name, reads, hot, other, overwrites }, id) => {
    if (name === 'barrier') return builder.barrier();
    const args = { id };
    const writes = name === 'hash' && overwrites;
    const change =
      name === 'hash'
        ? { [writes ? 'writes' : 'updates']: other }
        : { updates: hot, commutes: name === 'sum' ? 'sum' : true };
    builder.add(name, { reads, args, ...change });
    const changed = operand(name === 'hash' ? other : hot, writes ? 2 : 1);
    kernel({ kernel: name, args }, [...reads.map((h) => operand(h, 0)), changed], expected);
  });
  return { graph: builder.build(), expected };
}

describe('on random graphs', () => {
  it.each([
    ['orderUpdates', orderUpdates, false],
    ['sumByTrees', sumByTrees, false],
    ['orderUpdates after rename', orderUpdates, true],
    ['sumByTrees after rename', sumByTrees, true],
    ['all three', (graph, o) => applyPasses(graph, { ...o, order: true, rename: true, trees: true }), false],
  ])('%s keeps the results, within the cap and with no longer a path', (_, pass, renamedFirst) => {
    let shortened = 0;
    fc.assert(
      fc.property(cases, ({ steps, weights, maxTiles, seed }) => {
        const { graph: plain, expected } = program(steps);
        const graph = renamedFirst ? rename(plain, { weights, maxTiles }) : plain;
        const result = pass(graph, { weights, maxTiles });
        const [before, after] = [graph, result].map((each) => criticalPath(each, weights));
        if (after < before) shortened++;
        expect(after).toBeLessThanOrEqual(before);
        expect(result.spares.length - graph.spares.length).toBeLessThanOrEqual(maxTiles);
        expect(interpret(result, INITIAL, kernel, seeded(seed))).toEqual(expected);
        // What a pass returns is a graph like any other.
        const again = sumByTrees(rename(result, { weights }), { weights });
        expect(interpret(again, INITIAL, kernel, seeded(seed))).toEqual(expected);
      }),
      { seed: 18, numRuns: 200 },
    );
    // Or the property would hold of a pass that did nothing.
    expect(shortened).toBeGreaterThan(20);
  });

  it('ordering keeps the tasks, needs no spares, and can be distributed', () => {
    fc.assert(
      fc.property(cases, ({ steps, weights }) => {
        const { graph } = program(steps);
        const ordered = orderUpdates(graph, { weights });
        expect(ordered).toEqual(orderUpdates(structuredClone(graph), { weights }));
        expect(ordered.operation.toSorted()).toEqual(graph.operation.toSorted());
        expect(distribute(ordered, [2, 2]).ranks.toSorted()).toEqual(
          distribute(graph, [2, 2]).ranks.toSorted(),
        );
      }),
      { seed: 18, numRuns: 100 },
    );
  });
});
