import type { Schedule } from '../schedule.js';

/** What the charts draw: a simulated schedule or a real run. */
export interface Timeline extends Schedule {
  /** Written above its rows, where a chart has two timelines. */
  readonly heading?: string;
  readonly kernels: readonly string[];
  /** For each task, its index in `kernels`. */
  readonly kernel: ArrayLike<number>;
  readonly label: (task: number) => string;
  /** What a row is, and the name of each. */
  readonly worker: 'processor' | 'thread';
  readonly rowName: (row: number) => string;
  /** Written after a time, such as ' ms'. */
  readonly unit: string;
  /** The tasks of a critical path, in order. Empty where the dependencies are not known. */
  readonly critical: readonly number[];
}

/** The number of tasks of each kernel, the time that they take together, and one of them. */
export function kernelTotals({
  kernels,
  kernel,
  start,
  end,
}: Timeline): { tasks: number; time: number; example: number }[] {
  const totals = kernels.map(() => ({ tasks: 0, time: 0, example: 0 }));
  for (let task = 0; task < start.length; task++) {
    totals[kernel[task]].tasks++;
    totals[kernel[task]].example = task;
    totals[kernel[task]].time += end[task] - start[task];
  }
  return totals;
}
