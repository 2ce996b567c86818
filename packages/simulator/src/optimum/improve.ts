/** The search on one graph: list schedules to find short makespans, and branching to rule out shorter ones. */
import { Heap, Lottery } from '../queues.js';
import type { Schedule } from '../schedule.js';
import { simulate } from '../simulate.js';
import { branch } from './branch.js';
import { fits } from './ends.js';
import type { Incumbent, Solution } from './incumbent.js';
import type { Steps } from './pace.js';
import { endsOf, mirrored, place, type Problem } from './problem.js';

const BRANCHES_PER_TASK = 4;
const PASSES = 4;

/** The list schedule that takes the longest path first. */
export function firstSchedule(problem: Problem): Schedule {
  return byRank(
    problem,
    problem.tail.map((after, task) => -after - problem.weight[task]),
  );
}

/**
 * Offers the incumbent what it finds, in a number of steps in proportion to `effort`. True proves that this graph
 * has no schedule shorter than the incumbent's.
 */
export function* improve(
  problem: Problem,
  source: Omit<Solution, 'schedule'>,
  incumbent: Incumbent,
  effort: number,
): Steps<boolean> {
  const ends = endsOf(problem);
  const open = (): boolean => fits(ends, problem.processors, incumbent.target);
  yield;
  if (!open()) return true;
  const sides = [problem, mirrored(problem)];
  const offer = ({ backward, weight }: Problem, start: Float64Array): void => {
    const rank = backward ? start.map((time, task) => -time - weight[task]) : start;
    incumbent.offer({ ...source, schedule: place(problem, rank) });
  };

  for (let trial = effort; trial < 2 * effort; trial++) {
    let rank = shakenRanks(sides[trial % 2], trial);
    for (let pass = trial; pass < trial + PASSES; pass++) {
      const side = sides[pass % 2];
      const { start, end, makespan } = byRank(side, rank);
      if (makespan <= incumbent.target) offer(side, start);
      // What ended last goes first from the other end, which tends to close the gaps.
      rank = end.map((time) => -time);
      yield;
      if (!open()) return true;
    }
  }

  for (const side of sides) {
    for (;;) {
      const found = yield* branch(side, incumbent.target, BRANCHES_PER_TASK * effort * problem.edges.tasks);
      if (found === 'none') return true;
      if (found === 'unknown') break;
      offer(side, found);
    }
  }
  return false;
}

function byRank({ edges, weight, processors }: Problem, rank: Float64Array): Schedule {
  return simulate(edges, weight, processors, new Heap(rank));
}

/** Longest path first, with noise that ranges, by seed, from breaking ties to twice a mean weight. */
function shakenRanks({ weight, tail }: Problem, seed: number): Float64Array {
  const tasks = weight.length;
  const lottery = new Lottery(tasks, seed);
  let work = 0;
  for (let task = 0; task < tasks; task++) {
    lottery.push(task);
    work += weight[task];
  }
  const noise = (2 * work) / tasks / 2 ** (seed % 5);
  return tail.map((after, task) => noise * (lottery.pop() / tasks) - after - weight[task]);
}
