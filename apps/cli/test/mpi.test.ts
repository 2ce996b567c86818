import { execFile, spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { writeMatrix } from '@tilewise/io';
import * as t from '@tilewise/testing';
import { beforeAll, describe, expect, it } from 'vitest';
import { workspace } from './run.js';

const main = fileURLToPath(new URL('../dist/main.js', import.meta.url));
const asRoot = process.getuid?.() === 0 ? ['--allow-run-as-root'] : [];
// Both are held to shared memory.
const LAUNCHERS = {
  MPICH: ['mpirun.mpich', '-genv', 'UCX_TLS', 'self,sm'],
  'Open MPI': ['mpirun.openmpi', '--oversubscribe', '--mca', 'btl', 'self,vader', ...asRoot],
};
const installed = (name) => spawnSync(LAUNCHERS[name][0], ['--version']).status === 0;

const indefinite = t.minMatrix(60);
indefinite.data[40 * 61] -= 2;
const { path, json, run } = workspace({ 'indefinite.mtx': indefinite });
const MATRICES = {
  definite: t.positiveDefinite({ order: 64, condition: 1e3 }),
  hermitian: t.positiveDefinite({ order: 45, condition: 1e3, complex: true }),
  square: t.random({ rows: 45, cols: 45, complex: true }),
  tall: t.random({ rows: 128, cols: 32 }),
  right: t.random({ rows: 45, cols: 3, seed: 2 }),
  target: t.random({ rows: 128, cols: 2, seed: 3 }),
};

beforeAll(() =>
  Promise.all(Object.entries(MATRICES).map(([name, a]) => writeMatrix(path(`${name}.npy`), a))),
);

function launch(launcher, ranks, args) {
  const [command, ...rest] = [...LAUNCHERS[launcher], '-n', String(ranks), process.execPath, ...args];
  return new Promise((resolve) => {
    const child = execFile(command, rest, { cwd: path('.'), timeout: 90_000 }, (error, stdout, stderr) =>
      resolve({ stdout, stderr, status: error?.killed ? 'hung' : (error?.code ?? 0) }),
    );
    child.stdin.end();
  });
}

const tilewise = (launcher, ranks, line) => launch(launcher, ranks, [main, ...line.split(' '), '--mpi']);

const TREE = '--tree hierarchical:2 --domain 2';
const COMMANDS = {
  cholesky: 'cholesky definite.npy -o OUT',
  inverse: 'inverse hermitian.npy -o OUT',
  solve: `solve square.npy right.npy ${TREE} -o OUT`,
  qr: `qr tall.npy ${TREE} --q OUT`,
  lstsq: `lstsq tall.npy target.npy --refine ${TREE} -o OUT`,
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

  it.each([
    ['cholesky', 'cholesky --tiles 8'],
    ['qr', `qr --tiles 16x4 ${TREE}`],
  ])('%s sends what the simulator says', async (name, subject) => {
    const { status, stdout } = await tilewise(
      'MPICH',
      4,
      `${COMMANDS[name].replace(/ -+[oq] OUT/, '')} --tile 8 --grid 2x2 --json`,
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
