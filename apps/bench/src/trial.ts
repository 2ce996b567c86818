/** Finds which of the peers' routines are worth timing. */
import { timeBatch } from './batch.js';
import type { Call } from './calls/call.js';
import { RATIO_LIMIT, requireRight } from './measure.js';
import { retire } from './peers/index.js';
import type { LoadedPeer } from './peers/peer.js';
import type { Output, Problem } from './problem.js';
import type { Routine } from './routine.js';

/** A peer that keeps half its digits still counts. To leave it out would flatter us. */
export const PEER_RATIO_LIMIT = 2 ** 26;
/** Short calls are tried for this long, since one hiccup could double them. */
const TRIAL_SECONDS = 0.012;
const TRIAL_BATCHES = 3;
/** Longer calls are tried fewer times, and from this length on only once. */
const LONG_SECONDS = 0.04;

/** A routine that cannot do the case, or is too slow to be worth more rounds. */
export interface Dropped {
  name: string;
  reason: string;
}

interface Tried {
  routine: Routine;
  seconds: number;
}

/** The time of one call at its best. Throws if the answer is wrong. */
async function attempt(routine: Routine, check: (output: Output) => number, limit: number): Promise<number> {
  let best = await timeBatch(routine, 0, (output) => requireRight(routine.name, check(output), limit));
  for (let k = 0; k < TRIAL_BATCHES && best * (k + 1) < LONG_SECONDS; k++)
    best = Math.min(best, await timeBatch(routine, TRIAL_SECONDS / TRIAL_BATCHES));
  return best;
}

/** Tries every routine, and keeps those within `slack` times the best, the fastest first. */
export async function shortlist(
  peers: LoadedPeer[],
  { call, problem, threads }: { call: Call; problem: Problem; threads: number },
  slack: number,
): Promise<{ kept: Routine[]; dropped: Dropped[] }> {
  let kept: Tried[] = [];
  const dropped: Dropped[] = [];
  function fail(peer: LoadedPeer, name: string, error: Error): void {
    if (peer.complete) throw error;
    dropped.push({ name, reason: `cannot: ${error.message}` });
    // A trap in WebAssembly, unlike a refusal, leaves the peer in an unknown state.
    if (error.name === 'RuntimeError') retire(peer.name, `a ${problem.a.rows}x${problem.a.cols} case`, error);
  }
  function* routines(peer: LoadedPeer): Generator<Routine> {
    try {
      yield* peer.routines(call, problem, threads);
    } catch (error) {
      fail(peer, peer.name, error as Error);
    }
  }
  for (const peer of peers) {
    for (const routine of routines(peer)) {
      try {
        const seconds = await attempt(
          routine,
          (output) => call.check(problem, output),
          peer.complete ? RATIO_LIMIT : PEER_RATIO_LIMIT,
        );
        kept = [...kept, { routine, seconds }].sort((x, y) => x.seconds - y.seconds);
      } catch (error) {
        fail(peer, routine.name, error as Error);
      }
      // At once, since each may hold a factor.
      while (kept.length > 0 && kept.at(-1)!.seconds > slack * kept[0].seconds)
        dropped.push({
          name: kept.pop()!.routine.name,
          reason: `dropped: over ${slack} times the best on trial`,
        });
    }
  }
  return { kept: kept.map(({ routine }) => routine), dropped };
}
