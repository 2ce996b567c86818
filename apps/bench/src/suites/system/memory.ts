import type { Flags } from '../../flags.js';
import type { Section } from '../../section.js';
import { orders, type CallName } from './calls.js';
import { inChild } from './child.js';

/** The inputs, one tile copy of them and the result, in matrices. A general solve may take two copies. */
const MATRICES: Record<CallName, number> = { cholesky: 3, inverse: 3, solve: 3, qr: 3, multiply: 5 };
const [MARGIN, FIXED_MEGABYTES] = [1.15, 150];
const [SOAK_ORDER, SPECTRAL_ORDER] = [1000, 3000];

export async function memory(flags: Flags): Promise<Section[]> {
  const options = { backend: flags.backend?.[0], threads: flags.threads?.[0] };
  const sizes = orders(flags, [4000]);
  const peaks = sizes.flatMap((n) =>
    (Object.keys(MATRICES) as CallName[]).map((name) => {
      console.error(`memory: ${name} ${n}`);
      const peak = inChild('peak', { name, n, ...options });
      const bare = (MATRICES[name] * 8 * n * n) / 1e6;
      const allowance = name === 'solve' ? bare : MARGIN * bare + FIXED_MEGABYTES;
      return { job: `${name} ${n}`, peak, allowance, share: peak / allowance };
    }),
  );
  for (const n of orders(flags, [SPECTRAL_ORDER])) {
    for (const name of ['eigvalsh', 'eigh', 'svdvals', 'svd']) {
      console.error(`memory: ${name} ${n}`);
      const [peak, theirs] = [false, true].map((theirs) =>
        inChild('peakOf', { name, n, theirs, ...options }),
      );
      if (!peak || !theirs) continue;
      const allowance = theirs + (8 * n * n) / 1e6;
      peaks.push({ job: `${name} ${n}`, peak, allowance, share: peak / allowance });
    }
  }
  const n = Math.min(SOAK_ORDER, ...sizes);
  console.error(`memory: soak at ${n}`);
  return [
    {
      title: 'Peak memory of one call',
      method:
        'The peak resident size of a new process that makes the input, calls once and takes out the result (L or R ' +
        'of a factor). The allowance is the input, one tile copy of it and the result, plus 15% and 150 MB. ' +
        'For solve, of a general matrix, it is the input and two copies, with nothing added. For eigenvalues and the ' +
        'SVD, it is the peak of the same process with OpenBLAS’s driver, plus one matrix.',
      columns: [
        { key: 'job', title: 'job' },
        { key: 'peak', title: 'peak MB', decimals: 0 },
        { key: 'allowance', title: 'allowance MB', decimals: 0 },
        { key: 'share', title: 'peak / allowance', decimals: 2 },
      ],
      rows: peaks,
      charts: [{ kind: 'bar', x: 'job', y: 'share', rule: 1 }],
    },
    {
      title: `Memory over many calls, n = ${n}`,
      method:
        'Cholesky and the inverse in turn in one process, each checked, with no forced garbage collection. The ' +
        'first factor is held throughout, and checked by a solve at every row; a test ratio under 30 is right.',
      columns: [
        { key: 'calls', title: 'calls', decimals: 0 },
        { key: 'resident', title: 'resident MB', decimals: 0 },
        { key: 'ratio', title: 'test ratio of first factor' },
      ],
      rows: inChild('soak', { n, ...options }),
      charts: [{ kind: 'line', x: 'calls', y: 'resident' }],
    },
  ];
}
