/** The comparison of the named trees, for any graph that is built from one. */
import * as dag from '@tilewise/dag';
import { listSchedule } from '@tilewise/simulator';
import type { TreeResult } from './model.js';
import type { SimulateFlags } from './request.js';

const PLAIN = ['greedy', 'grasap', 'asap', 'fibonacci', 'binary', 'flat'] as const;
const SIZED = ['plasma', 'hadri-semi', 'hadri-full'] as const;
/** Limits on the domain sizes tried for one family: their number, and their tasks together. */
const MOST_SIZES = 64;
const SWEEP_TASKS = 2e6;

/** Every size where that is cheap, and otherwise some in geometric progression. */
function domainSizes(rows: number, tasks: number): number[] {
  const count = Math.max(4, Math.min(MOST_SIZES, Math.floor(SWEEP_TASKS / tasks)));
  if (rows <= count) return Array.from({ length: rows }, (_, k) => k + 1);
  return [...new Set(Array.from({ length: count }, (_, k) => Math.round(rows ** (k / count))))];
}

/** The first of the fastest. */
export function best(results: TreeResult[]): TreeResult {
  const time = ({ makespan, criticalPath }: TreeResult): number => makespan ?? criticalPath;
  return results.reduce((leader, result) => (time(result) < time(leader) ? result : leader));
}

/** Each graph has so many tile rows, and at most so many tasks. */
export function compareTrees(
  build: (name: dag.TreeName) => dag.Graph,
  rows: number,
  tasks: number,
  { processors, speeds, policy, seed }: SimulateFlags,
  weights: dag.Weights,
): TreeResult[] {
  const judge = (name: dag.TreeName): TreeResult => {
    const graph = build(name);
    const makespan =
      processors && listSchedule(graph, { processors, speeds, weights, policy, seed }).makespan;
    return { name, criticalPath: dag.criticalPath(graph, weights), makespan };
  };
  const sizes = domainSizes(rows, tasks);
  return [
    ...PLAIN.map(judge),
    ...SIZED.map((family) => best(sizes.map((size) => judge(`${family}:${size}`)))),
  ];
}

export function describeTree(
  tree: string,
  compared: boolean,
  { domain, kernels = 'tt' }: SimulateFlags,
): string {
  const parts = [
    `tree ${tree}${compared ? ' (the best of those compared)' : ''}`,
    domain && `over flat domains of ${domain}`,
    `${kernels.toUpperCase()} kernels`,
  ];
  return parts.filter(Boolean).join(', ');
}
