/** Times our call beside the peers', each side in batches of its own. */
import { setImmediate } from 'node:timers/promises';
import { timeBatch } from './batch.js';
import { requireRight, statistics, untilIdle } from './measure.js';
import { retire } from './peers/index.js';
import type { LoadedPeer } from './peers/peer.js';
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

/** A routine threw, or gave a wrong answer. */
class RoutineFailure extends Error {
  constructor(
    readonly routine: Routine,
    cause: Error,
  ) {
    super(cause.message, { cause });
  }
}

const timed: typeof timeBatch = (routine, seconds, inspect) =>
  timeBatch(routine, seconds, inspect).catch((cause: Error) => {
    throw new RoutineFailure(routine, cause);
  });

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
        if (round === 0 && warmUpSeconds > 0) await timed(routine, warmUpSeconds);
        // After the pause the threads are asleep and the caches cold, which is no part of a short call.
        else if (threaded && isShort.get(routine)) await timed(routine, batchSeconds / 4);
        const seconds = await timed(routine, batchSeconds, (output) =>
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

/** Runs a race, and again without any JavaScript peer that fails in it. */
export async function withoutFailingPeers<T>(
  peers: LoadedPeer[],
  where: string,
  race: (peers: LoadedPeer[]) => Promise<T>,
): Promise<T> {
  try {
    return await race(peers);
  } catch (error) {
    const culprit = peers.find(
      ({ name, complete }) =>
        !complete && error instanceof RoutineFailure && error.routine.name.startsWith(name),
    );
    if (!culprit) throw error;
    retire(culprit.name, where, error as Error);
    return withoutFailingPeers(
      peers.filter((peer) => peer !== culprit),
      where,
      race,
    );
  }
}
