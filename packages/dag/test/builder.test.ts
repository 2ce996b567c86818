import { describe, expect, it } from 'vitest';
import { criticalPath, GraphBuilder, locate, priorities, taskLabel, taskWeights } from '../src/index.js';
import { hashKernel, interpret, randomProgram, seeded, successorsOf } from './interpret.test-support.js';

const edges = (graph) => Array.from({ length: graph.tasks }, (_, task) => successorsOf(graph, task));

function start() {
  const builder = new GraphBuilder();
  return { builder, a: builder.grid('A', 2, 3) };
}

describe('GraphBuilder', () => {
  it('infers the three hazards, once each, and none between readers', () => {
    const { builder, a } = start();
    builder.add('f', { writes: [a.at(0, 0), a.at(1, 0)] });
    builder.add('f', { reads: [a.at(0, 0), a.at(1, 0)] });
    builder.add('f', { reads: a.at(0, 0) });
    builder.add('f', { reads: a.at(0, 0), updates: a.at(0, 0) });
    builder.add('f', { writes: a.at(0, 0) });
    const graph = builder.build();
    expect(edges(graph)).toEqual([[1, 2, 3], [3], [3], [4], []]);
    expect([...graph.predecessorCount]).toEqual([0, 1, 1, 3, 1]);
  });

  it('tracks the two parts of a tile apart', () => {
    const { builder, a } = start();
    builder.add('geqrt', { updates: a.at(0, 0) });
    builder.add('unmqr', { reads: a.lower(0, 0) });
    builder.add('ttqrt', { updates: a.upper(0, 0) });
    builder.add('f', { writes: a.at(0, 0) });
    expect(edges(builder.build())).toEqual([[1, 2, 3], [3], [3], []]);
  });

  it('puts a barrier between all earlier and all later tasks', () => {
    const { builder, a } = start();
    builder.add('f', { updates: a.at(0, 0) });
    builder.add('f', { updates: a.at(1, 0) });
    builder.barrier();
    builder.barrier();
    builder.add('f', { updates: a.at(0, 0) });
    builder.add('f');
    expect(edges(builder.build())).toEqual([[2], [2], [3], [4, 5], [], []]);
  });

  it('keeps the result of random programs in any order that the edges allow', () => {
    const random = seeded(1);
    for (let trial = 0; trial < 200; trial++) {
      const { graph, initial, expected } = randomProgram(random);
      expect(interpret(graph, initial, hashKernel, random)).toEqual(expected);
    }
  });

  it('gives plain data, with operands in order and equal calls shared', () => {
    const { builder, a } = start();
    const b = builder.grid('B', 2, 2);
    builder.add('f', {
      writes: b.upper(1, 1),
      updates: a.lower(1, 0),
      reads: a.at(0, 1),
      args: { x: 1, y: 2 },
    });
    builder.add('f', { args: { y: 2, x: 1 } });
    builder.add('f', { args: { x: '1', y: 2 } });
    builder.add('f');
    const graph = builder.build();
    expect(structuredClone(graph)).toStrictEqual(graph);
    expect([...graph.operands]).toEqual([2 * 4 + 3, 1 * 4 + 2, 9 * 4 + 1]);
    expect([...graph.access]).toEqual([0, 1, 2]);
    expect([...graph.operation]).toEqual([0, 0, 1, 2]);
    expect(graph.operations[2]).toEqual({ kernel: 'f', args: {} });
    expect(locate(graph, 8)).toEqual({ grid: 'B', row: 0, col: 1 });
    expect(taskLabel(graph, 0)).toBe('f A(1,0) B(1,1) <- A(0,1)');
  });

  it('keeps nothing of a task that it refused', () => {
    const { builder, a } = start();
    expect(() => builder.add('f', { reads: [a.at(0, 0), -1] })).toThrow(/handle/);
    builder.add('f', { reads: a.at(1, 0) });
    expect([...builder.build().operands]).toEqual([a.at(1, 0)]);
  });

  it.each([
    ['SHAPE', /no tile \(2, 0\)/, ({ a }) => a.at(2, 0)],
    ['SHAPE', /whole numbers/, ({ builder }) => builder.grid('B', 1.5, 1)],
    [
      'TOO_LARGE',
      /10000000006 tiles/,
      ({ builder }) => builder.add('f', { reads: builder.grid('B', 1e5, 1e5).at(0, 0) }),
    ],
    ['OPTION', /count of tasks/, ({ builder }) => builder.announce(NaN)],
    ['OPTION', /name of its own/, ({ builder }) => builder.grid('A', 1, 1)],
    ['SHAPE', /received 4/, ({ builder }) => builder.add('f', { reads: 4 })],
    ['SHAPE', /received 27/, ({ builder }) => builder.add('f', { reads: 27 })],
    ['OPTION', /received 'read'/, ({ builder, a }) => builder.add('f', { read: a.at(0, 0) })],
    ['OPTION', /Argument x/, ({ builder }) => builder.add('f', { args: { x: [1] } })],
    ['OPTION', /Argument x/, ({ builder }) => builder.add('f', { args: { x: NaN } })],
    ['OPTION', /needs a name/, ({ builder }) => builder.add('')],
    ['OPTION', /reserved/, ({ builder }) => builder.add('barrier')],
    ['SHAPE', /no tile 6/, ({ builder }) => locate(builder.build(), 6)],
    ['SHAPE', /no task 0/, ({ builder }) => taskLabel(builder.build(), 0)],
  ])('refuses bad input with %s: %s', (code, message, act) => {
    expect(() => act(start())).toThrow(message);
    expect(() => act(start())).toThrow(expect.objectContaining({ name: 'TilewiseError', code }));
  });
});

describe('weights', () => {
  const { builder, a } = start();
  builder.add('potrf', { updates: a.at(0, 0) });
  builder.add('trsm', { reads: a.at(0, 0), updates: a.at(1, 0) });
  builder.add('gemm', { reads: a.at(0, 0), updates: a.at(1, 1) });
  builder.add('copy', { reads: a.at(1, 0), writes: a.at(1, 2) });
  const graph = builder.build();

  it.each([
    ['flops', [7, 3, 6, 0]],
    ['unit', [2, 1, 1, 0]],
    [{ potrf: 2, trsm: 5, gemm: 1 }, [7, 5, 1, 0]],
    [Float64Array.of(1, 2, 3, 4), [7, 6, 3, 4]],
  ])('gives the longest paths under %j', (weights, expected) => {
    expect([...priorities(graph, weights)]).toEqual(expected);
    expect(criticalPath(graph, weights)).toBe(expected[0]);
  });

  it('gives an empty graph no length', () => {
    expect(criticalPath(new GraphBuilder().build(), 'flops')).toBe(0);
  });

  it.each([
    ['fast', /received 'fast'/],
    [{ potrf: 1 }, /kernel 'trsm'/],
    [[1, 2], /2 weights for 4 tasks/],
    [[1, 2, NaN, 4], /task 2/],
    [{ potrf: -1 }, /weight of potrf/],
  ])('refuses %j', (weights, message) => {
    expect(() => taskWeights(graph, weights)).toThrow(message);
  });
});
