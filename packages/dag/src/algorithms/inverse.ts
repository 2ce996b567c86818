/** The inverse of a positive definite matrix in three steps: A = L·Lᴴ, X = L⁻¹, A⁻¹ = Xᴴ·X. */
import type { TaskSink } from '../builder.js';
import { checkChoice, show, TilewiseError } from '../error.js';
import type { TileGrid } from '../grid.js';
import { cholesky } from './cholesky.js';
import { type Loop, side, triangleTasks } from './loops.js';
import { checkVariant, triangularInverse, type Variant } from './triangular-inverse.js';
import { triangularProduct } from './triangular-product.js';

export interface InverseOptions {
  /** The variant of the triangular inverse. */
  variant?: Variant;
  /** The direction of each step's loop of GEMMs. By default each step has its own default. */
  loops?: `${Loop}${Loop}${Loop}`;
  /** False puts a barrier between the steps. */
  pipelined?: boolean;
}

/** Overwrites the lower triangle of `a` with that of A⁻¹. */
export function inverse(graph: TaskSink, a: TileGrid, options: InverseOptions = {}): void {
  const { variant, loops, pipelined = true } = options;
  checkVariant(variant);
  checkChoice('pipelined', pipelined, [true, false]);
  if (loops !== undefined && (typeof loops !== 'string' || !/^[UD]{3}$/.test(loops))) {
    throw new TilewiseError(
      'OPTION',
      `loops must be three letters, each U or D, such as 'UDU'; received ${show(loops)}.`,
    );
  }
  graph.announce(3 * triangleTasks(side(a)) + (pipelined ? 0 : 2));
  const loopOf = (step: number): Loop | undefined => loops?.[step] as Loop | undefined;
  cholesky(graph, a, { loop: loopOf(0) });
  if (!pipelined) graph.barrier();
  triangularInverse(graph, a, { variant, loop: loopOf(1) });
  if (!pipelined) graph.barrier();
  triangularProduct(graph, a, { loop: loopOf(2) });
}
