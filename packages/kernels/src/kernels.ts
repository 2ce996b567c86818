import type { View } from '@tilewise/tiles';
import { choose, createPrimitives, type BackendChoice } from './backends.js';
import { checkView, type KernelArgs } from './definition.js';
import { transferAll } from './layout/transfer.js';
import type { Move } from './primitives/primitives.js';
import { runKernel } from './run.js';
import { DEFINITIONS } from './table.js';

/** The kernels on one back end, for the calling thread. */
export interface Kernels extends Required<BackendChoice> {
  has(name: string): boolean;
  /** Runs a kernel on its inputs followed by its outputs. Returns 0, or the pivot from 1 at which it failed. */
  run(name: string, tiles: readonly View[], args?: KernelArgs): number;
  /**
   * Makes moves on the calling thread: `threads` is ignored. For each in turn, returns the absolute sums of its
   * rows, of its columns, and of its differences from a mirror that is not written.
   */
  transfer(moves: readonly Move[], threads: number): Float64Array;
  /** Readies fresh memory for tiles, and returns how many entries (under 8) to skip to align them. */
  prepare(array: Float64Array): number;
  /** Moves this thread off the processor `taken`, or for -1 lets others on its own run. Returns its processor, or -1. */
  stepAside?(taken: number): number;
  /** Does nothing but arithmetic for a moment, and returns the flops. */
  spin?(): number;
  /**
   * Lets every thread use an ordinary array, as the store `{ data: new Float64Array(0), loan }`. Returns the loan,
   * or 0 if too many are out. The array must not be detached or resized while it is lent. Native only.
   */
  lend?(array: Float64Array): number;
  /** Ends a loan, once no kernel is using it. */
  reclaim?(loan: number): void;
}

const NO_ARGS: KernelArgs = {};

function create(choice: Required<BackendChoice>): Kernels {
  const ops = createPrimitives(choice);
  return {
    ...choice,
    has: (name) => DEFINITIONS.has(name),
    run: (name, tiles, args = NO_ARGS) => runKernel(ops, name, tiles, args),
    transfer(moves) {
      for (const { to, from, mirror } of moves)
        for (const view of [to, from, mirror?.view ?? to]) checkView('transfer', view);
      return transferAll(ops, moves);
    },
    prepare: ops.prepare,
    lend: ops.lend,
    reclaim: ops.reclaim,
    spin: ops.spin,
    stepAside: ops.stepAside,
  };
}

const loaded: Record<string, Kernels> = {};

/** What each name of a back end, or none, has led to. So `TILEWISE_ISA` is not read again for every call. */
const defaults = new Map<string | undefined, Kernels>();

export function loadKernels(choice?: BackendChoice): Kernels {
  const known = choice?.instructionSet ? undefined : defaults.get(choice?.backend);
  if (known) return known;
  const chosen = choose(choice ?? {});
  const kernels = (loaded[chosen.instructionSet] ??= create(chosen));
  if (!choice?.instructionSet) defaults.set(choice?.backend, kernels);
  return kernels;
}
