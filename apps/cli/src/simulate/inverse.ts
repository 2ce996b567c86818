/** The positive definite inverse, after any of the passes. */
import { applyPasses, GraphBuilder, inverse, type Weights } from '@tilewise/dag';
import { choleskyTasks } from './cholesky.js';
import type { Model } from './model.js';
import { refuse, type SimulateFlags, type Tiles } from './request.js';

export const inverseTasks = (tiles: Tiles): number => 3 * choleskyTasks(tiles);

/** An addition reads two tiles and writes one. Clearing only writes one. */
const CLEARINGS_PER_ADDITION = 3;

/** Adding a partial sum is the same work as `axpby`, which is among the measured kernels. */
function withPartialSums(seconds: Record<string, number>): Weights {
  return { ...seconds, addPartial: seconds.axpby, clearPartial: seconds.axpby / CLEARINGS_PER_ADDITION };
}

export function inverseModel({ rows: t }: Tiles, flags: SimulateFlags, given: Weights): Model {
  const { placement = 'in-place', variant, loops, pipeline: pipelined } = flags;
  const passes = {
    order: loops === 'auto',
    rename: placement === 'out-of-place',
    trees: flags.sums === 'tree',
  };
  if (passes.trees && flags.grid)
    refuse('--sums tree does not go with --grid: its spare tiles belong to no node. Use --loops auto.');
  const weights =
    passes.trees && flags.weights === 'measured' ? withPartialSums(given as Record<string, number>) : given;
  const builder = new GraphBuilder();
  inverse(builder, builder.grid('A', t, t), {
    variant,
    loops: loops === 'auto' ? undefined : loops,
    pipelined,
  });
  const graph = applyPasses(builder.build(), { ...passes, weights });
  const spares = ` with ${graph.spares.length} spare tiles`;
  const parts = [
    `Inverse on ${t} x ${t} tiles`,
    passes.rename ? `out of place${passes.trees ? '' : spares}` : 'in place',
    passes.trees && `sums by trees${spares}`,
    variant && `variant ${variant}`,
    loops && `loops ${loops}`,
    !pipelined && 'not pipelined',
  ];
  return {
    title: parts.filter(Boolean).join(', '),
    graph,
    weights,
    details: { spareTiles: graph.spares.length },
  };
}
