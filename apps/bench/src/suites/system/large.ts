import { freemem } from 'node:os';
import { info } from '@tilewise/linalg';
import type { Flags } from '../../flags.js';
import type { Section } from '../../section.js';
import { orders } from './calls.js';
import { inChild } from './child.js';
import { timing, TIMING_COLUMNS } from './rounds.js';

const ORDERS = [2000, 4000, 8000, 16000, 23200];

/** The input, the lower tiles of two factors, and room to spare. */
const neededBytes = (n: number): number => 2.2 * 8 * n * n + 2e8;

export async function large(flags: Flags): Promise<Section[]> {
  const { backend: usual, backends } = info();
  const loaded = backends.filter(({ problem }) => !problem).map(({ name }) => name);
  const rows: Section['rows'] = [];
  const skipped: string[] = [];
  for (const n of orders(flags, ORDERS)) {
    const free = process.availableMemory?.() ?? freemem();
    if (neededBytes(n) > free) {
      const [needs, has] = [neededBytes(n), free].map((bytes) => (bytes / 1e9).toFixed(1));
      skipped.push(` Skipped n = ${n}: it needs ${needs} GB, and ${has} GB are free.`);
      continue;
    }
    const gibibytes = (8 * n * n) / 2 ** 30;
    const repetitions = gibibytes > 4 ? 0 : flags.repetitions;
    for (const backend of flags.backend ?? (gibibytes > 4 ? loaded : [usual])) {
      console.error(`large: ${n} on ${backend}`);
      const { runs, megabytes } = inChild('factor', { n, backend, threads: flags.threads?.[0], repetitions });
      const [first, ...later] = runs;
      const time = timing(later.length > 0 ? later : runs);
      rows.push({
        n,
        backend,
        gibibytes,
        first: 1000 * first.seconds,
        ...time,
        spread: later.length > 1 ? time.spread : null,
        gflops: n ** 3 / 3 / time.ms / 1e6,
        megabytes,
        ratio: Math.max(...runs.map(({ ratio }) => ratio)),
      });
    }
  }
  return [
    {
      title: 'Cholesky on large matrices',
      method:
        'Each row is a new process. The median is of the calls after the first, as many as a few seconds allow; a ' +
        'matrix over 4 GiB is factored once. A level rate means that time grows as the flop count. Every factor ' +
        `is checked by a solve, where a test ratio under 30 is right.${skipped.join('')}`,
      columns: [
        { key: 'n', title: 'n', decimals: 0 },
        { key: 'backend', title: 'back end' },
        { key: 'gibibytes', title: 'input GiB', decimals: 2 },
        { key: 'first', title: 'first call ms', decimals: 0 },
        ...TIMING_COLUMNS,
        { key: 'gflops', title: 'GFLOP/s' },
        { key: 'megabytes', title: 'first call peak MB', decimals: 0 },
        { key: 'ratio', title: 'test ratio' },
      ],
      rows,
      charts: rows.length > 1 ? [{ kind: 'line', x: 'n', y: 'gflops', series: 'backend', logX: true }] : [],
    },
  ];
}
