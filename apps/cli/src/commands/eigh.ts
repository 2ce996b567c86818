import { eigh, eigvalsh, testRatio } from '@tilewise/linalg';
import { Option, type Command } from 'commander';
import {
  computingCommand,
  largestFlag,
  outputFlag,
  treeFlags,
  triangleFlag,
  type ComputingFlags,
} from '../flags.js';
import { asVector, runJob } from '../job.js';

interface EighFlags extends ComputingFlags {
  vectors?: string;
}

export function eighCommand(): Command {
  return computingCommand('eigh', [
    outputFlag('the eigenvalues'),
    new Option('--vectors <file>', 'find the eigenvectors too, and write them likewise, one in each column'),
    largestFlag(),
    triangleFlag(),
    ...treeFlags(),
  ])
    .description('find the eigenvalues of a symmetric or Hermitian matrix, from the least up')
    .argument('<A>', 'a matrix file, or - for standard input')
    .action((path: string, flags: EighFlags) =>
      runJob(flags, {
        label: 'finding eigenvalues',
        inputs: [path],
        outputs: { values: flags.output, vectors: flags.vectors },
        async compute([a], observed, plain) {
          const { largest } = flags;
          const options = { ...observed, largest };
          const pairs = flags.vectors === undefined ? undefined : await eigh(a, options);
          const values = pairs?.values ?? (await eigvalsh(a, options));
          return {
            results: { values: asVector(values), vectors: pairs?.vectors },
            async check() {
              const { vectors } = pairs ?? (await eigh(a, { ...plain, largest }));
              return Math.max(
                await testRatio.eigh(a, { values, vectors }, plain),
                await testRatio.orthogonality(vectors, plain),
              );
            },
          };
        },
      }),
    );
}
