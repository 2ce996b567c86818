import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { writeMatrix } from '@tilewise/io';
import * as t from '@tilewise/testing';
import { beforeAll, describe, expect, it } from 'vitest';
import { execute, installed, LAUNCHERS, main } from './launchers.js';
import { workspace } from './run.js';

const indefinite = t.minMatrix(60);
indefinite.data[40 * 61] -= 2;
const { path, json, run } = workspace({
  'indefinite.mtx': indefinite,
  'line.csv': 'x,y\n0,1\n1,3\n2,2\n3,5\n',
});
const MATRICES = {
  definite: t.positiveDefinite({ order: 64, condition: 1e3 }),
  hermitian: t.positiveDefinite({ order: 45, condition: 1e3, complex: true }),
  square: t.random({ rows: 45, cols: 45, complex: true }),
  general: t.random({ rows: 64, cols: 64, seed: 4 }),
  tall: t.random({ rows: 128, cols: 32 }),
  right: t.random({ rows: 45, cols: 3, seed: 2 }),
  target: t.random({ rows: 128, cols: 2, seed: 3 }),
};

beforeAll(() =>
  Promise.all(Object.entries(MATRICES).map(([name, a]) => writeMatrix(path(`${name}.npy`), a))),
);

const launch = (launcher, ranks, args) =>
  execute([...LAUNCHERS[launcher], '-n', String(ranks), process.execPath, ...args], path('.'));

const tilewise = (launcher, ranks, line) => launch(launcher, ranks, [main, ...line.split(' '), '--mpi']);

const TREE = '--tree hierarchical:2 --domain 2';
const COMMANDS = {
  cholesky: 'cholesky definite.npy -o OUT',
  inverse: 'inverse hermitian.npy -o OUT',
  solve: `solve square.npy right.npy ${TREE} -o OUT`,
  lu: 'lu general.npy --u OUT',
  'general solve': 'solve square.npy right.npy -o OUT',
  'general inverse': 'inverse square.npy -o OUT',
  qr: `qr tall.npy ${TREE} --q OUT`,
  lstsq: `lstsq tall.npy target.npy --refine ${TREE} -o OUT`,
  svd: `svd tall.npy ${TREE} --u OUT`,
  multiply: 'multiply square.npy hermitian.npy -o OUT',
};

async function expectSameBits(launcher, ranks, name, more = '') {
  const line = (out) => `${COMMANDS[name].replace('OUT', out)} --tile 8`;
  await json(...line('alone.npy').split(' '));
  const { status, stderr, stdout } = await tilewise(launcher, ranks, `${line('shared.npy')} --json${more}`);
  expect(status, stderr).toBe(0);
  expect(readFileSync(path('shared.npy')).equals(readFileSync(path('alone.npy')))).toBe(true);
  // It parses only if one rank alone printed.
  return JSON.parse(stdout);
}

describe.skipIf(!installed('MPICH'))('every command under MPICH', () => {
  it.each(Object.keys(COMMANDS))('%s writes the bits of one process on 4 ranks', (name) =>
    expectSameBits('MPICH', 4, name),
  );

  it('refuses eigenvalues, and takes the SVD of a square matrix', async () => {
    const refused = await tilewise('MPICH', 2, 'eigh hermitian.npy');
    expect([refused.status > 0, refused.stderr]).toEqual([
      true,
      expect.stringContaining('not computed across ranks'),
    ]);
    const { stdout, stderr } = await tilewise('MPICH', 2, 'svd square.npy --tile 8 --check --json');
    expect(JSON.parse(stdout).testRatio, stderr).toBeLessThan(30);
  });

  it.each([
    ['cholesky', 'cholesky --tiles 8'],
    ['lu', 'lu --tiles 8'],
    ['qr', `qr --tiles 16x4 ${TREE}`],
  ])('%s sends what the simulator says', async (name, subject) => {
    const { status, stdout } = await tilewise(
      'MPICH',
      4,
      `${COMMANDS[name].replace(/ -+[oqu] OUT/, '')} --tile 8 --grid 2x2 --json`,
    );
    const { messages, bytes } = await json(...`simulate ${subject} --tile 8 --grid 2x2`.split(' '));
    expect([status, messages > 0]).toEqual([0, true]);
    expect(JSON.parse(stdout).traffic).toEqual({ messages, bytes });
  });
});

