import { GraphBuilder, type Weights } from '@tilewise/dag';
import { cost, rMin, strassen, type Scheme } from '@tilewise/strassen';
import type { Model } from './model.js';
import type { SimulateFlags, Tiles } from './request.js';

/** An addition's share of a product's flops depends on the tile. This is the thesis's. */
const TILE = 200;
const FLOPS = { gemm: 6, add: 3 / TILE, axpby: 3 / TILE, merge: 12 / TILE };

function schemeOf(p: number, { levels, layout = 'shared' }: SimulateFlags): Scheme {
  const halvings = 31 - Math.clz32(p & -p);
  return { levels: levels ?? Math.min(rMin(p), halvings), layout };
}

export function strassenTasks({ rows: p }: Tiles, flags: SimulateFlags): number {
  return cost({ rows: p, terms: p, cols: p }, schemeOf(p, flags)).tasks;
}

export function strassenModel({ rows: p }: Tiles, flags: SimulateFlags, weights: Weights): Model {
  const scheme = schemeOf(p, flags);
  const { A, B, C } = cost({ rows: p, terms: p, cols: p }, scheme).workspace;
  const builder = new GraphBuilder();
  strassen(builder, builder.grid('A', p, p), builder.grid('B', p, p), builder.grid('C', p, p), scheme);
  return {
    title: `Strassen-Winograd on ${p} x ${p} tiles, depth ${scheme.levels}, ${A + B + C} tiles of ${scheme.layout} buffers`,
    graph: builder.build(),
    weights: weights === 'flops' ? FLOPS : weights,
    details: { levels: scheme.levels, workspaceTiles: A + B + C },
  };
}
