import { identity, inverse, solve, testRatio, type InverseOptions } from '@tilewise/linalg';
import { Option, type Command } from 'commander';
import {
  byteCount,
  computingCommand,
  inverseFlags,
  methodFlag,
  outputFlag,
  refineFlag,
  qrFlags,
  triangleFlag,
  type ComputingFlags,
} from '../flags.js';
import { runJob } from '../job.js';

interface InverseFlags
  extends ComputingFlags, Pick<InverseOptions, 'placement' | 'variant' | 'loops' | 'sums' | 'maxWorkspace'> {
  pipeline: boolean;
}

export function inverseCommand(): Command {
  return computingCommand('inverse', [
    outputFlag('the inverse'),
    methodFlag(),
    triangleFlag(),
    refineFlag().conflicts(['placement', 'variant', 'loops', 'sums', 'pipeline', 'maxWorkspace']),
    ...qrFlags(),
    ...inverseFlags(),
    new Option('--max-workspace <bytes>', 'cap on extra memory out of place, such as 64M').argParser(
      byteCount,
    ),
  ])
    .description('invert a matrix')
    .argument('<A>', 'a square matrix file, or - for standard input')
    .action((path: string, flags: InverseFlags) =>
      runJob(flags, {
        label: 'inverting',
        inputs: [path],
        outputs: { x: flags.output },
        async compute([a], observed, plain, into) {
          const { method, placement, variant, loops, sums, maxWorkspace, pipeline: pipelined } = flags;
          // A matrix that is not square is left for `inverse` to refuse, before any m x m identity is made.
          const x =
            flags.refine && a.rows === a.cols
              ? await solve(a, identity(a.rows), { ...observed, method, refine: true })
              : await inverse(a, {
                  ...observed,
                  method,
                  placement,
                  variant,
                  loops,
                  sums,
                  maxWorkspace,
                  pipelined,
                  into: into('x'),
                });
          return { results: { x }, check: () => testRatio.inverse(a, x, plain) };
        },
      }),
    );
}
