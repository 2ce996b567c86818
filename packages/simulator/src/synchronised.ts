import { cholesky, type Graph, GraphBuilder } from '@tilewise/dag';
import { show, TilewiseError } from './error.js';

/**
 * Right-looking Cholesky with barriers, as in chapter 4 of the thesis. Variant 1 has one after each kind of
 * kernel. In variant 2, the GEMMs and SYRKs of a step share a phase with the next POTRF.
 */
export function synchronisedCholesky(tiles: number, variant: 1 | 2): Graph {
  if (variant !== 1 && variant !== 2) {
    throw new TilewiseError('OPTION', `variant must be 1 or 2; received ${show(variant)}.`);
  }
  const builder = new GraphBuilder();
  cholesky(builder, builder.grid('A', tiles, tiles), { barriers: `sync${variant}` });
  return builder.build();
}
