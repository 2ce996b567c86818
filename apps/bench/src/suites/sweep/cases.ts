/** Which cases a sweep runs. */
import type { Call } from '../../calls/call.js';
import { CALLS } from '../../calls/index.js';
import type { Random, Size } from '../../calls/shapes.js';
import type { Flags } from '../../flags.js';
import type { Field, GivenShape } from '../../problem.js';

export const DEFAULT_SEED = 1;
export const CASES_A_CALL = 6;
/** Enough for a real Cholesky factorization of order 4000. */
const MOST_FLOPS = 2.2e10;
/** In any one matrix: 128 MiB. */
const MOST_NUMBERS = 2 ** 24;
/** Beyond these, one call of an npm library can take many seconds. Some form a square of the longer side. */
const [NPM_MOST_FLOPS, NPM_LONGEST_SIDE] = [2e8, 1000];
const COMPLEX_SHARE = 1 / 3;
/** Steps of this length around a circle cover it evenly, however many are taken. */
const GOLDEN_STEP = (Math.sqrt(5) - 1) / 2;

export interface SweepCase {
  name: string;
  size: Size;
  field: Field;
}

type Choice = Pick<Flags, 'jobs' | 'sizes' | 'seed' | 'cases' | 'field'>;

/** A counter, scrambled by MurmurHash3's finalizer. Each call has its own, so `--jobs` changes no case. */
function stream(seed: number, name: string): Random {
  let state = [...`${seed} ${name}`].reduce(
    (hash, letter) => Math.imul(hash ^ letter.charCodeAt(0), 16777619),
    0,
  );
  return () => {
    let bits = (state = (state + 0x9e3779b9) | 0);
    bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32;
  };
}

/** The entries of the largest matrix. */
export const entriesOf = ({ name, size }: SweepCase): number => Math.max(...CALLS[name].shapes.entries(size));

/** As `--sizes` takes it. */
export function shapeOf({ size: { rows, cols, width } }: SweepCase): string {
  if (width > 0) return `${rows}x${cols}x${width}`;
  return rows === cols ? `${rows}` : `${rows}x${cols}`;
}

export const labelOf = (which: SweepCase): string => `${which.name} ${shapeOf(which)} ${which.field}`;

const numbersInEntry = ({ field }: SweepCase): number => (field === 'complex' ? 2 : 1);
const flopsOf = (which: SweepCase): number =>
  numbersInEntry(which) ** 2 * CALLS[which.name].flops(which.size);

function isAffordable(which: SweepCase, { mostFlops = MOST_FLOPS }: Call): boolean {
  return flopsOf(which) <= mostFlops && numbersInEntry(which) * entriesOf(which) <= MOST_NUMBERS;
}

export function npmCanAfford(which: SweepCase): boolean {
  return flopsOf(which) <= NPM_MOST_FLOPS && Math.max(...Object.values(which.size)) <= NPM_LONGEST_SIDE;
}

function drawn(name: string, { seed = DEFAULT_SEED, cases = CASES_A_CALL }: Choice): SweepCase[] {
  const [call, random] = [CALLS[name], stream(seed, name)];
  const found: SweepCase[] = [];
  for (let scale = random(); found.length < cases; scale = (scale + GOLDEN_STEP) % 1) {
    const which: SweepCase = {
      name,
      size: call.shapes.draw(scale, random),
      field: random() < COMPLEX_SHARE ? 'complex' : 'real',
    };
    if (isAffordable(which, call)) found.push(which);
  }
  return found;
}

function given(name: string, sizes: GivenShape[]): SweepCase[] {
  const fitted = sizes.flatMap((shape) => CALLS[name].shapes.fit(shape) ?? []);
  return fitted.flatMap((size) => (['real', 'complex'] as const).map((field) => ({ name, size, field })));
}

export function sweepCases(choice: Choice): SweepCase[] {
  return Object.keys(CALLS)
    .filter((name) => choice.jobs.includes(name))
    .flatMap((name) => (choice.sizes ? given(name, choice.sizes) : drawn(name, choice)))
    .filter(({ field }) => choice.field?.includes(field) ?? true);
}
