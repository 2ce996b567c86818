import type { Edges } from './edges.js';
import { Alike, FastestFirst } from './processors.js';
import { Heap, type Queue } from './queues.js';
import type { Schedule } from './schedule.js';

/**
 * The event loop of a list schedule. At each instant, all the tasks that end then are retired, and only then does
 * `ready` give a task to each free processor, the fastest first. Without `speeds`, the result counts the
 * processors that were ever busy.
 */
export function simulate(
  edges: Edges,
  weight: Float64Array,
  processors: number,
  ready: Queue,
  speeds?: readonly number[],
): Schedule {
  const { tasks, successorStart, successors, predecessorCount } = edges;
  const start = new Float64Array(tasks);
  const end = new Float64Array(tasks);
  const processor = new Int32Array(tasks);
  const waiting = predecessorCount.slice();
  const running = new Heap(end, Math.min(processors, tasks));
  const idle = speeds ? new FastestFirst(speeds) : new Alike();
  const ended: number[] = [];
  let used = 0;

  const release = (task: number, now: number): void => {
    if (weight[task] > 0) return ready.push(task);
    start[task] = end[task] = now;
    processor[task] = -1;
    ended.push(task);
  };

  for (let task = 0; task < tasks; task++) if (waiting[task] === 0) release(task, 0);
  for (let now = 0; ;) {
    while (ended.length > 0) {
      const task = ended.pop()!;
      if (processor[task] >= 0) idle.push(processor[task]);
      for (let edge = successorStart[task]; edge < successorStart[task + 1]; edge++) {
        if (--waiting[successors[edge]] === 0) release(successors[edge], now);
      }
    }
    while (ready.size > 0 && running.size < processors) {
      const task = ready.pop();
      const place = idle.pop();
      start[task] = now;
      end[task] = now + (speeds ? weight[task] / speeds[place] : weight[task]);
      processor[task] = place;
      used = Math.max(used, place + 1);
      running.push(task);
    }
    if (running.size === 0) return { processors: used, makespan: now, start, end, processor };
    now = running.leastKey;
    while (running.size > 0 && running.leastKey === now) ended.push(running.pop());
  }
}
