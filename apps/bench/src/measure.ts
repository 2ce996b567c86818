import { setTimeout as sleep } from 'node:timers/promises';
import type { Contender, Output } from './problem.js';

export const RATIO_LIMIT = 30;
/** V8 needs about a hundred short calls, and memory is all reused after some dozens; a long call does both at once. */
const WARM_UP = { fewestCalls: 3, mostCalls: 100, fewestSeconds: 0.6, mostSeconds: 1.5 };
const IDLE_WINDOW_MILLISECONDS = 20;
const MOST_IDLE_WINDOWS = 100;

export interface Timing {
  contender: string;
  /** Every timed run, in order. */
  seconds: number[];
  median: number;
  /** (slowest − fastest) / median. */
  spread: number;
  worstTestRatio: number;
}

/** Both libraries' threads spin for a while after a call, and would take cores from whoever runs next. */
export async function untilIdle(): Promise<void> {
  for (let window = 0; window < MOST_IDLE_WINDOWS; window++) {
    const before = process.cpuUsage();
    await sleep(IDLE_WINDOW_MILLISECONDS);
    const { user, system } = process.cpuUsage(before);
    if ((user + system) / 1000 < 0.2 * IDLE_WINDOW_MILLISECONDS) return;
  }
}

export function requireRight(name: string, ratio: number, limit = RATIO_LIMIT): void {
  if (!(ratio < limit)) throw new Error(`${name} gave a wrong answer: test ratio ${ratio}.`);
}

export const geometricMean = (values: number[]): number =>
  Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);

export function statistics(seconds: number[]): { median: number; spread: number } {
  const sorted = seconds.toSorted((x, y) => x - y);
  const last = sorted.length - 1;
  const median = (sorted[Math.floor(last / 2)] + sorted[Math.ceil(last / 2)]) / 2;
  return { median, spread: (sorted[last] - sorted[0]) / median };
}

function isWarm({ warmUps }: Contender, calls: number, seconds: number): boolean {
  if (warmUps !== undefined) return calls >= warmUps;
  if (calls >= WARM_UP.mostCalls || seconds >= WARM_UP.mostSeconds) return true;
  return calls >= WARM_UP.fewestCalls && seconds >= WARM_UP.fewestSeconds;
}

async function warmUp(contender: Contender): Promise<void> {
  const start = performance.now();
  for (let calls = 0; !isWarm(contender, calls, (performance.now() - start) / 1000); calls++) {
    const result = await contender.run();
    (await result()).release?.();
  }
}

/** Times the contenders turn and turn about, so that drift in the machine's speed falls on all alike. */
export async function measure(
  contenders: Contender[],
  probe: (output: Output) => number,
  repetitions: number,
): Promise<Timing[]> {
  const records = contenders.map(({ name }) => ({
    contender: name,
    seconds: [] as number[],
    worstTestRatio: 0,
  }));
  for (const contender of contenders) await warmUp(contender);
  for (let round = 0; round < repetitions; round++) {
    for (const [k, contender] of contenders.entries()) {
      await untilIdle();
      const start = performance.now();
      const result = await contender.run();
      records[k].seconds.push((performance.now() - start) / 1000);
      const output = await result();
      const ratio = probe(output);
      output.release?.();
      requireRight(contender.name, ratio);
      records[k].worstTestRatio = Math.max(records[k].worstTestRatio, ratio);
    }
  }
  return records.map((record) => ({ ...record, ...statistics(record.seconds) }));
}
