import { cholesky, testRatio } from '@tilewise/linalg';
import type { Command } from 'commander';
import { choleskyFlags, computingCommand, outputFlag, triangleFlag, type ComputingFlags } from '../flags.js';
import { runJob } from '../job.js';

export function choleskyCommand(): Command {
  return computingCommand('cholesky', [outputFlag('L'), triangleFlag(), ...choleskyFlags()])
    .description('factor a positive definite matrix as A = L·Lᴴ')
    .argument('<A>', 'a matrix file, or - for standard input')
    .action((path: string, flags: ComputingFlags) =>
      runJob(flags, {
        label: 'factoring',
        inputs: [path],
        outputs: { l: flags.output },
        async compute([a], observed, plain, into) {
          const factor = await cholesky(a, observed);
          const l = await factor.lower({ ...plain, into: into('l') });
          return {
            results: { l },
            facts: [{ key: 'logDeterminant', label: 'log determinant', value: factor.logDeterminant }],
            check: () => testRatio.cholesky(a, l, plain),
          };
        },
      }),
    );
}
