import { loadKernels } from '@tilewise/kernels';
import type { Flags } from '../../flags.js';
import { describeMachine } from '../../machine.js';
import type { Section } from '../../section.js';
import { CHOLESKY_CASES, QR_CASES } from './kernel-cases.js';
import { cacheSweeper, kernelTimes, SWEEP_MEGABYTES } from './kernel-times.js';
import { INNER_BLOCK, THESIS_TILE } from './model.js';
import { describe, settings, SPREAD } from './race.js';

/** A call takes under a millisecond, so many rounds cost little. */
const ROUNDS = 15;
const CASES = [...CHOLESKY_CASES, ...QR_CASES];
/** A TS kernel, and the two kernels that do the same flops in a TT algorithm. */
const RIVALS = [
  ['tsqrt', 'geqrt', 'ttqrt'],
  ['tsmqr', 'unmqr', 'ttmqr'],
];

function sections(where: string, speeds: Section['rows'], ratios: Section['rows']): Section[] {
  const labels = [
    { key: 'type', title: 'type' },
    { key: 'cache', title: 'cache' },
    { key: 'kernel', title: 'kernel' },
  ];
  return [
    {
      id: 'kernels',
      title: `Kernels in and out of cache (${where})`,
      method:
        `One thread, inner block ${INNER_BLOCK}; a complex operation counts as four real ones. In cache, the ` +
        `operands were just written. Out of cache, a sweep through ${SWEEP_MEGABYTES} MB came after that. ` +
        'The peak is that of native FMAs on one core.',
      columns: [
        ...labels,
        { key: 'microseconds', title: 'µs', decimals: 0 },
        SPREAD,
        { key: 'gflops', title: 'GFLOP/s' },
        { key: 'share', title: '% of peak', decimals: 0 },
      ],
      rows: speeds,
    },
    {
      id: 'kernels/ts-tt',
      title: `TS against TT kernels (${where})`,
      method:
        'As in chapter 3 of the thesis: the speed of TSQRT over that of GEQRT + TTQRT, and of TSMQR over ' +
        'UNMQR + TTMQR. Both sides do the same flops, so above 1 the TS kernel is faster.',
      columns: [...labels, { key: 'ratio', title: 'TS / TT speed', decimals: 2 }],
      rows: ratios,
    },
  ];
}

/** Each kernel by itself, in and out of cache. */
export async function kernels(flags: Flags): Promise<Section[]> {
  const sweep = cacheSweeper();
  return settings({ ...flags, threads: undefined }).flatMap(({ backend, tile = THESIS_TILE }) => {
    const loaded = loadKernels({ backend });
    const where = describe({ backend, tile });
    const [speeds, ratios]: Section['rows'][] = [[], []];
    for (const type of ['real', 'complex']) {
      console.error(`kernels: ${type}, ${where}`);
      const complex = type === 'complex';
      const times = kernelTimes(loaded, CASES, {
        tile,
        complex,
        repetitions: flags.repetitions ?? ROUNDS,
        warmUpMilliseconds: 100,
        sweep,
      });
      const peak = describeMachine().peakGflops;
      for (const cache of ['in', 'out'] as const) {
        const byName: Record<string, number> = {};
        for (const [k, { name, weight }] of CASES.entries()) {
          const { seconds } = times[k][cache];
          const gflops = ((complex ? 4 : 1) * weight * tile ** 3) / 3 / seconds / 1e9;
          const share = peak ? (100 * gflops) / peak : null;
          const microseconds = 1e6 * seconds;
          speeds.push({
            type,
            cache,
            kernel: name,
            ...times[k][cache],
            microseconds,
            gflops,
            share,
          });
          byName[name] = seconds;
        }
        for (const [kernel, first, second] of RIVALS)
          ratios.push({ type, cache, kernel, ratio: (byName[first] + byName[second]) / byName[kernel] });
      }
    }
    const place = (row: Section['rows'][number]): number =>
      CASES.findIndex(({ name }) => name === row.kernel) + (row.type === 'real' ? 0 : CASES.length);
    for (const rows of [speeds, ratios]) rows.sort((x, y) => place(x) - place(y));
    return sections(where, speeds, ratios);
  });
}
