import { determinant, lu, testRatio } from '@tilewise/linalg';
import { Option, type Command } from 'commander';
import { computingCommand, type ComputingFlags } from '../flags.js';
import { asVector, runJob } from '../job.js';

interface LuFlags extends ComputingFlags {
  l?: string;
  u?: string;
  p?: string;
}

export function luCommand(): Command {
  return computingCommand('lu', [
    new Option('--l <file>', 'write L to a file, or with - to standard output'),
    new Option('--u <file>', 'write U likewise'),
    new Option('--p <file>', 'write the permutation: row i of L·U is row p[i] of A, counting from 0'),
  ])
    .description('factor any matrix as P·A = L·U')
    .argument('<A>', 'a matrix file, or - for standard input')
    .action((path: string, flags: LuFlags) =>
      runJob(flags, {
        label: 'factoring',
        inputs: [path],
        outputs: { l: flags.l, u: flags.u, p: flags.p },
        async compute([a], observed, plain, into) {
          // It factors A again, with scaled rows, so it comes first and only where it is printed.
          const warnings: string[] = [];
          const det =
            flags.json && a.rows === a.cols
              ? await determinant(a, { ...plain, onWarning: (warning) => warnings.push(warning) })
              : undefined;
          const factor = await lu(a, observed);
          const l = await factor.lower({ ...plain, into: into('l') });
          const u = await factor.upper({ ...plain, into: into('u') });
          const p = asVector(Float64Array.from(factor.permutation));
          return {
            results: { l, u, p },
            json: { sign: det?.sign, logAbsDeterminant: det?.logAbs },
            warnings,
            check: () => testRatio.lu(a, l, u, factor.permutation, plain),
          };
        },
      }),
    );
}
