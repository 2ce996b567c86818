/**
 * All our calls share most of their code, which V8 compiles again whenever a new kind of call reaches it. A long-running
 * program pays for that once, so the sweep does too: it makes every kind of call before it times any.
 */
import { timeBatch } from '../../batch.js';
import { ourRoutine } from '../../calls/call.js';
import { CALLS } from '../../calls/index.js';
import type { Flags } from '../../flags.js';
import { sweepCases } from './cases.js';

const SIZES = [
  { rows: 3, cols: 3 },
  { rows: 24, cols: 24 },
  { rows: 40, cols: 5 },
  { rows: 5, cols: 40 },
  { rows: 200, cols: 200 },
  { rows: 4000, cols: 20 },
];
const [ROUNDS, BATCH_SECONDS] = [2, 0.004];
const OPTIONS = { onWarning() {}, onReport() {}, signal: new AbortController().signal };

export async function warmUp(flags: Flags): Promise<void> {
  for (let round = 0; round < ROUNDS; round++) {
    for (const { name, size, field } of sweepCases({ ...flags, sizes: SIZES })) {
      const problem = CALLS[name].input(size, field === 'complex');
      const form = size.rows < 100 ? 'sync' : 'promised';
      await timeBatch(
        ourRoutine(CALLS[name], problem, form, round === 0 ? OPTIONS : undefined),
        BATCH_SECONDS,
      );
    }
  }
}
