import { criticalPath, eliminationList } from '@tilewise/dag';
import loadHighs from 'highs';
import { describe, expect, it } from 'vitest';
import { checkSchedule } from '../../../src/check.js';
import { optimalQr } from '../../../src/optimum/optimal-qr.js';
import { knownPlan, listGraph } from '../../../src/optimum/integer-program/plan.js';
import { buildProgram, integerProgram } from '../../../src/optimum/integer-program/program.js';
import { solveIntegerProgram } from '../../../src/optimum/integer-program/solve.js';

const grasapPath = (rows: number, cols: number) =>
  criticalPath(listGraph(eliminationList('grasap', rows, cols)), 'flops');

const highs = await loadHighs();

const SMALL = [
  [1, 1],
  [1, 3],
  [2, 1],
  [5, 1],
  [2, 2],
  [2, 4],
  [3, 2],
  [3, 3],
  [4, 2],
  [4, 3],
  [4, 4],
];

describe('integerProgram', { timeout: 60_000 }, () => {
  it.each(SMALL)(
    'writes a file for %i x %i whose optimum, with no hint, is GrASAP’s critical path',
    (rows, cols) => {
      const { Status, ObjectiveValue } = highs.solve(integerProgram({ rows, cols }), { output_flag: false });
      expect(Status).toBe('Optimal');
      expect(ObjectiveValue).toBeCloseTo(grasapPath(rows, cols), 4);
    },
  );

  it('admits the list schedule that the solver starts from', () => {
    const { text, model, known } = buildProgram({ rows: 5, cols: 4, processors: 3 }, 'solve');
    const fixed = [...model.variables].map(([name, variable]) => ` ${name} = ${variable.known}\n`);
    const result = highs.solve(text.replace('Bounds\n', `${fixed.join('')}Bounds\n`), { output_flag: false });
    expect(result).toMatchObject({ Status: 'Optimal', ObjectiveValue: known.schedule.makespan });
  });

  it('writes lines that strict readers accept', () => {
    const lines = integerProgram({ rows: 5, cols: 5, processors: 3 }).split('\n');
    expect(lines.filter((line) => line.length > 255)).toEqual([]);
  });

  it('counts the variables of a shape that it refuses', () => {
    // 2000 GEQRTs, 1999 TTQRTs, the total, and a binary for each pair of rows and each pair below the diagonal.
    const count = 2000 + 1999 + 1 + (2000 * 1999) / 2 + (1999 * 1998) / 2;
    expect(() => integerProgram({ rows: 2000, cols: 1 })).toThrow(`${count.toLocaleString('en')} variables`);
  });

  it.each([
    { rows: 1e9, cols: 1e9 },
    { rows: 400, cols: 1 },
    { rows: 12, cols: 12, processors: 2 },
  ])('refuses %o as too large', (shape) => {
    expect(() => integerProgram(shape)).toThrow(/has [\d,]+ variables.*too many to write/);
  });
});

describe('solveIntegerProgram', { timeout: 60_000 }, () => {
  it.each(SMALL)('proves GrASAP’s critical path on %i x %i with unlimited processors', async (rows, cols) => {
    const best = grasapPath(rows, cols);
    const result = await solveIntegerProgram({ rows, cols });
    expect(result).toMatchObject({ makespan: best, lowerBound: best, proved: true });
    expect(criticalPath(listGraph(result.list!), 'flops')).toBe(best);
  });

  it.each([
    [2, 3, 2],
    [3, 3, 4],
  ])('beats every list schedule tried on %i x %i with %i processors', async (rows, cols, processors) => {
    const shape = { rows, cols, processors };
    const { makespan, graph, schedule, proved } = await solveIntegerProgram(shape);
    expect(proved).toBe(true);
    expect(makespan).toBeLessThan(knownPlan(shape).schedule.makespan);
    expect(schedule.processors).toBe(processors);
    expect(checkSchedule(graph, schedule)).toEqual([]);
  });

  it.each([
    [5, 1, 2],
    [3, 2, 1],
    [3, 2, 2],
    [2, 3, 4],
    [4, 2, 2],
    [4, 2, 3],
    [3, 3, 2],
    [3, 3, 3],
    [3, 3, 4],
    [4, 4, 8],
  ])('agrees with the search on %i x %i with %i processors', async (rows, cols, processors) => {
    const shape = { rows, cols, processors };
    const { makespan, proved } = await optimalQr(shape);
    expect(proved).toBe(true);
    expect(await solveIntegerProgram(shape)).toMatchObject({ makespan, lowerBound: makespan, proved });
  });

  it.each([0, 0.3])('gives a true bound and a valid schedule when cut short at %d s', async (timeLimit) => {
    const result = await solveIntegerProgram({ rows: 5, cols: 5, processors: 4, timeLimit });
    // The thesis gives 138 as the optimum, and 500 as the work.
    expect(result.lowerBound).toBeGreaterThanOrEqual(500 / 4);
    expect(result.lowerBound).toBeLessThanOrEqual(138);
    expect(result.makespan).toBeGreaterThanOrEqual(138);
    expect(result.proved).toBe(false);
    expect(checkSchedule(result.graph, result.schedule)).toEqual([]);
  });

  it('refuses a shape that can be written but not solved', async () => {
    const shape = { rows: 8, cols: 8, processors: 8 };
    expect(integerProgram(shape)).toContain('processors_');
    await expect(solveIntegerProgram(shape)).rejects.toThrow(/variables.*too many to solve/);
  });

  it.each([
    ['rows', 0],
    ['cols', 1.5],
    ['processors', 0],
    ['processors', NaN],
    ['timeLimit', -1],
    ['timeLimit', NaN],
  ])('refuses %s = %d', async (name, value) => {
    await expect(solveIntegerProgram({ rows: 2, cols: 2, [name]: value })).rejects.toThrow(`${name} must be`);
  });

  it('rejects with the reason of an abort', async () => {
    const controller = new AbortController();
    const result = solveIntegerProgram({ rows: 3, cols: 3, signal: controller.signal });
    controller.abort(new Error('Stopped.'));
    await expect(result).rejects.toThrow('Stopped.');
  });
});
