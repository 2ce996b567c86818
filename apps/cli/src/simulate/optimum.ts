import type { Optimum as Found } from '@tilewise/simulator/optimum';
import type { Model } from './model.js';
import { anyTree, type SimulateFlags } from './request.js';

const SECONDS = 60;

export interface Optimum extends Found {
  /** What was searched: every schedule of one graph, or of every tree's. */
  scope: 'graph' | 'all-trees';
  solver: 'search' | 'highs';
}

export async function findOptimum(
  what: string,
  { graph, weights }: Model,
  flags: SimulateFlags,
): Promise<Optimum> {
  const { optimalQr, optimalSchedule, solveIntegerProgram } = await import('@tilewise/simulator/optimum');
  const { tiles, solver = 'search', timeLimit = SECONDS } = flags;
  // One processor for each task is as good as unlimited.
  const processors = flags.processors ?? Math.max(1, graph.tasks);
  if (what !== 'qr' || !tiles || !anyTree(flags)) {
    return { ...(await optimalSchedule(graph, { processors, weights, timeLimit })), scope: 'graph', solver };
  }
  const found = await (solver === 'highs'
    ? solveIntegerProgram({ ...tiles, processors: flags.processors, timeLimit })
    : optimalQr({ ...tiles, processors, timeLimit }));
  return { ...found, scope: 'all-trees', solver };
}