describe.each(Object.keys(LAUNCHERS))('under %s', (launcher) => {
  const test = it.skipIf(!installed(launcher));

  test.each([1, 2, 3, 4])(
    'the library gives the bits and errors of one process on %i ranks',
    async (ranks) => {
      const script = fileURLToPath(new URL('./mpi-script.js', import.meta.url));
      const { status, stdout, stderr } = await launch(launcher, ranks, [script]);
      expect([status, stdout], stderr).toEqual([0, `${ranks} ranks agree\n`]);
    },
  );

  test('no rank passes a barrier before all have reached it, and a failure before one ends all', async () => {
    const script = fileURLToPath(new URL('./mpi-barrier.js', import.meta.url));
    const { status, stdout, stderr } = await launch(launcher, 2, [script]);
    expect([status, stdout], stderr).toEqual([0, 'the barrier held\n']);
  });

  test('--no-pipeline keeps the steps apart, and no track of the trace has overlaps', async () => {
    await expectSameBits(launcher, 2, 'inverse', ' --no-pipeline --threads 1 --trace steps.json');
    const events = JSON.parse(readFileSync(path('steps.json'), 'utf8')).traceEvents;
    const tenths = (time) => Math.round(10 * time);
    const [start, end] = [({ ts }) => tenths(ts), ({ ts, dur }) => tenths(ts) + tenths(dur)];
    const of = (...kernels) => events.filter(({ cat }) => kernels.includes(cat));
    const waits = of('synchronize');
    expect(waits).toHaveLength(2);
    expect(Math.max(...of('potrf').map(end))).toBeLessThanOrEqual(start(waits[0]));
    expect(Math.min(...of('trtri').map(start))).toBeGreaterThanOrEqual(end(waits[0]));
    expect(Math.min(...of('lauum').map(start))).toBeGreaterThanOrEqual(end(waits[1]));

    const overlap = (a, b) => a !== b && start(a) < end(b) && start(b) < end(a);
    expect(of('receive').some((a) => of('receive').some((b) => overlap(a, b)))).toBe(true);
    expect(events.filter((a) => events.some((b) => a.tid === b.tid && overlap(a, b)))).toEqual([]);
  });

  test('a failure on one rank ends all with the usual message and status', async () => {
    const { status, stderr } = await tilewise(launcher, 3, 'cholesky indefinite.mtx --tile 8 -o never.npy');
    expect(status).toBe(1);
    expect(stderr.match(/leading minor of order 41 /g)).toHaveLength(1);
    expect(readdirSync(path('.'))).not.toContain('never.npy');
  });

  test('a rank that dies ends the job, and the old output stays', async () => {
    writeFileSync(path('kept.npy'), 'old');
    // Rank 1 is killed as it starts to read its tiles.
    const killer = `import fs from 'node:fs'; import { syncBuiltinESMExports } from 'node:module';
      const read = fs.readSync;
      fs.readSync = (...args) => (args[1] instanceof Float64Array && (process.env.PMI_RANK ?? process.env.PMIX_RANK) === '1' ? process.kill(process.pid, 'SIGKILL') : read(...args));
      syncBuiltinESMExports();`;
    writeFileSync(path('killer.mjs'), killer);
    const { status } = await launch(launcher, 2, [
      '--import',
      './killer.mjs',
      main,
      ...'inverse definite.npy --tile 8 -o kept.npy --mpi'.split(' '),
    ]);
    expect([0, 'hung']).not.toContain(status);
    expect(readFileSync(path('kept.npy'), 'utf8')).toBe('old');
    expect(readdirSync(path('.')).filter((name) => name.endsWith('.tmp'))).toEqual([]);
  });
});

it('says what to install where there is no MPI', async () => {
  const env = { ...process.env, TILEWISE_MPI_LIBRARY: 'libabsent.so' };
  const { status, stderr } = spawnSync(process.execPath, [main, 'cholesky', path('definite.npy'), '--mpi'], {
    env,
    encoding: 'utf8',
  });
  expect([status, stderr]).toEqual([2, expect.stringContaining('apt-get install mpich')]);
  expect(await run('cholesky definite.npy --grid 2x2')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('--mpi'),
  });
});

it.for(Object.keys(LAUNCHERS))('fits a table under %s', async (launcher, { skip }) => {
  if (!installed(launcher)) skip();
  const { stdout, stderr } = await tilewise(launcher, 2, 'lstsq line.csv --target y --json');
  expect(stdout, stderr).not.toBe('');
  expect(JSON.parse(stdout).coefficients).toEqual([expect.closeTo(1.1, 12), expect.closeTo(1.1, 12)]);
});
