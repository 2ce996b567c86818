/**
 * Sums by binary trees: the terms of a run go into several partial sums at once, which are then added in pairs.
 *
 * A first rehearsal gives a spare tile to every term that would wait, and so finds the length to hope for. Later ones
 * aim for a length, and split only the runs that would miss it. Under a cap, bisection looks for one that can be met.
 */
import { TilewiseError } from '../error.js';
import type { Graph } from '../graph.js';
import { checkMaxTiles } from '../limits.js';
import type { RenameOptions } from '../rename/rename.js';
import { criticalPath, defaultWeights, isList, kernelWeight } from '../weights.js';
import { bestOrder, isShorter } from './order.js';
import { type Rehearsal, rehearse } from './rehearsal.js';
import { loosen, tailsOf } from './runs.js';

/** The most lengths to aim for in each search. */
const TRIES = 8;

/** Of two equally short rehearsals, the one with fewer additions is better. */
function better(a: Rehearsal, b: Rehearsal): Rehearsal {
  if (isShorter(a.length, b.length)) return a;
  return isShorter(b.length, a.length) || b.script.additions < a.script.additions ? b : a;
}

/** Like `orderUpdates`, but where it shortens the critical path further, sums are split over spare tiles. */
export function sumByTrees(graph: Graph, options: RenameOptions = {}): Graph {
  const { maxTiles = Infinity, weights = defaultWeights(graph) } = options;
  checkMaxTiles(maxTiles);
  const given = criticalPath(graph, weights);
  if (isList(weights)) {
    throw new TilewiseError(
      'OPTION',
      `A weight for each task does not say what an addition costs. Give one for each kernel, and for 'addPartial'.`,
    );
  }
  if (!graph.marks) return graph;
  const costs = {
    addition: kernelWeight('addPartial', weights),
    clearing: kernelWeight('clearPartial', weights),
  };
  const loosened = loosen(graph, weights);
  const eager = rehearse(loosened, tailsOf(loosened), { ...costs, maxTiles: Infinity, target: -Infinity });
  const tail = tailsOf(loosened, eager.delays);

  let best = bestOrder(loosened);
  function aim(target: number): number {
    const rehearsal = rehearse(loosened, tail, { ...costs, maxTiles, target });
    best = better(best, rehearsal);
    return rehearsal.length;
  }
  const canImprove = (): boolean => maxTiles > 0 && isShorter(eager.length, best.length);

  // A run that waits until the last moment tends to end a few additions late, so aim a little short too.
  for (let step = 0; step < TRIES && canImprove(); step++)
    aim(eager.length - (2 ** step - 1) * costs.addition);
  if (eager.script.spares.length <= maxTiles) best = better(best, eager);
  for (let step = 0, low = eager.length, high = best.length; step < TRIES && canImprove(); step++) {
    const target = (low + high) / 2;
    if (aim(target) > target) low = target;
    high = best.length;
    if (low >= high) break;
  }
  return isShorter(best.length, given) ? best.script.toGraph(graph) : graph;
}
