// Tasks on blocks that deflation chooses, which fit no grid of tiles. So they come in phases with barriers between,
// and no task writes what another of its phase touches.
import type { Args } from '@tilewise/dag';
import type { Store, View } from '@tilewise/tiles';
import type { Job, Steps } from '../../call/steps.js';
import type { Workspace } from '../../call/workspace.js';
import { cut, Tiles } from '../../input/tiles.js';
import { costOf } from '../../plan/plan.js';

/** A step of a plain loop takes about as long as this many flops of a product. */
export const LOOP_FLOPS = 40;

interface BlockTask {
  kernel: string;
  reads: View[];
  updates: View[];
  flops: number;
  args: Args | undefined;
}

export class Phases {
  private readonly phases: BlockTask[][] = [];

  /** `flops` says how long the task takes, in those of a product. */
  add(phase: number, kernel: string, reads: View[], updates: View[], flops: number, args?: Args): void {
    (this.phases[phase] ??= []).push({ kernel, reads, updates, flops, args });
  }

  run(work: Workspace): Steps<void> {
    // The blocks of each array make one column of tiles.
    const stores: Store[] = [];
    const blocks: View[][] = [];
    const weights: number[] = [];
    const phases = this.phases.filter((phase) => phase);
    const enter = (view: View): void => {
      if (!stores.includes(view.store)) blocks[stores.push(view.store) - 1] = [];
      blocks[stores.indexOf(view.store)].push(view);
    };
    let total = 0;
    let width = 0;
    for (const phase of phases) {
      if (weights.length > 0) weights.push(0);
      width = Math.max(width, phase.length);
      for (const { reads, updates, flops } of phase) {
        reads.forEach(enter);
        updates.forEach(enter);
        weights.push(flops);
        total += flops;
      }
    }
    const job: Job = {
      names: stores.map((_, k) => `blocks${k}`),
      weights,
      list(tasks, grids) {
        const taken = stores.map(() => 0);
        const handle = ({ store }: View): number => {
          const k = stores.indexOf(store);
          return grids[k].at(taken[k]++, 0);
        };
        for (const phase of phases) {
          if (phase !== phases[0]) tasks.barrier();
          for (const { kernel, reads, updates, args } of phase)
            tasks.add(kernel, { reads: reads.map(handle), updates: updates.map(handle), args });
        }
      },
    };
    const matrices = blocks.map((views) => new Tiles(cut(views.length, 1), [0, 1], views, false, true));
    return work.run(job, matrices, costOf(work.machine, total, 0, weights.length, width));
  }
}
