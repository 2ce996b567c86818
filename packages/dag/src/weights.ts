import { checkChoice, show, TilewiseError } from './error.js';
import type { Graph } from './graph.js';

/** What tasks cost: their flops in units of nb³/3, 1 each, a weight for each kernel, or one for each task. */
export type Weights = 'flops' | 'unit' | Readonly<Record<string, number>> | ArrayLike<number>;

/** Leading terms of the flop counts on nb x nb tiles, in units of nb³/3. */
export const FLOPS: Readonly<Record<string, number>> = {
  potrf: 1,
  trtri: 1,
  lauum: 1,
  trsm: 3,
  trmm: 3,
  syrk: 3,
  gemm: 6,
  geqrt: 4,
  unmqr: 6,
  tsqrt: 6,
  tsmqr: 12,
  ttqrt: 2,
  ttmqr: 6,
  bandUnmqr: 6,
  bandTsmqr: 12,
  bandTtmqr: 6,
  twoSidedUnmqr: 12,
  // Both sides of one tile, or of 2 x 2, of which symmetry saves half.
  hermitianUnmqr: 6,
  hermitianTsmqr: 24,
  hermitianTtmqr: 12,
  getrf: 2,
  swap: 0,
  axpby: 0,
  // Its flops would weigh 0, and make every tree look free. This is its time on tiles of 288, rounded up.
  addPartial: 1,
};

const WEIGHTLESS = [
  'barrier',
  'copy',
  'clearPartial',
  'transfer',
  'transferMirrored',
  'takePanel',
  'putPanel',
];

/** What a pass goes by unless it is told: flops, if every kernel has a count. */
export function defaultWeights({ operations }: Graph): Weights {
  const known = operations.every(({ kernel }) => Object.hasOwn(FLOPS, kernel) || WEIGHTLESS.includes(kernel));
  return known ? 'flops' : 'unit';
}

/** The weight given for `getrf` is that of one tile. Each further tile of a panel has half as many flops again. */
function weighPanels({ tasks, operations, operation, operandStart }: Graph, weights: Float64Array): void {
  const getrf = operations.findIndex(({ kernel }) => kernel === 'getrf');
  for (let task = 0; getrf >= 0 && task < tasks; task++) {
    const further = operandStart[task + 1] - operandStart[task] - 2;
    if (operation[task] === getrf && further > 0) weights[task] *= 1 + 1.5 * further;
  }
}

/** The weight of each task. Barriers and copies weigh 0 unless `weights` gives them a number. */
export function taskWeights(graph: Graph, weights: Weights): Float64Array {
  const result = new Float64Array(graph.tasks);
  if (typeof weights !== 'object' || weights === null) checkChoice('weights', weights, ['flops', 'unit']);
  if (isList(weights)) {
    if (weights.length !== graph.tasks) {
      throw new TilewiseError('SHAPE', `There are ${weights.length} weights for ${graph.tasks} tasks.`);
    }
    for (let task = 0; task < graph.tasks; task++) result[task] = checkWeight(weights[task], task);
    return result;
  }
  const byOperation = graph.operations.map(({ kernel }) => kernelWeight(kernel, weights));
  for (let task = 0; task < graph.tasks; task++) result[task] = byOperation[graph.operation[task]];
  if (weights !== 'unit') weighPanels(graph, result);
  return result;
}

/** For each task, the longest path from its start to the end of the graph. */
export function priorities(graph: Graph, weights: Weights): Float64Array {
  const { successorStart, successors } = graph;
  const path = taskWeights(graph, weights);
  for (let task = graph.tasks - 1; task >= 0; task--) {
    let longest = 0;
    for (let edge = successorStart[task]; edge < successorStart[task + 1]; edge++) {
      longest = Math.max(longest, path[successors[edge]]);
    }
    path[task] += longest;
  }
  return path;
}

/** The length of the longest path: the time that the graph takes on unlimited processors. */
export function criticalPath(graph: Graph, weights: Weights): number {
  return priorities(graph, weights).reduce((longest, path) => Math.max(longest, path), 0);
}

export function isList(weights: Weights): weights is ArrayLike<number> {
  return typeof weights === 'object' && weights !== null && 'length' in weights;
}

export function kernelWeight(kernel: string, weights: Exclude<Weights, ArrayLike<number>>): number {
  const table = weights === 'flops' ? FLOPS : weights;
  if (table !== 'unit' && Object.hasOwn(table, kernel)) return checkWeight(table[kernel], kernel);
  if (WEIGHTLESS.includes(kernel)) return 0;
  if (table === 'unit') return 1;
  throw new TilewiseError(
    'OPTION',
    `No weight is known for the kernel '${kernel}'. Give a weight for each kernel, or use 'unit'.`,
  );
}

function checkWeight(weight: number, owner: string | number): number {
  if (Number.isFinite(weight) && weight >= 0) return weight;
  const name = typeof owner === 'number' ? `task ${owner}` : owner;
  throw new TilewiseError(
    'OPTION',
    `The weight of ${name} must be a finite number, 0 or more; received ${show(weight)}.`,
  );
}
