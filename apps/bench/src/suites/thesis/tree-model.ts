// The trees of chapter 3 on P x q tiles, as the simulator sees them with measured kernel times.
import * as dag from '@tilewise/dag';
import { simulatedSeconds, THESIS_CORES, type KernelSeconds } from './model.js';

export const P = 40;

export interface Algorithm {
  tree: dag.TreeName;
  kernels: 'tt' | 'ts';
}

export interface Family {
  name: string;
  kernels: Algorithm['kernels'];
  /** Whether it takes a domain size. */
  sized?: boolean;
}

const UNSIZED = ['flat', 'binary', 'fibonacci', 'greedy', 'asap', 'grasap'];

export const FAMILIES: Family[] = [
  ...UNSIZED.map((name): Family => ({ name, kernels: 'tt' })),
  { name: 'plasma', kernels: 'tt', sized: true },
  { name: 'hadri-full', kernels: 'tt', sized: true },
  { name: 'flat', kernels: 'ts' },
  { name: 'plasma', kernels: 'ts', sized: true },
  { name: 'hadri-semi', kernels: 'ts', sized: true },
];

/** One member of a family on some number of cores. Times are in seconds. */
export interface Choice {
  algorithm: Algorithm;
  domain: number | null;
  /** The critical path in units of nb³/3. */
  path: number;
  sequential: number;
  /** The longer of the critical path and the work for each core. No schedule is shorter. */
  roofline: number;
  simulated: number;
}

export const stepsOf = ({ tree, kernels }: Algorithm, q: number): dag.QrStep[] =>
  dag.qrSteps(dag.eliminationList(tree, P, q), { kernels });

function graphOf(algorithm: Algorithm, q: number): dag.Graph {
  const graph = new dag.GraphBuilder();
  const [A, T, U] = ['A', 'T', 'U'].map((name) => graph.grid(name, P, q));
  dag.qr(graph, { A, T, U }, stepsOf(algorithm, q));
  return graph.build();
}

/** A schedule must be shorter by more than rounding to count as better. */
const TIE = 1 - 1e-9;

/**
 * For each set of kernel times, the family's fastest member on so many `threads` and on the thesis's cores.
 * Every domain size is tried, and of equals the smallest wins.
 */
export function bestOf(
  { name, kernels, sized }: Family,
  q: number,
  times: KernelSeconds[],
  threads: number,
): [here: Choice, many: Choice][] {
  const best = times.map((): Choice[] => []);
  for (const domain of sized ? Array.from({ length: P }, (_, k) => k + 1) : [null]) {
    const algorithm = { tree: (sized ? `${name}:${domain}` : name) as dag.TreeName, kernels };
    const graph = graphOf(algorithm, q);
    for (const [k, weights] of times.entries()) {
      const sequential = dag.taskWeights(graph, weights).reduce((sum, weight) => sum + weight, 0);
      const longest = dag.criticalPath(graph, weights);
      for (const [which, cores] of [threads, THESIS_CORES].entries()) {
        const roofline = Math.max(sequential / cores, longest);
        const toBeat = TIE * (best[k][which]?.simulated ?? Infinity);
        if (roofline >= toBeat) continue;
        const simulated = simulatedSeconds(graph, weights, cores);
        if (simulated >= toBeat) continue;
        const path = dag.criticalPath(graph, 'flops');
        best[k][which] = { algorithm, domain, path, sequential, roofline, simulated };
      }
    }
  }
  return best as [Choice, Choice][];
}
