import { describe, expect, it } from 'vitest';
import { timeBatch } from '../src/batch.js';
import { ourRoutine } from '../src/calls/call.js';
import { CALLS } from '../src/calls/index.js';
import { peersBeside } from '../src/peers/index.js';
import { raceInBatches, withoutFailingPeers } from '../src/race.js';
import { notes } from '../src/record.js';
import { shortlist } from '../src/trial.js';

const SHAPES = [
  { rows: 2, cols: 2 },
  { rows: 37, cols: 37 },
  { rows: 37, cols: 37, width: 3 },
  { rows: 1100, cols: 11 },
  { rows: 1100, cols: 11, width: 3 },
  { rows: 5, cols: 600 },
  { rows: 5, cols: 600, width: 2 },
];

const [openblas] = await peersBeside('native', ['openblas']);

describe.each(Object.entries(CALLS))('%s', (_, call) => {
  const sizes = SHAPES.flatMap((shape) => call.shapes.fit(shape) ?? []);
  const problems = () => sizes.flatMap((size) => [call.input(size, false), call.input(size, true)]);

  it('is right in both of our forms and by every routine of OpenBLAS, twice over', async () => {
    expect(sizes.length).toBeGreaterThan(0);
    for (const problem of problems()) {
      const ours = ['promised', 'sync'].map((form) => ourRoutine(call, problem, form));
      const routines = [...ours, ...(openblas?.routines(call, problem, 1) ?? [])];
      for (const routine of [...routines, ...routines]) {
        const label = `${routine.name} on ${problem.a.rows}x${problem.a.cols}`;
        await timeBatch(routine, 0, (output) => expect(call.check(problem, output), label).toBeLessThan(30));
      }
    }
  });

  it('has a check that sees a wrong entry', async () => {
    for (const problem of problems()) {
      await timeBatch(ourRoutine(call, problem, 'sync'), 0, (output) => {
        const data = output.data.with(-1, output.data.at(-1) + 5);
        expect(call.check(problem, { ...output, data })).toBeGreaterThan(30);
      });
    }
  });

  it('has a peer in JavaScript for real numbers', async () => {
    const size = call.shapes.fit({ rows: 6, cols: 6 }) ?? call.shapes.fit({ rows: 6, cols: 3 });
    const { kept } = await shortlist(
      await peersBeside('small'),
      { call, problem: call.input(size, false), threads: 1 },
      Infinity,
    );
    expect(kept.length).toBeGreaterThan(0);
  });
});

it('rejects a solution that fits but is not the shortest', () => {
  // The second column of a deficient 2 x 2 matrix repeats the first.
  const problem = {
    a: { rows: 2, cols: 2, data: Float64Array.of(1, 1, 2, 2) },
    b: { rows: 2, cols: 1, data: Float64Array.of(2, 4) },
  };
  const score = (...x) => CALLS['lstsq-deficient'].check(problem, { data: Float64Array.from(x) });
  expect(score(1, 1)).toBeLessThan(30);
  expect(score(2, 0)).toBeGreaterThan(30);
});

it('leaves out a peer whose answer is wrong', async () => {
  const wrong = { name: 'wrong', call: () => ({ data: new Float64Array(9) }), read: (output) => output };
  const which = {
    call: CALLS.inverse,
    problem: CALLS.inverse.input({ rows: 3, cols: 3, width: 0 }, false),
    threads: 1,
  };
  expect(await shortlist([{ routines: () => [wrong] }], which, 2)).toMatchObject({
    kept: [],
    dropped: [{ name: 'wrong' }],
  });
  await expect(shortlist([{ routines: () => [wrong], complete: true }], which, 2)).rejects.toThrow(
    'wrong answer',
  );
});

it('races again without a peer that breaks down, and then loads that peer afresh', async () => {
  const call = CALLS.inverse;
  const problem = call.input({ rows: 3, cols: 3, width: 0 }, false);
  const trap = () => {
    throw new WebAssembly.RuntimeError('out of bounds');
  };
  const race = async (peers) => {
    const routines = peers.flatMap((peer) => peer.routines(call, problem, 1));
    const pace = { rounds: 1, batchSeconds: 0, threaded: false };
    const check = (output) => call.check(problem, output);
    const [laps] = await raceInBatches([{ routines, limit: 30, warmUpSeconds: 0 }], check, pace);
    return laps.map(({ name }) => name);
  };
  const [numpy, mathjs] = await peersBeside('small', ['numpy-ts', 'mathjs']);
  const broken = { ...numpy, routines: () => [{ name: 'numpy-ts inv', call: trap }] };
  expect(await withoutFailingPeers([broken, mathjs], 'this case', race)).toEqual(['mathjs inv']);
  expect(notes().warnings).toContain('numpy-ts is left out of this case: out of bounds');
  const [fresh] = await peersBeside('small', ['numpy-ts']);
  expect(fresh).not.toBe(numpy);
  expect(await race([fresh])).toEqual(['numpy-ts inv']);
});
