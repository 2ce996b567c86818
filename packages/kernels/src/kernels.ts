import { TilewiseError, type View } from '@tilewise/tiles';
import { choose, createPrimitives, type BackendChoice } from './backends.js';
import { checkOperands, checkView, type KernelArgs } from './definition.js';
import type { Primitives } from './primitives/primitives.js';
import { DEFINITIONS } from './table.js';

/** The kernels on one back end, for the calling thread. */
export interface Kernels
  extends Required<BackendChoice>, Pick<Primitives, 'transfer' | 'prepare' | 'spin' | 'stepAside'> {
  has(name: string): boolean;
  /** Runs a kernel on its inputs followed by its outputs. Returns 0, or the pivot from 1 at which it failed. */
  run(name: string, tiles: readonly View[], args?: KernelArgs): number;
}

function create(choice: Required<BackendChoice>): Kernels {
  const ops = createPrimitives(choice);
  return {
    ...choice,
    has: (name) => DEFINITIONS.has(name),
    run(name, tiles, args = {}) {
      const definition = DEFINITIONS.get(name);
      if (!definition) throw new TilewiseError('OPTION', `There is no kernel "${name}".`);
      checkOperands(name, definition, tiles);
      return ops.reach(tiles, definition.outputs, (reached) => definition.run(ops, reached, args)) || 0;
    },
    transfer(moves, threads) {
      for (const { to, from, mirror } of moves)
        for (const view of [to, from, mirror?.view ?? to]) checkView('transfer', view);
      return ops.transfer(moves, threads);
    },
    prepare: ops.prepare,
    spin: ops.spin,
    stepAside: ops.stepAside,
  };
}

const loaded: Record<string, Kernels> = {};

export function loadKernels(choice: BackendChoice = {}): Kernels {
  const chosen = choose(choice);
  return (loaded[chosen.instructionSet] ??= create(chosen));
}
