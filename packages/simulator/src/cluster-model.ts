/**
 * What the schedule on several nodes and its bounds share. Tasks run where dag's `distribute` puts them, and a tile
 * that crosses between nodes arrives `latency + bytes / bandwidth` after it is made. Messages do not slow one another.
 */
import { distribute, type Graph, type Handle, type ProcessGrid, type Weights } from '@tilewise/dag';
import { show, TilewiseError } from './error.js';
import { weightsOf } from './inputs.js';

export interface ClusterOptions {
  grid: ProcessGrid;
  /** On each node. */
  processors: number;
  /** These three share one unit of time. */
  weights: Weights;
  latency: number;
  bandwidth: number;
  /** The size of a tile, or of its upper or lower part. */
  bytes(handle: Handle): number;
}

/** The waits that messages impose. */
export interface Delays {
  /** For each task, when the tiles of the input that are sent for it have arrived. */
  readonly input: Float64Array;
  /** For each task, how long after its end its last message arrives. The schedule lasts until then. */
  readonly output: Float64Array;
  /** How long after the end of `task` its successor `next` may start. */
  between(task: number, next: number): number;
}

export interface ClusterModel {
  /** The node of each task, or -1 for one that has no tiles. */
  readonly ranks: Int32Array;
  readonly cost: Float64Array;
  readonly delays: Delays;
  readonly messages: number;
  readonly bytes: number;
}

export function clusterModel(graph: Graph, options: ClusterOptions): ClusterModel {
  const { grid, processors, weights, latency, bandwidth } = options;
  if (!(
    Number.isInteger(processors) &&
    processors > 0 &&
    latency >= 0 &&
    latency < Infinity &&
    bandwidth > 0
  )) {
    throw new TilewiseError(
      'OPTION',
      'A cluster needs 1 or more processors a node, a latency of 0 or more, and a positive bandwidth.',
    );
  }
  const { ranks, messages } = distribute(graph, grid);
  const nodes = grid[0] * grid[1];
  const [input, output] = [new Float64Array(graph.tasks), new Float64Array(graph.tasks)];
  /** How long the results of a task take to reach a node. */
  const travel = new Map<number, number>();
  let bytes = 0;
  for (const { handle, to, before, producer } of messages) {
    const size = options.bytes(handle);
    if (!(Number.isFinite(size) && size >= 0)) {
      throw new TilewiseError('OPTION', `bytes must give a finite number, 0 or more; it gave ${show(size)}.`);
    }
    const delay = latency + size / bandwidth;
    bytes += size;
    if (producer < 0) input[before] = Math.max(input[before], delay);
    else {
      travel.set(producer * nodes + to, Math.max(travel.get(producer * nodes + to) ?? 0, delay));
      output[producer] = Math.max(output[producer], delay);
    }
  }
  const between = (task: number, next: number): number =>
    ranks[next] < 0 ? 0 : (travel.get(task * nodes + ranks[next]) ?? 0);
  const cost = weightsOf(graph, weights);
  return { ranks, cost, delays: { input, output, between }, messages: messages.length, bytes };
}
