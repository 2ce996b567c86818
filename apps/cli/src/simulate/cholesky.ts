/** Cholesky, in any order and with any barriers. */
import { cholesky, GraphBuilder, type CholeskyOptions, type Graph, type Weights } from '@tilewise/dag';
import type { Model } from './model.js';
import type { SimulateFlags, Tiles } from './request.js';

export const choleskyTasks = ({ rows: t }: Tiles): number => (t * (t + 1) * (t + 2)) / 6;

function graphOf(t: number, options: CholeskyOptions): Graph {
  const builder = new GraphBuilder();
  cholesky(builder, builder.grid('A', t, t), options);
  return builder.build();
}

export function choleskyModel({ rows: t }: Tiles, flags: SimulateFlags, weights: Weights): Model {
  const { schedule, order } = flags;
  const barriers = schedule === 'sync1' || schedule === 'sync2' ? schedule : (flags.barriers ?? 'none');
  const parts = [`Cholesky on ${t} x ${t} tiles`, order, flags.barriers && `barriers ${flags.barriers}`];
  return {
    title: parts.filter(Boolean).join(', '),
    graph: graphOf(t, { order }),
    weights,
    synchronised: barriers === 'none' ? undefined : graphOf(t, { order, barriers }),
  };
}
