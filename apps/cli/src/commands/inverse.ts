import { inverse, solve, testRatio, type InverseOptions } from '@tilewise/linalg';
import { allocate, type DenseMatrix } from '@tilewise/tiles';
import { InvalidArgumentError, Option, type Command } from 'commander';
import {
  byteCount,
  computingCommand,
  outputFlag,
  refineFlag,
  treeFlags,
  triangleFlag,
  type ComputingFlags,
} from '../flags.js';
import { runJob } from '../job.js';

interface InverseFlags
  extends ComputingFlags, Pick<InverseOptions, 'placement' | 'variant' | 'loops' | 'maxWorkspace'> {
  pipeline: boolean;
}

function variantNumber(text: string): number {
  if (!/^[123]$/.test(text)) throw new InvalidArgumentError('Give 1, 2 or 3.');
  return Number(text);
}

function loopDirections(text: string): string {
  if (!/^[UD]{3}$/i.test(text))
    throw new InvalidArgumentError('Give three letters, each U or D, such as UDU.');
  return text.toUpperCase();
}

function identity(n: number): DenseMatrix {
  const data = allocate(n * n, 'The identity');
  for (let i = 0; i < n; i++) data[i * n + i] = 1;
  return { rows: n, cols: n, data };
}

export function inverseCommand(): Command {
  return computingCommand('inverse', [
    outputFlag('the inverse'),
    triangleFlag(),
    refineFlag().conflicts(['placement', 'variant', 'loops', 'pipeline', 'maxWorkspace']),
    ...treeFlags(),
    new Option('--placement <where>', 'out of place spends memory to run more tasks at once').choices([
      'in-place',
      'out-of-place',
    ]),
    new Option('--variant <number>', 'variant of the triangular inverse: 1, 2 or 3').argParser(variantNumber),
    new Option('--loops <directions>', 'up or down for each inner loop, such as UDU').argParser(
      loopDirections,
    ),
    new Option('--no-pipeline', 'finish each of the three steps before the next begins'),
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
        async compute([a], observed, plain) {
          const { placement, variant, loops, maxWorkspace, pipeline: pipelined } = flags;
          // A matrix that is not square is left for `inverse` to refuse, before any m x m identity is made.
          const x =
            flags.refine && a.rows === a.cols
              ? await solve(a, identity(a.rows), { ...observed, refine: true })
              : await inverse(a, { ...observed, placement, variant, loops, maxWorkspace, pipelined });
          return { results: { x }, check: () => testRatio.inverse(a, x, plain) };
        },
      }),
    );
}
