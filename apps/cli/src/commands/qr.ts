import { qr, testRatio } from '@tilewise/linalg';
import { allocate, type DenseMatrix } from '@tilewise/tiles';
import { Option, type Command } from 'commander';
import { computingCommand, qrFlags, type ComputingFlags } from '../flags.js';
import { runJob } from '../job.js';

interface QrFlags extends ComputingFlags {
  r?: string;
  q?: string;
  full?: boolean;
}

/** A row-major R with rows of zeros below it, so that the full Q can multiply it. */
function padded({ cols, data, imag }: DenseMatrix, rows: number): DenseMatrix {
  const pad = (plane: Float64Array): Float64Array => {
    const longer = allocate(rows * cols, 'The full R');
    longer.set(plane);
    return longer;
  };
  return { rows, cols, data: pad(data), imag: imag && pad(imag) };
}

export function qrCommand(): Command {
  return computingCommand('qr', [
    new Option('--r <file>', 'write R to a file, or with - to standard output'),
    new Option('--q <file>', 'form Q and write it likewise'),
    new Option('--full', 'form the square Q, and give R as many rows as A'),
    ...qrFlags(),
  ])
    .description('factor any matrix as A = Q·R')
    .argument('<A>', 'a matrix file, or - for standard input')
    .action((path: string, flags: QrFlags) =>
      runJob(flags, {
        label: 'factoring',
        inputs: [path],
        outputs: { q: flags.q, r: flags.r },
        async compute([a], observed, plain, into) {
          const { full } = flags;
          const factor = await qr(a, observed);
          const r = await factor.r({ ...plain, into: full ? undefined : into('r') });
          const q =
            full || flags.q !== undefined ? await factor.q({ ...plain, full, into: into('q') }) : undefined;
          return {
            results: { q, r: full ? padded(r, a.rows) : r },
            async check() {
              const formed = q ?? (await factor.q(plain));
              return Math.max(
                await testRatio.qr(a, formed, r, plain),
                await testRatio.orthogonality(formed, plain),
              );
            },
          };
        },
      }),
    );
}
