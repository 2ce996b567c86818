import { TilewiseError } from '../error.js';
import { type Graph, locate, tileOf } from '../graph.js';
import type { TileGrid } from '../grid.js';
import { taskWeights } from '../weights.js';
import { CoarseClock } from './clocks.js';
import { type EliminationList, emptyTable, type TimeTable } from './list.js';
import { normalised } from './validate.js';

/** The earliest step at which each tile is zeroed, if an elimination takes one step and holds both its rows. */
export function coarseTimes(list: EliminationList): TimeTable {
  const { rows, cols, eliminations } = normalised(list);
  const table = emptyTable(rows, cols);
  const clock = new CoarseClock(rows);
  for (const { row, pivot, col } of eliminations) table[row][col] = clock.eliminate(row, pivot);
  return table;
}

/** When the TSQRT or TTQRT that zeroes each tile of `a` ends, in flop weights and on unlimited processors. */
export function zeroingTimes(graph: Graph, a: TileGrid): TimeTable {
  if (graph.spares.length > 0) {
    throw new TilewiseError(
      'OPTION',
      'zeroingTimes needs the graph as it was before renaming moved its tiles.',
    );
  }
  const { operations, operation, operands, operandStart, successors, successorStart } = graph;
  const table = emptyTable(a.rows, a.cols);
  const start = new Float64Array(graph.tasks);
  taskWeights(graph, 'flops').forEach((weight, task) => {
    const end = start[task] + weight;
    for (let edge = successorStart[task]; edge < successorStart[task + 1]; edge++) {
      start[successors[edge]] = Math.max(start[successors[edge]], end);
    }
    const { kernel } = operations[operation[task]];
    if (kernel !== 'tsqrt' && kernel !== 'ttqrt') return;
    const { grid, row, col } = locate(graph, tileOf(operands[operandStart[task] + 1]));
    if (grid === a.name) table[row][col] = end;
  });
  return table;
}
