/**
 * Array renaming: a task that would wait for the readers of a tile works on a spare tile instead.
 *
 * With enough spares, every such task moves. Under a cap, let tail(k) be the longest path from task k once all
 * have moved. A graph of length L must start k by L − tail(k), so only a task that would wait past that gets
 * a spare, and a spare is used again if it is free by then. Bisection looks for the least L that the cap allows.
 */
import type { Graph } from '../graph.js';
import { inferEdges } from '../hazards.js';
import { checkMaxTiles } from '../limits.js';
import { criticalPath, defaultWeights, priorities, taskWeights, type Weights } from '../weights.js';
import { type Clock, type Placement, placeTiles } from './placement.js';

export interface RenameOptions {
  /** The most spare tiles to add. By default there is no limit. */
  maxTiles?: number;
  /** Decides which paths are longest under a cap: 'flops' by default, or 'unit' if a kernel has no flop count. */
  weights?: Weights;
}

const BISECTIONS = 10;

/** Counts tasks, not time, and tolerates no wait but one that a barrier implies: right for any weights. */
const NEVER_WAIT: Clock = {
  deadline: (_task, _ready, barrier) => barrier,
  end: (task) => task + 1,
};

/** A graph that leaves the same values in the grids, with fewer write-after-read edges and no longer a path. */
export function rename(graph: Graph, options: RenameOptions = {}): Graph {
  const { maxTiles = Infinity, weights = defaultWeights(graph) } = options;
  checkMaxTiles(maxTiles);
  const cost = taskWeights(graph, weights);
  const unlimited = placeTiles(graph, NEVER_WAIT, Infinity);
  const needed = unlimited.program.spares.length - graph.spares.length;
  if (needed === 0 || maxTiles === 0) return graph;
  if (needed <= maxTiles) return inferEdges(unlimited.program);

  const tail = tails(unlimited, cost);
  let low = tail.reduce((longest, path) => Math.max(longest, path), 0);
  let length = criticalPath(graph, cost);
  let best: Placement | undefined;
  // The ideal length comes first: it is often within the cap, and bisection would only approach it.
  for (let step = 0, target = low; step <= BISECTIONS && low < length; step++, target = (low + length) / 2) {
    const clock: Clock = {
      deadline: (task, ready) => Math.max(ready, target - tail[task]),
      end: (task, start) => start + cost[task],
    };
    const placement = placeTiles(graph, clock, maxTiles);
    if (placement.length < length) [best, length] = [placement, placement.length];
    if (placement.length > target) low = target;
  }
  return best ? inferEdges(best.program) : graph;
}

/** For each original task, the longest path from it to the end of the renamed program. */
function tails({ program, position }: Placement, cost: Float64Array): Float64Array {
  const weights = new Float64Array(program.tasks);
  position.forEach((moved, task) => (weights[moved] = cost[task]));
  const paths = priorities(inferEdges(program), weights);
  return cost.map((_, task) => paths[position[task]]);
}
