// What the launcher's variables say: which library to load, and whether MPI can have joined the ranks that it started.
import { fstatSync } from 'node:fs';
import { TilewiseError } from '@tilewise/tiles';

const OPEN_MPI = { formula: 'open-mpi', files: ['libmpi.so.40', 'libmpi.40.dylib'] };
const MPICH = {
  formula: 'mpich',
  files: ['libmpich.so.12', 'libmpi.so.12', 'libmpi.12.dylib', 'libmpich.so'],
};

/** Homebrew's prefixes on Apple silicon, on Intel Macs and on Linux. The system's loader does not search them all. */
const HOMEBREW = ['/opt/homebrew', '/usr/local', '/home/linuxbrew/.linuxbrew'];

/** The libraries to try, in order. The launcher's own kind comes first, wherever it is installed. */
export function libraryNames({
  OMPI_COMM_WORLD_SIZE,
  PMIX_RANK,
  PMI_RANK,
  HOMEBREW_PREFIX,
}: NodeJS.ProcessEnv): string[] {
  const kinds = OMPI_COMM_WORLD_SIZE || (PMIX_RANK && !PMI_RANK) ? [OPEN_MPI, MPICH] : [MPICH, OPEN_MPI];
  const prefixes = HOMEBREW_PREFIX ? [HOMEBREW_PREFIX, ...HOMEBREW] : HOMEBREW;
  return kinds.flatMap(({ formula, files }) =>
    ['', ...prefixes.map((prefix) => `${prefix}/opt/${formula}/lib/`)].flatMap((folder) =>
      files.map((file) => folder + file),
    ),
  );
}

function isSocket(descriptor: number): boolean {
  try {
    return fstatSync(descriptor).isSocket();
  } catch {
    return false;
  }
}

/** MPICH talks to its launcher through an inherited socket, and aborts if that has been closed. */
export function checkDescriptor({ PMI_FD }: NodeJS.ProcessEnv): void {
  if (!PMI_FD || isSocket(Number(PMI_FD))) return;
  throw new TilewiseError(
    'OPTION',
    `The launcher's connection (descriptor ${PMI_FD}) did not reach this process: a program in between, such as npx or npm run, closed it. Have the launcher start node_modules/.bin/tilewise, or node, directly.`,
  );
}

/** A library that cannot talk to the launcher makes each process a cluster of one, which would do the whole job. */
export function checkSize(
  { OMPI_COMM_WORLD_SIZE, PMI_SIZE, SLURM_STEP_NUM_TASKS }: NodeJS.ProcessEnv,
  size: number,
): void {
  const ranks = OMPI_COMM_WORLD_SIZE ?? PMI_SIZE;
  if (ranks !== undefined && Number(ranks) !== size) {
    throw new TilewiseError(
      'OPTION',
      `The launcher started ${ranks} ranks, but the MPI library sees ${size}. Name the launcher's own library in TILEWISE_MPI_LIBRARY.`,
    );
  }
  // SLURM_NTASKS would not do: a batch script has it too, and may start one process. Under mpirun, the step's tasks
  // are mpirun's daemons.
  if (ranks === undefined && size === 1 && Number(SLURM_STEP_NUM_TASKS) > 1) {
    throw new TilewiseError(
      'OPTION',
      `srun started ${SLURM_STEP_NUM_TASKS} tasks, but the MPI library sees 1, so each would do the whole job. Use srun --mpi=pmix with Open MPI or --mpi=pmi2 with MPICH, or name the matching library in TILEWISE_MPI_LIBRARY.`,
    );
  }
}
