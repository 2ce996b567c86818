/** Times our call beside the peers', each side in batches of its own. */
import { setImmediate } from 'node:timers/promises';
import { timeBatch } from './batch.js';
import { requireRight, statistics, untilIdle } from './measure.js';
import type { Output } from './problem.js';
import type { Routine } from './routine.js';

export interface Side {
  routines: Routine[];
  /** The test ratio from which an answer is wrong. */
  limit: number;
  /** For how long each routine runs before it is timed. With 0 it is taken to be warm. */
  warmUpSeconds: number;
}

export interface Pace {
  rounds: number;
  batchSeconds: number;
  /** Whether a side has threads, which spin after a call and would slow the next side. */
  threaded: boolean;
}

export interface Lap {
  name: string;
  /** Of one call, over the batches. */
  median: number;
  spread: number;
}

/** Gives each side's laps, in the order of its routines. The last result of every batch is checked. */
export async function raceInBatches(
  sides: Side[],
  check: (output: Output) => number,
  { rounds, batchSeconds, threaded }: Pace,
): Promise<Lap[][]> {
  const samples = sides.map(({ routines }) => routines.map((): number[] => []));
  const isShort = new Map<Routine, boolean>();
  for (let round = 0; round < rounds; round++) {
    for (const [s, { routines, limit, warmUpSeconds }] of sides.entries()) {
      // A turn of the event loop also lets finalizers give memory back.
      await (threaded ? untilIdle() : setImmediate());
      for (const [k, routine] of routines.entries()) {
        if (round === 0 && warmUpSeconds > 0) await timeBatch(routine, warmUpSeconds);
        // After the pause the threads are asleep and the caches cold, which is no part of a short call.
        else if (threaded && isShort.get(routine)) await timeBatch(routine, batchSeconds / 4);
        const seconds = await timeBatch(routine, batchSeconds, (output) =>
          requireRight(routine.name, check(output), limit),
        );
        isShort.set(routine, seconds < batchSeconds);
        samples[s][k].push(seconds);
      }
    }
  }
  return sides.map(({ routines }, s) =>
    routines.map(({ name }, k) => ({ name, ...statistics(samples[s][k]) })),
  );
}
