// The experiments have no peer whose threads must go idle, and too many entrants to wait for that.
import { info, type Options } from '@tilewise/linalg';
import type { Flags } from '../../flags.js';
import { statistics } from '../../measure.js';
import type { Column } from '../../section.js';

const RATIO_LIMIT = 30;
const WARM_UP_MILLISECONDS = 150;

export const REPETITIONS = 5;
/** A call of so many flops or more is run only so many times, which keeps all the experiments within about 8 minutes. */
const FEWER_ROUNDS = [
  { flops: 1e11, rounds: 1 },
  { flops: 3e10, rounds: 2 },
  { flops: 5e9, rounds: 3 },
];

/** How often to time a call. `--repetitions` has the last word. */
export const roundsFor = ({ repetitions }: Partial<Flags>, work: number): number =>
  repetitions ?? FEWER_ROUNDS.find(({ flops }) => work >= flops)?.rounds ?? REPETITIONS;

export interface Entrant {
  name: string;
  /** Computes once. Gives the time, and the test ratio of the result. */
  run(): Promise<{ seconds: number; ratio: number }>;
}

export interface Times {
  seconds: number;
  /** (slowest − fastest) / median, in percent. */
  spread: number;
  samples: number[];
}

export const SPREAD: Column = { key: 'spread', title: 'spread %', decimals: 0 };

export function summary(samples: number[]): Times {
  const { median, spread } = statistics(samples);
  return { seconds: median, spread: 100 * spread, samples };
}

export function requireCorrect(name: string, ratio: number): void {
  if (!(ratio < RATIO_LIMIT)) throw new Error(`${name} gave a wrong answer: test ratio ${ratio}.`);
}

/** An entrant that times a whole call. */
export function wholeCall<T>(name: string, call: () => Promise<T>, probe: (result: T) => number): Entrant {
  return {
    name,
    async run() {
      const start = performance.now();
      const result = await call();
      return { seconds: (performance.now() - start) / 1000, ratio: probe(result) };
    },
  };
}

/** Warms the entrants up, unless they are `warm`, then times them turn and turn about, for at least so long. */
export async function race(
  entrants: Entrant[],
  repetitions: number,
  warm = false,
  milliseconds = 0,
): Promise<Times[]> {
  const time = async ({ name, run }: Entrant): Promise<number> => {
    const { seconds, ratio } = await run();
    requireCorrect(name, ratio);
    return seconds;
  };
  const round = async (): Promise<number[]> => {
    const times: number[] = [];
    for (const entrant of entrants) times.push(await time(entrant));
    return times;
  };
  // Rivals share their code, so one long call warms them all.
  const start = performance.now();
  for (let k = 0; !warm && performance.now() - start < WARM_UP_MILLISECONDS; k++)
    await time(entrants[k % entrants.length]);
  const rounds: number[][] = [];
  const end = performance.now() + milliseconds;
  while (rounds.length < repetitions || performance.now() < end) rounds.push(await round());
  return entrants.map((_, k) => summary(rounds.map((times) => times[k])));
}

export interface Setting extends Options {
  backend: NonNullable<Options['backend']>;
}

/** Every combination of the back ends, thread counts and tiles that the flags name. */
export function settings(flags: Flags): Setting[] {
  return (flags.backend ?? [info().backend]).flatMap((backend) =>
    (flags.threads ?? [undefined]).flatMap((threads) =>
      (flags.tiles ?? [undefined]).map((tile) => ({ backend, threads, tile })),
    ),
  );
}

export type Tiled = Setting & { tile: number; threads: number };

/** The same, with all cores and the `usual` tile where the flags name none. */
export function tiledSettings(flags: Flags, usual: number): Tiled[] {
  return settings(flags).map(({ backend, tile = usual, threads = info().cores }) => ({
    backend,
    tile,
    threads,
  }));
}

export function describe({ backend, threads, tile }: Setting): string {
  const parts = [backend, tile && `tile ${tile}`, threads && `${threads} thread${threads > 1 ? 's' : ''}`];
  return parts.filter(Boolean).join(', ');
}

/** The orders that `--sizes` names, for an experiment on square matrices. */
export function orders({ sizes }: Flags, suite: string): number[] | undefined {
  if (sizes?.some(({ rows, cols }) => rows !== cols)) throw new Error(`Give --sizes as N for ${suite}.`);
  return sizes?.map(({ rows }) => rows);
}
