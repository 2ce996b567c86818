import { expect, it } from 'vitest';
import { bindingWarning } from '../src/binding.js';
import { checkSize, libraryNames } from '../src/launcher.js';

it.each([
  [{ OMPI_COMM_WORLD_SIZE: '2' }, '/opt/homebrew/opt/open-mpi/lib/libmpi.40.dylib', 'libmpi.12.dylib'],
  [{ PMI_RANK: '0' }, '/usr/local/opt/mpich/lib/libmpi.12.dylib', 'libmpi.40.dylib'],
  [{ HOMEBREW_PREFIX: '/brew' }, '/brew/opt/mpich/lib/libmpi.so.12', 'libmpi.so.40'],
])("with %o, tries Homebrew's %s before the system's other kind of MPI", (variables, wanted, other) => {
  expect(libraryNames(variables).filter((name) => name === wanted || name === other)).toEqual([
    wanted,
    other,
  ]);
});

it.each([
  [{ SLURM_STEP_NUM_TASKS: '4' }, 4],
  [{ SLURM_STEP_NUM_TASKS: '1', SLURM_NTASKS: '4' }, 1],
  [{ SLURM_STEP_NUM_TASKS: '2', OMPI_COMM_WORLD_SIZE: '8' }, 8],
  [{ SLURM_STEP_NUM_TASKS: '2', PMI_SIZE: '1' }, 1],
])('accepts %o with %i ranks', (variables, size) => {
  expect(() => checkSize(variables, size)).not.toThrow();
});

it.each([{ SLURM_STEP_NUM_TASKS: '4' }, { PMI_SIZE: '4' }, { OMPI_COMM_WORLD_SIZE: '4' }])(
  'refuses %o with one rank',
  (variables) => {
    expect(() => checkSize(variables, 1)).toThrow(/started 4 .* sees 1/);
  },
);

it.each([
  ['one core of 32, with two threads each', '00000001,00000001', 'ffffffff,ffffffff', '2', /32 threads/],
  ['one core, where every core has a rank', '00000001,00000001', 'ffffffff,ffffffff', '32', /^none$/],
  ['one core, where the job has only that', '00000001,00000001', '00000001,00000001', '1', /^none$/],
  ['four chosen cores', '0000000f,0000000f', 'ffffffff,ffffffff', '2', /^none$/],
])('judges a rank that is bound to %s', (_, own, launchers, ranks, expected) => {
  const files = {
    '/proc/self/status': `Name:\tnode\nPPid:\t30\nCpus_allowed:\t${own}\n`,
    '/proc/30/status': `Name:\tsh\nPPid:\t20\nCpus_allowed:\t${own}\n`,
    '/proc/20/status': `Name:\tprted\nPPid:\t1\nCpus_allowed:\t${launchers}\n`,
    '/sys/devices/system/cpu/cpu0/topology/thread_siblings': '00000001,00000001\n',
  };
  expect(
    bindingWarning({ OMPI_COMM_WORLD_LOCAL_SIZE: ranks }, (path) => files[path] ?? '') ?? 'none',
  ).toMatch(expected);
});
