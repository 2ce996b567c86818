import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { workspace } from './run.js';

const N = 32;
const data = Float64Array.from({ length: N * N }, (_, k) =>
  k % (N + 1) === 0 ? N : Math.sin((k % N) * Math.floor(k / N)),
);
const { path, run, json } = workspace({ 'a.mtx': { rows: N, cols: N, data } });
const read = (name) => readFileSync(path(name), 'utf8');

describe.concurrent('simulate --beside', () => {
  it.each([
    ['cholesky', ' --order left-looking --barriers fork-join'],
    ['inverse', ' --placement in-place --variant 3 --loops UDU'],
    ['lu', ''],
    ['qr', ' --tree binary --kernels tt --domain 1'],
  ])('weighs the tasks of %s by their real times', async (what, options) => {
    await json(...`${what} a.mtx --tile 8 --threads 2 --trace ${what}.json${options}`.split(' '));
    const command = `simulate ${what} --tiles 4 --beside ${what}.json --html ${what}.html${options}`;
    const result = await json(...command.split(' '));
    const events = JSON.parse(read(`${what}.json`)).traceEvents.filter(({ cat }) => cat !== 'barrier');
    const elapsed =
      Math.max(...events.map(({ ts, dur }) => ts + dur)) - Math.min(...events.map(({ ts }) => ts));
    expect(result).toMatchObject({ tasks: events.length, processors: result.run.threads });
    expect(result.work).toBeCloseTo(events.reduce((sum, { dur }) => sum + dur, 0) / 1000, 6);
    expect(result.run.makespan).toBeCloseTo(elapsed / 1000, 6);
    expect(read(`${what}.html`)).toMatch(/Real run: [^]*Simulated: /);
  });

  it('takes other processors, and refuses the trace of another graph', async () => {
    await json(...'cholesky a.mtx --tile 8 --trace run.json'.split(' '));
    const [slow, smaller, overwriting] = await Promise.all([
      json(...'simulate cholesky --tiles 4 --beside run.json --speeds 0.5'.split(' ')),
      run('simulate cholesky --tiles 3 --beside run.json'),
      run('simulate cholesky --tiles 4 --beside run.json --html run.json'),
    ]);
    expect(slow.makespan).toBeCloseTo(2 * slow.work, 9);
    expect(smaller).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/^run.json: .*outside the 3 x 3 tiles/),
    });
    expect(overwriting.stderr).toContain('would be overwritten');
  });
});
