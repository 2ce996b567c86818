// A chase as tasks. Each takes a group of neighbouring sweeps through some waves, and so works on one stretch of the
// band, which stays in cache. The next group follows as soon as that stretch is free. Every step has the same operands
// however the tasks are cut.
import { cores } from '@tilewise/runtime';
import type { View } from '@tilewise/tiles';
import type { Job, Steps } from '../../call/steps.js';
import type { Workspace } from '../../call/workspace.js';
import { cut, Tiles } from '../../input/tiles.js';
import { costOf, realFlops } from '../../plan/plan.js';
import { inPieces, keptLength } from './reflectors.js';

/** A step takes about this many flops, times the square of the width. */
const STEP_FLOPS = { hermitian: 12, general: 16 };

/** Products with vectors take so much longer than the mix of kernels that `costOf` assumes. */
const SLOWNESS = { native: 1.2, wasm: 1 };

/** The least that repays a task, about 60 µs, and the least that is cut into tasks at all. */
const [TASK_FLOPS, LEAST_CUT_FLOPS] = [1e6, 8e6];

/** What a step costs beside its arithmetic, in flops. */
const STEP_OVERHEAD = 4000;

/** Tasks grow to keep within this many along a sweep and this many groups, so that the graph stays small. */
const [MOST_ALONG, MOST_GROUPS] = [16, 1024];

/** The blocks of more sweeps than this leave the second-level cache between waves. */
const CACHED_SWEEPS = 16;

/** How many times the sweeps of a group fit along the band, for each thread. Measured on two cores. */
const GROUPS_A_THREAD = 3;

/** Sweeps with fewer steps than this cannot keep two threads busy. */
const LEAST_SHARED_STEPS = 16;

function sweepJob(
  n: number,
  width: number,
  keep: boolean,
  sweeps: number[],
  waves: number,
  stretch: number,
  hermitian: boolean,
): Job {
  const kernel = hermitian ? 'chaseHermitian' : 'chaseGeneral';
  return {
    names: hermitian ? ['B', 'V'] : ['B', 'U', 'V'],
    key: `${kernel} ${n} ${width} ${keep} ${sweeps[1]} ${waves}`,
    weights: 'unit',
    list(tasks, [band, ...sides]) {
      for (let group = 0; group < sweeps.length - 1; group++) {
        const from = sweeps[group];
        const count = sweeps[group + 1] - from;
        for (let wave = 0; ; wave += waves) {
          // The last sweep to have started is the furthest behind, and the first is the furthest ahead.
          const behind = Math.min(wave, count - 1);
          const start = from + 1 + behind + (wave - behind) * width;
          if (start >= n) break;
          const first = wave < count ? from : start;
          const last = Math.min(n - 1, from + (wave + waves + (hermitian ? 0 : 1)) * width);
          const updates = sides.map((side) => side.at(group, 0));
          for (let k = Math.floor(first / stretch); k * stretch <= last; k++) updates.push(band.at(0, k));
          tasks.add(kernel, { updates, args: { width, from, count, wave, waves, keep } });
        }
      }
    },
  };
}

/** Chases every bulge off a band of order 2 or more. Returns the reflectors of each side, the left first. */
export function* sweep(
  work: Workspace,
  band: View,
  width: number,
  keep: boolean,
  kind: 'hermitian' | 'general',
): Steps<View[]> {
  const n = band.rows;
  const complex = band.plane !== 0;
  const hermitian = kind === 'hermitian';
  const stepFlops = realFlops(complex, STEP_FLOPS[kind] * width * width) + STEP_OVERHEAD;
  // The blocks shrink towards the end: a dense matrix takes about 2/9 of the flops of as many whole steps.
  const steps = ((n * n) / (2 * width)) * (1 - (7 / 9) * (width / n));
  const along = Math.ceil((n - 1) / width);
  const side = Math.sqrt(TASK_FLOPS / stepFlops);
  const isOneTask = steps * stepFlops < LEAST_CUT_FLOPS;
  const waves = isOneTask ? n : Math.ceil(Math.max(side + 1, along / MOST_ALONG));
  // A block passes between cores once for each group, but large groups must keep further apart.
  const threads = Math.max(1, work.machine.threads ?? cores);
  const spaced = along < LEAST_SHARED_STEPS ? Infinity : along / (GROUPS_A_THREAD * threads);
  const group = isOneTask ? n : Math.ceil(Math.max(side, Math.min(spaced, CACHED_SWEEPS), n / MOST_GROUPS));
  const stretch = isOneTask ? n : width;
  const sweeps = cut(n - 1, group);

  // The waves of an average group, over those by which it trails the one before.
  const atOnce = (along / 2 + group) / (group + 1.5 * waves);
  const flops = SLOWNESS[work.kernels.backend] * steps * stepFlops;
  const cost = costOf(work.machine, flops, 0, steps / group / waves, Math.max(1, Math.round(atOnce)));
  work.prepareFor(cost);

  const starts = sweeps.map((s) => (keep ? keptLength(n, s) : s * width));
  const stored = [work.memory.matrix(starts[starts.length - 1], 1, complex)];
  if (!hermitian) stored.push(work.memory.matrix(stored[0].rows, 1, complex));
  // A step reaches across stretches, so each of their tiles is a view of the whole band.
  const stretches = cut(n, stretch);
  const whole = new Tiles(
    [0, n],
    stretches,
    stretches.slice(1).map(() => band),
    complex,
    true,
  );
  const job = sweepJob(n, width, keep, sweeps, waves, stretch, hermitian);
  yield* work.run(job, [whole, ...stored.map((column) => inPieces(column, starts))], cost);
  if (!keep) for (const column of stored) work.memory.discard(column);
  return stored;
}
