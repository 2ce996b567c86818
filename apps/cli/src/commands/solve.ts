import { solve, testRatio } from '@tilewise/linalg';
import type { Command } from 'commander';
import { shapedLike } from '../files.js';
import {
  choleskyFlags,
  computingCommand,
  methodFlag,
  outputFlag,
  refineFlag,
  qrFlags,
  triangleFlag,
  type ComputingFlags,
} from '../flags.js';
import { runJob } from '../job.js';

export function solveCommand(): Command {
  return computingCommand('solve', [
    outputFlag('X'),
    methodFlag(),
    triangleFlag(),
    refineFlag(),
    ...choleskyFlags(),
    ...qrFlags(),
  ])
    .description('solve A·X = B')
    .argument('<A>', 'a square matrix file, or - for standard input')
    .argument('<B>', 'a file with one right-hand side in each column')
    .action((pathOfA: string, pathOfB: string, flags: ComputingFlags) =>
      runJob(flags, {
        label: 'solving',
        inputs: [pathOfA, pathOfB],
        outputs: { x: flags.output },
        async compute([a, b], observed, plain) {
          const x = await solve(a, b, { ...observed, method: flags.method, refine: flags.refine });
          return {
            results: { x: shapedLike(b, x) },
            check: () => testRatio.solve(a, x, b, plain),
          };
        },
      }),
    );
}
