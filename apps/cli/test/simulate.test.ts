import { readFileSync, writeFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { workspace } from './run.js';

const graph = (tasks) => JSON.stringify({ version: 1, tasks });
const HOSTILE = '\u001b[2J\u009b31m<b>';

const { path, run, json } = workspace({
  'a.csv': '4,1\n1,3\n',
  // Longest first takes 7 on two processors; 3 + 3 beside 2 + 2 + 2 takes 6.
  'jobs.json': graph(
    [3, 3, 2, 2, 2].map((weight, k) => ({ id: `job${k}`, weight, label: `${HOSTILE}${k}` })),
  ),
  'cycle.json': graph([
    { id: HOSTILE, weight: 1, after: ['b'] },
    { id: 'b', weight: 1, after: [HOSTILE] },
  ]),
});
const simulate = (command) => json('simulate', ...command.split(' '));
const read = (name) => readFileSync(path(name), 'utf8');

// Unless a comment says otherwise, the numbers are those of the thesis.
describe.concurrent('simulate', () => {
  it('takes the hierarchical tree across nodes, and compares no trees there', async () => {
    const messages = async (tree) => (await simulate(`qr --tiles 8x1 --grid 2x1${tree}`)).messages;
    expect(await messages('')).toBe(await messages(' --tree hierarchical:2'));
    expect(await messages('')).toBeLessThan(await messages(' --tree flat'));
    const { status, stderr } = await run('simulate qr --tiles 8x1 --grid 2x1 --tree all'.split(' '));
    expect([status, stderr]).toEqual([2, expect.stringContaining('does not go with --grid')]);
  });

  it('schedules and bounds Cholesky', async () => {
    const result = await simulate('cholesky --tiles 5 --processors 3');
    expect(result).toMatchObject({ tasks: 35, work: 125, criticalPath: 35, makespan: 47 });
    expect(result.bounds.rooftop).toBeCloseTo(125 / 3);
    expect(result.bounds.alap).toBeCloseTo(45.33);
  });

  it('takes a speed for each processor, in either form', async () => {
    const [long, short, doubled] = await Promise.all(
      ['1,1,0.5,0.5', '2x1,2x.5 --html speeds.html', '3x2'].map((speeds) =>
        simulate(`cholesky --tiles 5 --speeds ${speeds}`),
      ),
    );
    expect(short).toEqual(long);
    expect(long).toMatchObject({ processors: 4, speeds: [1, 1, 0.5, 0.5], bounds: { rooftop: 125 / 3 } });
    expect(read('speeds.html')).toContain('3 (speed 0.5)');
    expect(doubled).toMatchObject({ makespan: 47 / 2, efficiency: expect.closeTo(125 / 47 / 3) });
  });

  it('leads with the verdict, which says when slow processors do harm', async () => {
    const { stdout } = await run('simulate cholesky --tiles 5 --speeds 4x1,4x0.1');
    expect(stdout.split('\n\n')[1].replaceAll('\n', ' ')).toMatch(
      /^On 8 processors .* fastest 4 alone would take 39\.$/,
    );
  });

  it('bounds a schedule on several nodes', async () => {
    // A chain of 8 units of 9 ns, and one message, which outweighs them.
    const result = await simulate('cholesky --tiles 2 --grid 2x1 --tile 3 --gflops 1 --latency 1');
    expect(result).toMatchObject({ gap: 0, bounds: { binding: 'path' } });
    expect(result.bounds.lowerBound).toBeCloseTo(1 + result.bytes / 1e10 + 72e-9, 12);
    expect(result.bounds.withoutMessages).toBeCloseTo(72e-9, 15);
  });

  it('shows what barriers cost', async () => {
    const result = await simulate('cholesky --tiles 6 --schedule sync1');
    expect(result).toMatchObject({ tasks: 56, criticalPath: 9 * 6 - 10, makespan: 13 * 6 - 18 });
  });

  it("takes the inverse's options", async () => {
    const result = await simulate(
      'inverse --tiles 8 --weights unit --variant 2 --loops UDU --placement out-of-place',
    );
    expect(result).toMatchObject({ tasks: 360, criticalPath: 5 * 8 - 2 });
  });

  it('compares trees, and draws the best', async () => {
    const result = await simulate('qr --tiles 20x6 --tree all --html trees.html');
    const paths = Object.fromEntries(result.trees.map(({ name, criticalPath }) => [name, criticalPath]));
    expect(paths).toMatchObject({ greedy: 136, grasap: 134, flat: 6 * 20 + 16 * 6 - 22 });
    expect(result).toMatchObject({ tree: 'grasap', work: 6 * 20 * 36 - 2 * 216, criticalPath: 134 });
    expect(read('trees.html')).toContain('fibonacci');
  });

  it('proves an optimum over all trees, whose list can be simulated again', async () => {
    const { optimum, tree } = await simulate('qr --tiles 5 --processors 4 --optimal --lp qr.lp');
    expect(tree).toBe('greedy');
    expect(optimum).toMatchObject({ makespan: 138, lowerBound: 138, proved: true, scope: 'all-trees' });
    expect(read('qr.lp')).toMatch(/^minimize/im);
    writeFileSync(path('best.json'), JSON.stringify(optimum.list));
    const { stdout } = await run('simulate qr --tiles 5 --processors 4 --optimal --tree best.json');
    expect(stdout).toMatch(/this tree alone.*\noptimum +138, proved/);
    expect(stdout).toContain('When each tile is zeroed');
  });

  it("improves on the list schedule of a user's graph, and keeps its labels inert", async () => {
    const { stdout } = await run('simulate jobs.json --processors 2 --optimal --dot jobs.svg');
    expect(stdout).toMatch(/makespan +7\n[^]*optimum +6, proved\n.*7 is 16.7% longer/);
    expect(stdout).toContain('\\u001b[2J\\u009b31m<b>0');
    expect(stdout.replaceAll('\n', '')).not.toMatch(/\p{Cc}/u);
    expect(read('jobs.svg')).toContain('<svg');
  });

  it('gives the reductions to a band the paths of their formulas, and compares their trees', async () => {
    const t = 9;
    const flat = await simulate(`svd --tiles ${t} --tree flat --kernels ts`);
    expect(flat.criticalPath).toBe(12 * t * t - 4 * t - 4);
    expect((await simulate(`eigh --tiles ${t} --tree flat`)).criticalPath).toBe(3 * t * t + 19 * t - 46);
    const best = await simulate(`svd --tiles ${t} --tree all --processors 64`);
    expect(best.work).toBe(flat.work);
    expect(best.makespan).toBeLessThan(flat.criticalPath);
  });

  it('draws a real run, directly or from its trace', async () => {
    await Promise.all(['run.json', 'direct.html'].map((file) => json('cholesky', 'a.csv', '--trace', file)));
    expect((await run('simulate run.json --html run.html')).status).toBe(0);
    for (const page of ['run.html', 'direct.html']) expect(read(page)).toMatch(/^<!doctype html>[^]*potrf/i);
  });

  it.each([
    ['cholesky --tiles 100000', /166671666700000 tasks/],
    ['cholesky --tiles 4 --processors 99999999999', /at most 1000000/],
    ['cholesky --tiles 4 --tree flat', /--tree is only for qr/],
    ['qr --tiles 30 --processors 7 --optimal --html missing/a.html', /its folder does not exist/],
    ['cholesky --tiles 4 --speeds 1,0', /a speed above 0/],
    ['cholesky --tiles 4 --speeds 99999999999x1', /at most 1000000/],
    ['cholesky --tiles 4 --speeds 1,2 --optimal', /--optimal is for processors of one speed/],
    ['cholesky --tiles 4 --speeds 1,2 --schedule asap', /--speeds does not go with asap/],
    ['cholesky --tiles 4 --beside run.json --weights unit', /--weights does not go with --beside/],
    ['svd --tiles 6x4', /needs a square of tiles/],
    ['eigh --tiles 4 --grid 2x1', /runs on one node/],
    ['jobs.json --dot jobs.json', /would be overwritten/],
    ['cycle.json', /^cycle.json: .*cycle/],
  ])('refuses %s', async (command, message) => {
    const { status, stdout, stderr } = await run(`simulate ${command}`);
    expect({ status, stdout }).toEqual({ status: 2, stdout: '' });
    expect(stderr).toMatch(message);
    expect(stderr.replaceAll('\n', '')).not.toMatch(/\p{Cc}/u);
  });
});
