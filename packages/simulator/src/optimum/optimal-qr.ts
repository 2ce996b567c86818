/** The search over elimination lists. One strand polishes the named trees while the other rules out all the rest. */
import {
  type Elimination,
  type EliminationList,
  eliminationList,
  type Graph,
  taskWeights,
} from '@tilewise/dag';
import { TilewiseError } from '../error.js';
import { columnTrees, MOST_ROWS } from './column-trees.js';
import { fits, leastSpan } from './ends.js';
import { firstSchedule, improve } from './improve.js';
import { Incumbent } from './incumbent.js';
import { listGraph } from './integer-program/plan.js';
import { checkShape } from './integer-program/size.js';
import { deadlineOf, pace, type Steps } from './pace.js';
import { endsOf, type Problem, problemOf } from './problem.js';
import { closing, opening, QR_UNIT } from './relaxation.js';
import type { Optimum, OptimumOptions } from './result.js';

const TREES = ['grasap', 'greedy', 'fibonacci', 'asap', 'binary', 'plasma:2', 'plasma:3', 'flat'] as const;

/** Past this, a single step of the search takes so long that no time limit would hold. */
const MOST_TASKS = 1_000_000;
/** How many undecided lists may wait in memory. */
const MOST_OPEN = 50_000;

export interface OptimalQrOptions extends OptimumOptions {
  rows: number;
  cols: number;
}

/** The shortest tile QR, in flop weights, over all elimination lists with TT kernels and all their schedules. */
export async function optimalQr(options: OptimalQrOptions): Promise<Optimum> {
  const deadline = deadlineOf(options);
  checkShape(options);
  const { rows, cols } = options;
  const processors = Math.min(options.processors, countTasks(rows, cols));
  const { problem, ...source } = prepare(eliminationList('grasap', rows, cols), processors);
  const incumbent = new Incumbent({ ...source, schedule: firstSchedule(problem) }, QR_UNIT);
  await pace(new ListSearch(rows, cols, processors, incumbent).run(), incumbent, deadline, options.signal);
  return incumbent.result(options.processors);
}

function countTasks(rows: number, cols: number): number {
  let tasks = 0;
  for (let col = 0; col < Math.min(rows, cols); col++) {
    tasks += (2 * (rows - col) - 1) * (cols - col);
    if (tasks <= MOST_TASKS) continue;
    throw new TilewiseError(
      'TOO_LARGE',
      `QR on ${rows} x ${cols} tiles has over ${MOST_TASKS.toLocaleString('en')} tasks: too many to search. ` +
        'Use fewer tiles, or a list schedule and its bounds.',
    );
  }
  return tasks;
}

function prepare(
  list: EliminationList,
  processors: number,
): { list: EliminationList; graph: Graph; problem: Problem } {
  const graph = listGraph(list);
  return { list, graph, problem: problemOf(graph, taskWeights(graph, 'flops'), processors) };
}

class ListSearch {
  private readonly closing;

  constructor(
    private readonly rows: number,
    private readonly cols: number,
    private readonly processors: number,
    private readonly incumbent: Incumbent,
  ) {
    this.closing = closing(rows, cols);
    const ends = { opening: opening(rows, cols, []), closing: this.closing };
    incumbent.lowerBound = leastSpan(ends, processors, QR_UNIT, incumbent.makespan);
  }

  *run(): Steps {
    const polishing = this.polish();
    if (this.rows > MOST_ROWS) return yield* polishing;
    for (const proving = this.prove(); !proving.next().done; yield) polishing.next();
  }

  private *polish(): Steps {
    for (let effort = 1; ; effort *= 2) {
      for (const tree of TREES) yield* this.settle(eliminationList(tree, this.rows, this.cols), effort);
      yield* this.settle(this.incumbent.best.list!, 4 * effort);
    }
  }

  private *prove(): Steps {
    const { incumbent, processors } = this;
    const open: EliminationList[] = [];
    let least = Infinity;
    for (const list of this.lists([])) {
      yield;
      if (!list) continue;
      const bound = leastSpan(
        endsOf(prepare(list, processors).problem),
        processors,
        QR_UNIT,
        incumbent.makespan,
      );
      least = Math.min(least, bound);
      if (bound < incumbent.makespan && open.push(list) === MOST_OPEN) yield* this.settleAll(open.splice(0));
    }
    // A list that was passed over cannot beat the incumbent, and each of the others has its own bound.
    incumbent.lowerBound = Math.max(incumbent.lowerBound, Math.min(least, incumbent.makespan));
    yield* this.settleAll(open);
    incumbent.lowerBound = incumbent.makespan;
  }

  /** The lists that begin with `fixed` and might beat the incumbent, with a gap for each family that cannot. */
  private *lists(fixed: readonly Elimination[][]): Generator<EliminationList | undefined> {
    const { rows, cols, closing, processors, incumbent } = this;
    if (!fits({ opening: opening(rows, cols, fixed), closing }, processors, incumbent.target))
      yield undefined;
    else if (fixed.length === Math.min(rows, cols))
      yield { version: 1, rows, cols, eliminations: fixed.flat() };
    else for (const tree of columnTrees(rows, fixed.length)) yield* this.lists([...fixed, tree]);
  }

  /** Takes the lists in turn, so that a hard one cannot hide a better schedule of the next. */
  private *settleAll(lists: readonly EliminationList[]): Steps {
    for (let effort = 1; lists.length > 0; effort *= 4) {
      const undecided: EliminationList[] = [];
      for (const list of lists) if (!(yield* this.settle(list, effort))) undecided.push(list);
      lists = undecided;
    }
  }

  private settle(list: EliminationList, effort: number): Steps<boolean> {
    const { problem, ...source } = prepare(list, this.processors);
    return improve(problem, source, this.incumbent, effort);
  }
}
