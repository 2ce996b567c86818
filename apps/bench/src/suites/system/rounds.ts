import { statistics } from '../../measure.js';

const WARM_UP_MILLISECONDS = 600;
const LEAST_MILLISECONDS = 400;

/**
 * Runs the actions in turn, first to warm up and then for at least `repetitions` rounds: short ones get more.
 * Gives what each returned in those rounds.
 */
export async function alternate<T>(actions: (() => Promise<T>)[], repetitions: number): Promise<T[][]> {
  const rounds = async (least: number, milliseconds: number): Promise<T[][]> => {
    const results = actions.map((): T[] => []);
    const end = performance.now() + milliseconds;
    for (let round = 0; round < least || performance.now() < end; round++) {
      for (const [k, action] of actions.entries()) results[k].push(await action());
    }
    return results;
  };
  await rounds(1, WARM_UP_MILLISECONDS);
  return rounds(repetitions, LEAST_MILLISECONDS);
}

export const median = (values: number[]): number => statistics(values).median;

/** The cells that every timed row has. */
export function timing(runs: { seconds: number }[]): { ms: number; spread: number; samples: number[] } {
  const samples = runs.map(({ seconds }) => seconds);
  return { ms: 1000 * median(samples), spread: 100 * statistics(samples).spread, samples };
}

export const TIMING_COLUMNS = [
  { key: 'ms', title: 'median ms' },
  { key: 'spread', title: 'spread %', decimals: 0 },
];
