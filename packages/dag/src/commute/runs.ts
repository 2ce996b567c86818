/**
 * A run is a tile's successive updates with one mark, between which nothing else names the tile and no barrier
 * stands. Loosening a graph removes the order within each run. Two new nodes take over the tile's hazards: the run
 * opens when the tile may be changed, and closes when all its updates are in.
 */
import { Access, type Graph, gridTiles, type Handle, Mark, partOf, tileOf } from '../graph.js';
import { inferEdges } from '../hazards.js';
import { IntList } from '../int-list.js';
import { TaskList } from '../task-list.js';
import { isList, kernelWeight, taskWeights, type Weights } from '../weights.js';

export const NONE = -1;

export interface Run {
  readonly handle: Handle;
  readonly mark: number;
  /** The tile that a renaming copies into this one before the first update, or NONE. */
  readonly source: number;
  readonly firstTask: number;
  lastTask: number;
  /** The number of updates, and their total weight. */
  size: number;
  work: number;
  /** Its two nodes. */
  open: number;
  close: number;
}

export interface Loosened {
  readonly graph: Graph;
  readonly runs: readonly Run[];
  /** The graph's tasks, and the two ends of each run. No edge joins an update to the ends of its own run. */
  readonly nodes: Graph;
  /** For each node, its task, or NONE for an end of a run. */
  readonly taskOf: Int32Array;
  /** For each node, its run or NONE. */
  readonly runOf: Int32Array;
  readonly cost: Float64Array;
}

/** Only the terms of a sum into a whole tile can be added up in a spare. */
export const canSplit = ({ mark, handle }: Run): boolean => mark === Mark.sum && partOf(handle) === 'whole';

function findRuns(graph: Graph, cost: Float64Array): { runs: Run[]; runOfTask: Int32Array } {
  const { operations, operation, operandStart, operands, sources, marks } = graph;
  const runs: Run[] = [];
  const runOfTask = new Int32Array(graph.tasks).fill(NONE);
  /** For each tile, the run that its next update may join. */
  const current = new Int32Array(gridTiles(graph.grids) + graph.spares.length).fill(NONE);
  let barrier = NONE;
  for (let task = 0; task < graph.tasks; task++) {
    if (operations[operation[task]].kernel === 'barrier') barrier = task;
    // A marked task updates its last operand.
    const last = operandStart[task + 1] - 1;
    let mark = marks?.[task] ?? Mark.none;
    const joined = mark === Mark.none ? NONE : current[tileOf(operands[last])];
    for (let k = operandStart[task]; k <= last; k++) {
      current[tileOf(operands[k])] = NONE;
      if (sources && sources[k] !== NONE) current[sources[k]] = NONE;
      // An update that also reads its tile depends on the updates before it.
      if (k < last && tileOf(operands[k]) === tileOf(operands[last])) mark = Mark.none;
    }
    if (mark === Mark.none) continue;

    const handle = operands[last];
    const source = sources?.[last] ?? NONE;
    const run = joined === NONE ? undefined : runs[joined];
    if (run?.handle === handle && run.mark === mark && run.firstTask > barrier && source === NONE) {
      run.lastTask = task;
      run.size++;
      run.work += cost[task];
      runOfTask[task] = joined;
    } else {
      const work = cost[task];
      runOfTask[task] = runs.length;
      runs.push({ handle, mark, source, firstTask: task, lastTask: task, size: 1, work, open: 0, close: 0 });
    }
    current[tileOf(handle)] = runOfTask[task];
  }
  return { runs, runOfTask };
}

export function loosen(graph: Graph, weights: Weights): Loosened {
  const { operation, operandStart, operands, access } = graph;
  const taskCost = taskWeights(graph, weights);
  const copyCost = isList(weights) ? 0 : kernelWeight('copy', weights);
  const { runs, runOfTask } = findRuns(graph, taskCost);
  const list = new TaskList();
  const sources = new IntList();
  const count = graph.tasks + 2 * runs.length;
  const taskOf = new Int32Array(count).fill(NONE);
  const runOf = new Int32Array(count);
  const cost = new Float64Array(count);

  function addEnd(task: number, source: number): number {
    list.operand(runs[runOfTask[task]].handle, Access.update);
    sources.push(source);
    const node = list.close(operation[task]);
    runOf[node] = runOfTask[task];
    if (source !== NONE) cost[node] = copyCost;
    return node;
  }

  for (let task = 0; task < graph.tasks; task++) {
    const run = runOfTask[task] === NONE ? undefined : runs[runOfTask[task]];
    if (run?.firstTask === task) run.open = addEnd(task, run.source);
    for (let k = operandStart[task]; k < operandStart[task + 1] - (run ? 1 : 0); k++) {
      list.operand(operands[k], access[k]);
      sources.push(graph.sources?.[k] ?? NONE);
    }
    const node = list.close(operation[task]);
    taskOf[node] = task;
    runOf[node] = runOfTask[task];
    cost[node] = taskCost[task];
    if (run?.lastTask === task) run.close = addEnd(task, NONE);
  }
  const { operations, grids, spares } = graph;
  const nodes = inferEdges({ ...list.columns(), operations, grids, spares, sources: sources.view() });
  return { graph, runs, nodes, taskOf, runOf, cost };
}

/**
 * For each node, the longest path from its start to the end, if the updates of a run did not wait for each other.
 * `delays` says how long after its last update each run closes.
 */
export function tailsOf({ runs, nodes, runOf, cost }: Loosened, delays?: Float64Array): Float64Array {
  const { successorStart, successors } = nodes;
  const tail = new Float64Array(nodes.tasks);
  for (let node = nodes.tasks - 1; node >= 0; node--) {
    const run = runOf[node];
    let longest = 0;
    if (run !== NONE && node !== runs[run].close) longest = tail[runs[run].close] + (delays?.[run] ?? 0);
    for (let edge = successorStart[node]; edge < successorStart[node + 1]; edge++)
      longest = Math.max(longest, tail[successors[edge]]);
    tail[node] = cost[node] + longest;
  }
  return tail;
}
