/** The load of an execution on unlimited processors, seen from one end. Between two `time`s it is constant. */
export interface Profile {
  /** Rising from 0 to the critical path. */
  readonly time: number[];
  /** The work done by each time. */
  readonly work: number[];
  /** How many tasks run from each time to the next. */
  readonly running: number[];
}

/** The profile of tasks that each begin at their `offset`. */
export function profile(offset: Float64Array, weight: Float64Array): Profile {
  // The tasks of a tile algorithm share few distinct times, so only those are sorted.
  const change = new Map<number, number>([[0, 0]]);
  for (let task = 0; task < offset.length; task++) {
    const begin = offset[task];
    const end = begin + weight[task];
    change.set(begin, (change.get(begin) ?? 0) + 1);
    change.set(end, (change.get(end) ?? 0) - 1);
  }
  const time = Array.from(Float64Array.from(change.keys()).sort());
  const work = [0];
  const running = [change.get(0)!];
  for (let k = 1; k < time.length; k++) {
    work.push(work[k - 1] + running[k - 1] * (time[k] - time[k - 1]));
    running.push(running[k - 1] + change.get(time[k])!);
  }
  return { time, work, running };
}
