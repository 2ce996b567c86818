// A chase as tasks. Each takes a group of neighbouring sweeps through some waves, and so works on one stretch of the
// band, which stays in cache. The next group follows as soon as that stretch is free. Every step has the same operands
// however the tasks are cut.
import type { View } from '@tilewise/tiles';
import type { Job, Steps } from '../../call/steps.js';
import type { Workspace } from '../../call/workspace.js';
import { cut, Tiles } from '../../input/tiles.js';
import { costOf, realFlops } from '../../plan/plan.js';
import { inPieces, keptLength } from './reflectors.js';

/** A step takes about this many flops for each entry of a block, on each side that has reflectors of its own. */
const STEP_FLOPS = { hermitian: 12, general: 16 };

/** Products with vectors take so much longer than the mix of kernels that `costOf` assumes. */
const SLOWNESS = { native: 1.2, wasm: 1 };

/** About 100 µs. */
const TASK_FLOPS = 2e6;

/** What a step costs beside its arithmetic, in flops. */
const STEP_OVERHEAD = 4000;

/** The most tasks along one sweep, and the most groups. Beyond them tasks grow, so that the graph stays small. */
const [MOST_ALONG, MOST_GROUPS] = [32, 1024];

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
  // The blocks shrink towards the end: a dense matrix has a ninth of the flops of as many whole steps.
  const steps = ((n * n) / (2 * width)) * (1 - (7 / 9) * (width / n));
  const along = Math.ceil((n - 1) / width);
  const side = Math.sqrt(TASK_FLOPS / stepFlops);
  const isOneTask = steps * stepFlops < 4 * TASK_FLOPS;
  const group = isOneTask ? n : Math.ceil(Math.max(side, n / MOST_GROUPS));
  const waves = isOneTask ? n : Math.ceil(Math.max(side, along / MOST_ALONG));
  const stretch = Math.min(n, width * Math.ceil(waves / 4));
  const sweeps = cut(n - 1, group);

  // Groups follow each other at a distance of the stretch that a task covers, along half the band on average.
  const atOnce = along / 2 / (group + waves);
  const flops = SLOWNESS[work.kernels.backend] * steps * stepFlops;
  const cost = costOf(work.machine, flops, 0, steps / group / waves, Math.max(1, Math.floor(atOnce + 1)));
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
