import { w, x, y, z } from './names.js';

/** A task that every elimination list has. Times are in steps. */
export interface Task {
  readonly name: string;
  readonly duration: number;
  /** The tasks that it follows whichever pivots are chosen. */
  readonly after: readonly Task[];
  /** It cannot end sooner. */
  readonly earliest: number;
  /** The longest chain of tasks that follows it. */
  tail: number;
}

/** The tasks by name, each after its predecessors: constraints 1(a), 1(b), 3, 4, 5, 6 and 8 on a task's own row. */
export function qrTasks(rows: number, cols: number): Map<string, Task> {
  const tasks = new Map<string, Task>();
  const add = (name: string, duration: number, ...names: string[]): void => {
    // The first column has no column before it.
    const after = names.flatMap((other) => tasks.get(other) ?? []);
    const earliest = Math.max(0, ...after.map((task) => task.earliest)) + duration;
    tasks.set(name, { name, duration, after, earliest, tail: 0 });
  };
  for (let l = 0; l < Math.min(rows, cols); l++) {
    for (let i = l; i < rows; i++) {
      add(x(i, l), 2, y(i, l, l - 1));
      if (i > l) add(z(i, l), 1, x(i, l));
      for (let k = l + 1; k < cols; k++) {
        add(w(i, k, l), 3, x(i, l), y(i, k, l - 1));
        if (i > l) add(y(i, k, l), 3, z(i, l), w(i, k, l));
      }
    }
  }
  for (const { after, tail, duration } of [...tasks.values()].reverse()) {
    for (const before of after) before.tail = Math.max(before.tail, tail + duration);
  }
  return tasks;
}
