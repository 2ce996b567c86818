import { cholesky, type Graph, GraphBuilder } from '@tilewise/dag';
import { show, TilewiseError } from './error.js';

/** The phase of each kernel within a step, and how many phases later the next step begins. */
const PHASES: Record<1 | 2, { stride: number; of: Record<string, number> }> = {
  1: { stride: 4, of: { potrf: 0, trsm: 1, gemm: 2, syrk: 3 } },
  2: { stride: 2, of: { potrf: 0, trsm: 1, gemm: 2, syrk: 2 } },
};

/**
 * Right-looking Cholesky with barriers, as in chapter 4 of the thesis. Variant 1 has one after each kind of
 * kernel. In variant 2, the GEMMs and SYRKs of a step share a phase with the next POTRF.
 */
export function synchronisedCholesky(tiles: number, variant: 1 | 2): Graph {
  if (variant !== 1 && variant !== 2) {
    throw new TilewiseError('OPTION', `variant must be 1 or 2; received ${show(variant)}.`);
  }
  const free = new GraphBuilder();
  cholesky(free, free.grid('A', tiles, tiles), { order: 'right-looking' });
  const { tasks, operations, operation, operandStart, operands } = free.build();

  const { stride, of } = PHASES[variant];
  const phases: number[][] = [];
  for (let task = 0, step = -1; task < tasks; task++) {
    const { kernel } = operations[operation[task]];
    if (kernel === 'potrf') step++;
    (phases[step * stride + of[kernel]] ??= []).push(task);
  }

  const builder = new GraphBuilder();
  builder.grid('A', tiles, tiles);
  phases.forEach((phase, index) => {
    if (index > 0) builder.barrier();
    for (const task of phase) {
      const { kernel, args } = operations[operation[task]];
      const reads = [...operands.subarray(operandStart[task], operandStart[task + 1])];
      const updates = reads.pop();
      builder.add(kernel, { reads, updates, args });
    }
  });
  return builder.build();
}
