import { svd, svdvals, testRatio } from '@tilewise/linalg';
import { Option, type Command } from 'commander';
import { computingCommand, largestFlag, outputFlag, qrFlags, type ComputingFlags } from '../flags.js';
import { asVector, runJob } from '../job.js';

interface SvdFlags extends ComputingFlags {
  u?: string;
  v?: string;
}

export function svdCommand(): Command {
  return computingCommand('svd', [
    outputFlag('the singular values'),
    new Option('--u <file>', 'find the vectors too, and write U likewise'),
    new Option('--v <file>', 'the same for V, where A = U·diag(values)·Vᴴ'),
    largestFlag(),
    ...qrFlags(),
  ])
    .description('find the singular values of any matrix, from the largest down')
    .argument('<A>', 'a matrix file, or - for standard input')
    .action((path: string, flags: SvdFlags) =>
      runJob(flags, {
        label: 'finding singular values',
        inputs: [path],
        outputs: { values: flags.output, u: flags.u, v: flags.v },
        async compute([a], observed, plain) {
          const { largest } = flags;
          const options = { ...observed, largest };
          const triplets = (flags.u ?? flags.v) === undefined ? undefined : await svd(a, options);
          const values = triplets?.values ?? (await svdvals(a, options));
          return {
            results: {
              values: asVector(values),
              u: flags.u === undefined ? undefined : triplets?.u,
              v: flags.v === undefined ? undefined : triplets?.v,
            },
            async check() {
              const { u, v } = triplets ?? (await svd(a, { ...plain, largest }));
              return Math.max(
                await testRatio.svd(a, { u, values, v }, plain),
                await testRatio.orthogonality(u, plain),
                await testRatio.orthogonality(v, plain),
              );
            },
          };
        },
      }),
    );
}
