// Ways to start a job: those of the manual, and those that must not pass in silence.
import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { availableParallelism } from 'node:os';
import { writeMatrix } from '@tilewise/io';
import * as t from '@tilewise/testing';
import { beforeAll, beforeEach, describe, expect, it } from 'vitest';
import { execute, installed, LAUNCHERS, main } from './launchers.js';
import { load, workspace } from './run.js';

const { path } = workspace();
const a = t.positiveDefinite({ order: 40, condition: 100 });
const cholesky = (input, output) => [
  process.execPath,
  main,
  'cholesky',
  input,
  '-o',
  output,
  '--tile',
  '8',
  '--mpi',
];

const manual = readFileSync(new URL('../../../docs/distributed.md', import.meta.url), 'utf8');
const blocks = Array.from(manual.matchAll(/^```sh\n(.*?)^```/gms), ([, text]) => text);

beforeAll(async () => {
  for (const folder of ['node_modules/.bin', 'bin', 'node-0', 'node-1'])
    mkdirSync(path(folder), { recursive: true });
  symlinkSync(main, path('node_modules/.bin/tilewise'));
  symlinkSync(main, path('bin/tilewise'));
  await writeMatrix(path('A.npy'), a);
});

beforeEach(() => rmSync(path('L.npy'), { force: true }));

/** Runs the manual's block that has this word, with the given shell scripts as commands. */
function runBlock(word, commands = {}) {
  for (const [name, script] of Object.entries(commands))
    writeFileSync(path(`bin/${name}`), `#!/bin/sh\n${script}\n`, { mode: 0o755 });
  const block = blocks.find((text) => text.includes(word));
  return execute(['sh', '-ec', block], path('.'), { PATH: `${path('bin')}:${process.env.PATH}` });
}

it('has a test below for each shell block of the manual', () => {
  expect(blocks.map((text) => /mpirun|srun|simulate/.exec(text)?.[0])).toEqual([
    'mpirun',
    'srun',
    'simulate',
  ]);
});

it("gives the manual's count of messages for its simulation", async () => {
  const { status, stdout, stderr } = await runBlock('simulate');
  expect(status, stderr).toBe(0);
  expect(stdout.replaceAll(',', '')).toContain(/\| 8x4 .* (\d+,\d+) /.exec(manual)[1].replace(',', ''));
});

describe.each(Object.keys(LAUNCHERS))('under %s', (launcher) => {
  const test = it.skipIf(!installed(launcher));
  const mpirun = LAUNCHERS[launcher].join(' ');

  /** Two ranks, each in a folder of its own, as on nodes that have their own disks. */
  const apart = (command) =>
    execute(
      [
        ...LAUNCHERS[launcher],
        '-n',
        '2',
        'sh',
        '-c',
        'cd "node-${PMI_RANK:-$PMIX_RANK}" && exec "$@"',
        'sh',
        ...command,
      ],
      path('.'),
    );

  test("the manual's first command factors a matrix", async () => {
    // The packages are in place already.
    const { status, stderr } = await runBlock('mpirun', { npm: 'true', mpirun: `exec ${mpirun} "$@"` });
    expect([status, stderr]).toEqual([0, '']);
    expect(t.choleskyRatio(a, await load(path('L.npy')))).toBeLessThan(30);
  });

  test("the manual's batch script inverts a matrix, with mpirun standing in for srun", async () => {
    rmSync(path('X.npy'), { force: true });
    const [, nodes] = /--nodes=(\d+)/.exec(manual);
    const srun = `while [ "\${1#--}" != "$1" ]; do shift; done; exec ${mpirun} -n ${nodes} "$@"`;
    const { status, stderr } = await runBlock('srun', { srun });
    expect(status, stderr).toBe(0);
    expect(t.inverseRatio(a, await load(path('X.npy')))).toBeLessThan(30);
  });

  test('an output folder that is not shared is refused, and left as it was', async () => {
    writeFileSync(path('node-0/L.npy'), 'old');
    const before = ['node-0', 'node-1'].map((folder) => readdirSync(path(folder)));
    const { status, stderr } = await apart(cholesky(path('A.npy'), 'L.npy'));
    expect(status).toBe(2);
    expect(stderr.match(/L\.npy: cannot write: its folder is not shared: rank 1 /g)).toHaveLength(1);
    expect(readFileSync(path('node-0/L.npy'), 'utf8')).toBe('old');
    expect(['node-0', 'node-1'].map((folder) => readdirSync(path(folder)))).toEqual(before);
  });

  test.each(['own.npy', 'own.mtx'])('copies of %s that differ between ranks are refused', async (name) => {
    await writeMatrix(path(`node-0/${name}`), a);
    await writeMatrix(path(`node-1/${name}`), t.minMatrix(40));
    const { status, stderr } = await apart(cholesky(name, path('L.npy')));
    expect([status, stderr]).toEqual([2, expect.stringContaining(`${name}: rank 1 reads another matrix`)]);
  });
});

describe.skipIf(!installed('MPICH'))('with MPICH', () => {
  it('names npx as the cause when it has closed the connection to the launcher', async () => {
    const npx = ['npx', '--offline', '--no', 'tilewise', 'cholesky', 'A.npy', '--mpi'];
    const { status, stderr } = await execute([...LAUNCHERS.MPICH, '-n', '2', ...npx], path('.'));
    expect([status, stderr]).toEqual([2, expect.stringContaining('such as npx')]);
  });

  const alone = (variables) =>
    execute(cholesky('A.npy', 'L.npy'), path('.'), { UCX_TLS: 'self,sm', ...variables });

  it('refuses to be one of four tasks of srun that MPI has not joined', async () => {
    const { status, stderr } = await alone({
      SLURM_NTASKS: '4',
      SLURM_STEP_NUM_TASKS: '4',
      SLURM_PROCID: '0',
    });
    expect([status, stderr]).toEqual([
      2,
      expect.stringContaining('srun started 4 tasks, but the MPI library sees 1'),
    ]);
    expect(existsSync(path('L.npy'))).toBe(false);
  });

  it('runs as the one process of a batch script that has room for four tasks', async () => {
    expect(await alone({ SLURM_NTASKS: '4', SLURM_PROCID: '0' })).toMatchObject({ status: 0, stderr: '' });
  });
});

const siblings = '/sys/devices/system/cpu/cpu0/topology/thread_siblings_list';
const severalCores =
  existsSync(siblings) && availableParallelism() > (readFileSync(siblings, 'utf8').trim() === '0' ? 1 : 2);

it.skipIf(!installed('Open MPI') || !severalCores)(
  'warns once if Open MPI binds a rank to one core, and not after the advice is taken',
  async () => {
    const run = (...flags) =>
      execute([...LAUNCHERS['Open MPI'], '-n', '1', ...flags, ...cholesky('A.npy', 'L.npy')], path('.'));
    const { status, stderr } = await run('--bind-to', 'core');
    expect([status, stderr]).toEqual([
      0,
      expect.stringMatching(/^warning: Open MPI bound .*--bind-to none.*\n$/),
    ]);
    expect(await run('--bind-to', 'none')).toMatchObject({ status: 0, stderr: '' });
  },
);
