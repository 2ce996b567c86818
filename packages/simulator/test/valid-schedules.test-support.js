/**
 * Valid schedules from the definition alone. A problem is `{ after, places, duration, release, lag, trail }`:
 * each task's predecessors, the processors that may run it, its time on one, when it may first start, the wait
 * between two tasks, and how long the schedule must go on after it.
 */
const NONE = () => 0;

function earliest({ after, release = NONE, lag = NONE }, task, end) {
  return Math.max(release(task), ...after[task].map((other) => end[other] + lag(other, task)));
}

const readyTasks = (after, end) =>
  [...after.keys()].filter(
    (task) => end[task] === undefined && after[task].every((k) => end[k] !== undefined),
  );

/** Tasks in a random order on random processors, a third of them after a wait. `draws` are whole numbers. */
export function randomSchedule(problem, draws) {
  const { after, places, duration, trail = NONE } = problem;
  const [start, end, processor, free] = [[], [], [], []];
  let drawn = 0;
  const pick = (choices) => choices[draws[drawn++ % draws.length] % choices.length];
  for (let left = after.length; left > 0; left--) {
    const task = pick(readyTasks(after, end));
    const place = (processor[task] = pick(places(task)));
    const time = duration(task, place);
    start[task] =
      Math.max(earliest(problem, task, end), time > 0 ? (free[place] ?? 0) : 0) + pick([0, 0, 0, 0, 0.25, 2]);
    end[task] = start[task] + time;
    if (time > 0) free[place] = end[task];
  }
  return { start, end, processor, makespan: Math.max(0, ...end.map((time, task) => time + trail(task))) };
}

/**
 * The least makespan, over every order of the tasks and every processor for each. An optimal schedule's tasks, taken
 * in order of starting and put on their own processors as early as they can go, are none of them later.
 */
export function optimum(problem) {
  const { after, places, duration, trail = NONE } = problem;
  const [end, free] = [[], []];
  let best = Infinity;
  const extend = (makespan, left, latestStart) => {
    if (makespan >= best) return;
    if (left === 0) best = makespan;
    for (const task of readyTasks(after, end)) {
      for (const place of places(task)) {
        const [time, before] = [duration(task, place), free[place] ?? 0];
        const start = Math.max(earliest(problem, task, end), time > 0 ? before : 0);
        // Another order lists this same schedule by its starts.
        if (start < latestStart) continue;
        end[task] = start + time;
        if (time > 0) free[place] = end[task];
        extend(Math.max(makespan, end[task] + trail(task)), left - 1, start);
        [end[task], free[place]] = [undefined, before];
      }
    }
  };
  extend(0, after.length, 0);
  return best;
}
