// Cholesky on two ranks of this machine, beside one process and ScaLAPACK; and memory on four.
import { execFile } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import type { Flags } from '../../flags.js';
import { statistics } from '../../measure.js';
import { noteWarning } from '../../record.js';
import type { Section } from '../../section.js';

export interface Measured {
  seconds: number[];
  /** Resident bytes, of the largest rank. */
  peak: number;
}

const CONTENDERS = [
  { name: 'one process, two threads', kind: 'alone', ranks: 0 },
  { name: 'two ranks, one thread each', kind: 'ranks', ranks: 2 },
  { name: 'ScaLAPACK pdpotrf, two ranks', kind: 'scalapack', ranks: 2 },
];

async function launch(kind: string, ranks: number, n: number, rounds: number): Promise<Measured> {
  const script = [
    process.execPath,
    '--expose-gc',
    fileURLToPath(new URL('./mpi-once.js', import.meta.url)),
    kind,
    n,
    rounds,
  ];
  // Debian builds ScaLAPACK for Open MPI. Its shared-memory transport keeps the ranks on this machine.
  const mpirun = [
    'mpirun.openmpi',
    '--oversubscribe',
    '--mca',
    'btl',
    'self,vader',
    ...(process.getuid?.() === 0 ? ['--allow-run-as-root'] : []),
    '-n',
    ranks,
  ];
  const [command, ...args] = [...(ranks > 0 ? mpirun : []), ...script].map(String);
  const { stdout } = await promisify(execFile)(command, args, {
    env: { ...process.env, OPENBLAS_NUM_THREADS: '1' },
  });
  return JSON.parse(stdout) as Measured;
}

export async function mpi(flags: Flags): Promise<Section[]> {
  const n = flags.sizes?.[0].rows ?? 8000;
  const samples = CONTENDERS.map(() => [] as number[]);
  const missing = new Set<number>();
  let alone = 0;
  for (let turn = 0; turn < 2; turn++) {
    for (const [k, { name, kind, ranks }] of CONTENDERS.entries()) {
      if (missing.has(k)) continue;
      try {
        const { seconds, peak } = await launch(kind, ranks, n, 1 + Math.ceil(flags.repetitions / 2));
        samples[k].push(...seconds.slice(1));
        if (ranks === 0) alone = peak;
      } catch (error) {
        missing.add(k);
        noteWarning(
          `${name} did not run (apt-get install openmpi-bin libscalapack-openmpi2.2): ${(error as Error).message.slice(-200)}`,
        );
      }
    }
  }
  if (process.env.OPENBLAS_CORETYPE) noteWarning('OPENBLAS_CORETYPE overrides the kernels under ScaLAPACK.');
  const base = statistics(samples[0]).median;
  const speed = CONTENDERS.flatMap(({ name }, k) => {
    const { median, spread } = statistics(samples[k]);
    return missing.has(k)
      ? []
      : [
          {
            name,
            ms: 1000 * median,
            spread: 100 * spread,
            gflops: n ** 3 / 3e9 / median,
            ratio: base / median,
          },
        ];
  });
  const four = missing.has(1) ? undefined : await launch('blocks', 4, n, 1);
  const columns = (titles: Record<string, string>): Section['columns'] =>
    Object.entries(titles).map(([key, title]) => ({ key, title }));
  return [
    {
      title: `Cholesky at n = ${n} across ranks`,
      method:
        'Whole calls from an array in memory, in processes that take turns, after one warm-up each. ScaLAPACK gets its layout beforehand, with blocks of 256, and is charged for one copy. Each determinant is checked.',
      columns: columns({
        name: 'contender',
        ms: 'ms',
        spread: 'spread %',
        gflops: 'GFLOP/s',
        ratio: 'speed ÷ one process',
      }),
      rows: speed,
    },
    {
      title: 'Memory on four ranks',
      method: 'Peak resident memory, Node and MPI included, when each rank reads only its own tiles.',
      columns: columns({
        rank: 'largest rank, MB',
        matrix: 'the matrix, MB',
        share: 'share of that, %',
        alone: 'one process, MB',
      }),
      rows: four
        ? [
            {
              rank: four.peak / 1e6,
              matrix: (8 * n * n) / 1e6,
              share: (100 * four.peak) / (8 * n * n),
              alone: alone / 1e6,
            },
          ]
        : [],
    },
  ];
}
