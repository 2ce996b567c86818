import { multiply, testRatio, type MultiplyOptions } from '@tilewise/linalg';
import { Option, type Command } from 'commander';
import { shapedLike } from '../files.js';
import {
  byteCount,
  computingCommand,
  layoutFlag,
  outputFlag,
  wholeNumber,
  type ComputingFlags,
} from '../flags.js';
import { runJob } from '../job.js';

type MultiplyFlags = ComputingFlags & Pick<MultiplyOptions, 'strassen' | 'layout' | 'maxWorkspace'>;

export function multiplyCommand(): Command {
  return computingCommand('multiply', [
    outputFlag('the product'),
    new Option(
      '--strassen <levels>',
      'levels of Strassen-Winograd, or auto: faster, and less accurate',
    ).argParser((text) => (text === 'auto' ? text : wholeNumber(text))),
    layoutFlag(),
    new Option('--max-workspace <bytes>', "cap on Strassen's temporaries, such as 64M").argParser(byteCount),
  ])
    .description('multiply two matrices')
    .argument('<A>', 'a matrix file, or - for standard input')
    .argument('<B>', 'a matrix file with a row for each column of A')
    .action((pathOfA: string, pathOfB: string, flags: MultiplyFlags) =>
      runJob(flags, {
        label: 'multiplying',
        inputs: [pathOfA, pathOfB],
        outputs: { c: flags.output },
        async compute([a, b], observed, plain, into) {
          const { strassen, layout, maxWorkspace } = flags;
          const sink = b.vector ? undefined : into('c');
          const c = await multiply(a, b, { ...observed, strassen, layout, maxWorkspace, into: sink });
          return {
            results: { c: sink ? c : shapedLike(b, c) },
            check: () => testRatio.multiply(a, b, c, plain),
          };
        },
      }),
    );
}
