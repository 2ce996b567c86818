// For conformance.sh. Vitest itself runs on the ordinary Node, and forks its workers from `process.execPath`.
import { availableParallelism } from 'node:os';
import preset from '@tilewise/presets/vitest';

process.execPath = process.env.TILEWISE_TEST_NODE;

export default {
  test: {
    ...preset.test,
    include: ['test/*.test.ts'],
    // Those kernels have no native code.
    exclude: ['test/values.test.ts'],
    pool: 'forks',
    // A worker is slow to start under emulation, so each takes several files.
    isolate: false,
    maxWorkers: Math.min(4, availableParallelism()),
  },
};
