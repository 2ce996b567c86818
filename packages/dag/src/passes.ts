/** The three passes together, in the order in which each helps the next. */
import { isShorter, orderUpdates } from './commute/order.js';
import { sumByTrees } from './commute/trees.js';
import { checkChoice, TilewiseError } from './error.js';
import type { Graph } from './graph.js';
import { checkMaxTiles } from './limits.js';
import { rename, type RenameOptions } from './rename/rename.js';
import { criticalPath, defaultWeights, isList } from './weights.js';

export interface PassOptions extends RenameOptions {
  /** Runs `orderUpdates`. */
  order?: boolean;
  /** Runs `rename`. */
  rename?: boolean;
  /** Runs `sumByTrees`, which also orders. */
  trees?: boolean;
}

/** Runs the chosen passes. `maxTiles` caps the spare tiles of all of them together. */
export function applyPasses(graph: Graph, options: PassOptions = {}): Graph {
  const { order = false, rename: renames = false, trees = false } = options;
  const { maxTiles = Infinity, weights = defaultWeights(graph) } = options;
  checkChoice('order', order, [true, false]);
  checkChoice('rename', renames, [true, false]);
  checkChoice('trees', trees, [true, false]);
  checkMaxTiles(maxTiles);
  if (!order && !trees) return renames ? rename(graph, { maxTiles, weights }) : graph;
  if (!renames) return trees ? sumByTrees(graph, { maxTiles, weights }) : orderUpdates(graph, { weights });
  if (isList(weights)) {
    throw new TilewiseError(
      'OPTION',
      'A pass renumbers the tasks, so two passes need a weight for each kernel.',
    );
  }

  // Renaming spends its spares on the longest paths, so they are settled first. It then changes when inputs are ready.
  const ordered = orderUpdates(graph, { weights });
  const renamed = rename(ordered, { maxTiles, weights });
  if (!trees) return orderUpdates(renamed, { weights });
  const left = maxTiles - (renamed.spares.length - graph.spares.length);
  const both = sumByTrees(renamed, { maxTiles: left, weights });
  if (maxTiles === Infinity) return both;
  // Under a cap, renaming may have taken spares that trees would use better.
  const treesOnly = sumByTrees(ordered, { maxTiles, weights });
  return isShorter(criticalPath(treesOnly, weights), criticalPath(both, weights)) ? treesOnly : both;
}
