import { expect, it } from 'vitest';
import { compare } from '../src/compare.js';
import { comparisonSection } from '../src/comparison-section.js';
import { JOBS } from '../src/jobs.js';
import { peersBeside } from '../src/peers/index.js';
import { small } from '../src/suites/small.js';

it.each(Object.keys(JOBS))(
  'runs %s beside OpenBLAS, where it loads, and rates it by the fastest',
  async (job) => {
    const peers = await peersBeside('native', ['openblas']);
    const shape = { rows: job.endsWith('qr') ? 90 : 40, cols: 40 };
    const result = await compare({ job, ...shape, backend: 'wasm' }, peers, 1);
    const [ours, ...others] = comparisonSection('', [result]).rows;
    const rivals = others.filter(({ contender, ms }) => contender.startsWith('OpenBLAS') && ms !== null);
    expect(rivals.length > 0).toBe(peers.length > 0);
    expect(ours.worstTestRatio).toBeLessThan(30);
    if (peers.length > 0)
      expect(ours.ratio).toBeCloseTo(Math.min(...rivals.map(({ ms }) => ms)) / ours.ms, 8);
  },
);

it('rates each small call against the fastest peer', async () => {
  const [{ rows }] = await small({ sizes: [{ rows: 6, cols: 6 }], peers: ['ml-matrix'], repetitions: 1 });
  expect(rows.map(({ job }) => job)).toEqual(['multiply', 'cholesky', 'qr', 'solve', 'inverse']);
  for (const row of rows) expect(row.ratio).toBeCloseTo(row['ml-matrix'] / row.Tilewise, 8);
}, 30_000);
