import { type EliminationList, eliminationList, type Graph, GraphBuilder, qr, qrSteps } from '@tilewise/dag';
import { asapSchedule, listSchedule } from '../../schedulers.js';
import type { Schedule } from '../../schedule.js';
import type { Shape } from './size.js';

/** A solution: an elimination list, its graph, and a schedule of that graph. */
export interface Plan {
  readonly list: EliminationList;
  readonly graph: Graph;
  readonly schedule: Schedule;
}

const TREES = ['grasap', 'greedy', 'fibonacci', 'binary', 'flat'] as const;

export function listGraph(list: EliminationList): Graph {
  const builder = new GraphBuilder();
  const [A, T, U] = ['A', 'T', 'U'].map((name) => builder.grid(name, list.rows, list.cols));
  qr(builder, { A, T, U }, qrSteps(list));
  return builder.build();
}

/** The best list schedule of the usual trees. It sets the horizon, and gives the solver a place to start. */
export function knownPlan({ rows, cols, processors }: Shape): Plan {
  return TREES.map((tree): Plan => {
    const list = eliminationList(tree, rows, cols);
    const graph = listGraph(list);
    const schedule = processors === undefined ? asapSchedule(graph) : listSchedule(graph, { processors });
    return { list, graph, schedule };
  }).reduce((best, plan) => (plan.schedule.makespan < best.schedule.makespan ? plan : best));
}
