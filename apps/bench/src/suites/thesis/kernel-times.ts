// In cache, a call finds its operands just written. Out of cache, they were written before a sweep through
// more memory than the caches hold, and every call has its own.
import type { Kernels } from '@tilewise/kernels';
import { lease } from '@tilewise/runtime';
import { columnStride, View } from '@tilewise/tiles';
import { randomVector } from '../../problem.js';
import type { KernelCase } from './kernel-cases.js';
import { INNER_BLOCK } from './model.js';
import { requireCorrect, summary, type Times } from './race.js';
import { gap, probeVector } from './vectors.js';

export const SWEEP_MEGABYTES = 512;
const CALLS_A_SAMPLE = 3;

interface Trial {
  /** Restores the operands in one of the copies. */
  reset(copy: number): void;
  time(copy: number): number;
  check(copy: number): void;
}

/** Returns a function that drives everything else out of the caches. */
export function cacheSweeper(): () => void {
  const { data } = lease(SWEEP_MEGABYTES * 2 ** 17, 'The sweep of the caches', false);
  return () => {
    // A fill may bypass the caches, so each line is read and written.
    for (let k = 0; k < data.length; k += 8) data[k]++;
  };
}

function trial(kernels: Kernels, which: KernelCase, tile: number, complex: boolean): Trial {
  const { name, operands, args, takes } = which;
  const plane = columnStride(tile) * tile;
  const room = 8 * Math.ceil(((complex ? 2 : 1) * plane) / 8);
  const length = room * operands.length;
  const { data } = lease((CALLS_A_SAMPLE + 1) * length, `The tiles of ${name}`, false);
  const copies = Array.from({ length: CALLS_A_SAMPLE + 1 }, (_, copy) =>
    operands.map((kind, k) => {
      const rows = kind === 'factors' ? Math.min(tile, INNER_BLOCK) : tile;
      return new View(
        { data },
        copy * length + k * room,
        rows,
        tile,
        1,
        columnStride(rows),
        complex ? plane : 0,
      );
    }),
  );
  const original = copies[CALLS_A_SAMPLE];
  data.set(randomVector(length, 1), CALLS_A_SAMPLE * length);
  for (const a of original.filter((_, k) => operands[k] === 'definite')) {
    for (let i = 0; i < tile; i++) {
      if (complex) a.part(true).set(i, i, 0);
      a.set(i, i, 2 * tile);
    }
  }
  which.prepare?.(original, (kernel, tiles) => kernels.run(kernel, tiles));
  const v = probeVector(tile);
  return {
    reset: (copy) => void data.copyWithin(copy * length, CALLS_A_SAMPLE * length),
    time(copy) {
      const tiles = copies[copy].slice(0, takes);
      const start = performance.now();
      kernels.run(name, tiles, args);
      return (performance.now() - start) / 1000;
    },
    check: (copy) => requireCorrect(name, gap(...which.sides(original, copies[copy], v))),
  };
}

/** The time of one call of each kernel, in cache and out of it. */
export function kernelTimes(
  kernels: Kernels,
  cases: KernelCase[],
  how: { tile: number; complex: boolean; repetitions: number; warmUpMilliseconds: number; sweep(): void },
): Record<'in' | 'out', Times>[] {
  const trials = cases.map((which) => trial(kernels, which, how.tile, how.complex));
  for (const { reset, time } of trials) {
    for (const start = performance.now(); performance.now() - start < how.warmUpMilliseconds; time(0))
      reset(0);
  }
  const copies = [...Array(CALLS_A_SAMPLE).keys()];
  const mean = (time: (copy: number) => number): number =>
    copies.reduce((sum, copy) => sum + time(copy), 0) / copies.length;
  const checkAll = (): void => trials.forEach(({ check }) => copies.forEach((copy) => check(copy)));

  const rounds = Array.from({ length: how.repetitions }, () => {
    const warm = trials.map(({ reset, time }) =>
      mean((copy) => {
        reset(copy);
        time(copy);
        reset(copy);
        return time(copy);
      }),
    );
    checkAll();
    for (const { reset } of trials) copies.forEach((copy) => reset(copy));
    how.sweep();
    const cold = trials.map(({ time }) => mean(time));
    checkAll();
    return { warm, cold };
  });
  return cases.map((_, k) => ({
    in: summary(rounds.map(({ warm }) => warm[k])),
    out: summary(rounds.map(({ cold }) => cold[k])),
  }));
}
