/**
 * Depth-first search for a schedule that ends by a target. Time moves from one task's end to the next, and at each
 * instant every ready task is either started or held back. Only schedules in which no single task could start
 * sooner are visited: if any schedule meets the target, so does one of those.
 */
import { profile } from '../profile.js';
import { fits } from './ends.js';
import type { Steps } from './pace.js';
import type { Problem } from './problem.js';

/** The most characters that the keys of visited states may take. */
const MEMORY = 2 ** 25;
const NEVER = -1;

/** A task that was started, or after that failed held back, with what is needed to undo it. */
interface Choice {
  readonly task: number;
  readonly now: number;
  readonly idleSince: number;
  readonly heldAt: number;
}

/** Gives the start times of a schedule, 'none' if there is none, or 'unknown' after `budget` steps. */
export function* branch(
  problem: Problem,
  target: number,
  budget: number,
): Steps<Float64Array | 'none' | 'unknown'> {
  const tree = new Tree(problem, target);
  for (let step = 0; step < budget; step++) {
    const outcome = tree.descend();
    if (outcome === 'complete') return tree.earliest;
    if (outcome === 'dead' && !tree.backtrack()) return 'none';
    yield;
  }
  return 'unknown';
}

class Tree {
  /** The start of each task that has one, and a lower bound on it for the others. */
  readonly earliest: Float64Array;
  private readonly start: Float64Array;
  private readonly heldAt: Float64Array;
  /** Whether a task waits for one that has not started. */
  private readonly blocked: Uint8Array;
  private readonly wait: Float64Array;
  private readonly remaining: Float64Array;
  private readonly choices: Choice[] = [];
  /** The earliest time at which each state has been searched. To reach it later cannot help. */
  private readonly visited = new Map<string, number>();
  private memory = 0;
  private now = 0;
  /** When all the processors were last busy. A task held since then could have started sooner, so it stays held. */
  private idleSince = 0;
  private advanced = true;

  constructor(
    private readonly problem: Problem,
    private readonly target: number,
  ) {
    const { tasks } = problem.edges;
    this.earliest = new Float64Array(tasks);
    this.start = new Float64Array(tasks).fill(NEVER);
    this.heldAt = new Float64Array(tasks).fill(NEVER);
    this.blocked = new Uint8Array(tasks);
    this.wait = new Float64Array(tasks);
    this.remaining = new Float64Array(tasks);
  }

  /** Starts the most urgent task, or else moves time on. */
  descend(): 'alive' | 'dead' | 'complete' {
    const { problem, start, earliest, heldAt, now, idleSince } = this;
    const { weight, tail, processors } = problem;
    if (!this.propagate() || (this.advanced && !this.promising())) return 'dead';
    this.advanced = false;

    let [unstarted, running, chosen, urgency, nextEnd, heldEnd] = [0, 0, NEVER, 0, Infinity, Infinity];
    for (let task = 0; task < weight.length; task++) {
      if (weight[task] === 0) continue;
      if (start[task] !== NEVER) {
        if (start[task] + weight[task] <= now) continue;
        running++;
        nextEnd = Math.min(nextEnd, start[task] + weight[task]);
        continue;
      }
      unstarted++;
      if (heldAt[task] >= idleSince) heldEnd = Math.min(heldEnd, heldAt[task] + weight[task]);
      else if (!this.blocked[task] && earliest[task] <= now && weight[task] + tail[task] > urgency) {
        chosen = task;
        urgency = weight[task] + tail[task];
      }
    }
    if (unstarted === 0) return 'complete';
    if (running < processors && chosen !== NEVER) {
      this.choices.push({ task: chosen, now, idleSince, heldAt: heldAt[chosen] });
      start[chosen] = now;
      return 'alive';
    }
    // Either nothing will ever end, or a held task would fit whole into the idle time.
    if (running === 0 || (running < processors && heldEnd <= nextEnd)) return 'dead';
    this.now = nextEnd;
    this.advanced = true;
    if (running === processors) this.idleSince = nextEnd;
    return running === processors && this.revisited() ? 'dead' : 'alive';
  }

  /** Holds back the last task to be started. False if every choice has been tried both ways. */
  backtrack(): boolean {
    const { choices, start, heldAt } = this;
    for (; choices.length > 0; choices.pop()) {
      const choice = choices[choices.length - 1];
      if (start[choice.task] === NEVER) {
        heldAt[choice.task] = choice.heldAt;
        continue;
      }
      start[choice.task] = NEVER;
      heldAt[choice.task] = this.now = choice.now;
      this.idleSince = choice.idleSince;
      this.advanced = false;
      return true;
    }
    return false;
  }

  /** Updates `earliest` and `blocked`. False if some path overruns the target. */
  private propagate(): boolean {
    const { problem, start, earliest, blocked, heldAt, now, idleSince, target } = this;
    const { weight, tail, backward } = problem;
    const { tasks, successorStart, successors } = problem.edges;
    earliest.fill(0);
    blocked.fill(0);
    for (let k = 0; k < tasks; k++) {
      const task = backward ? tasks - 1 - k : k;
      const pending = start[task] === NEVER && weight[task] > 0;
      if (pending) earliest[task] = Math.max(earliest[task], now);
      else if (weight[task] > 0) earliest[task] = start[task];
      const end = earliest[task] + weight[task];
      const slack = target - end - tail[task];
      if (slack < 0 || (slack === 0 && pending && heldAt[task] >= idleSince)) return false;
      for (let edge = successorStart[task]; edge < successorStart[task + 1]; edge++) {
        const next = successors[edge];
        if (end > earliest[next]) earliest[next] = end;
        if (pending || blocked[task]) blocked[next] = 1;
      }
    }
    return true;
  }

  /** The two-ended bound on the work that is left. */
  private promising(): boolean {
    const { earliest, wait, remaining, now } = this;
    const { weight, tail, processors } = this.problem;
    const after = tail.slice();
    for (let task = 0; task < weight.length; task++) {
      wait[task] = Math.max(0, earliest[task] - now);
      remaining[task] = wait[task] > 0 ? weight[task] : Math.max(0, earliest[task] + weight[task] - now);
      if (remaining[task] === 0) after[task] = 0;
    }
    const ends = { opening: profile(wait, remaining), closing: profile(after, remaining) };
    return fits(ends, processors, this.target - now);
  }

  /** Called only when no task is held, so the started tasks and what is left of them are the whole state. */
  private revisited(): boolean {
    const { start, now } = this;
    const { weight } = this.problem;
    const parts: (string | number)[] = [];
    for (let task = 0, bits = 0; task < start.length; task++) {
      if (start[task] !== NEVER) {
        bits |= 1 << (task % 30);
        if (start[task] + weight[task] > now) parts.push(`${task}:${start[task] + weight[task] - now}`);
      }
      if (task % 30 < 29 && task < start.length - 1) continue;
      parts.push(bits);
      bits = 0;
    }
    const key = parts.join();
    if ((this.visited.get(key) ?? Infinity) <= now) return true;
    this.memory += key.length;
    if (this.memory <= MEMORY) this.visited.set(key, now);
    return false;
  }
}
