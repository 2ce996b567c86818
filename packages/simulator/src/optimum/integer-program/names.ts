/**
 * The variables that a solution is read from, with the letters of appendix A and positions from 0.
 * A task's variable is the step at which it ends.
 */
import { type Graph, locate, tileOf } from '@tilewise/dag';

/** Every flop weight is even, so the program counts time in steps of two. */
export const STEP = 2;

export const TOTAL = 'total_time';

/** The GEQRT of tile (i, k). */
export const x = (i: number, k: number): string => `x_${i}_${k}`;
/** The UNMQR that the GEQRT of tile (i, l) causes in column k. */
export const w = (i: number, k: number, l: number): string => `w_${i}_${k}_${l}`;
/** The TTQRT that zeroes tile (i, k). */
export const z = (i: number, k: number): string => `z_${i}_${k}`;
/** The TTMQR that the zeroing of tile (i, l) causes in column k. */
export const y = (i: number, k: number, l: number): string => `y_${i}_${k}_${l}`;
/** 1 if row j is the pivot that zeroes tile (i, k). */
export const zhat = (i: number, j: number, k: number): string => `zhat_${i}_${j}_${k}`;

/** The variable of a task in the graph of a QR with TT kernels. */
export function taskVariable(graph: Graph, task: number): string {
  const operand = (index: number): { row: number; col: number } =>
    locate(graph, tileOf(graph.operands[graph.operandStart[task] + index]));
  const { row, col } = operand(0);
  const { kernel } = graph.operations[graph.operation[task]];
  if (kernel === 'geqrt') return x(row, col);
  if (kernel === 'ttqrt') return z(operand(1).row, col);
  // An update reads its reflectors and their factor, and then names the tiles that it changes.
  return (kernel === 'unmqr' ? w : y)(row, operand(2).col, col);
}
