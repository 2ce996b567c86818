import { type Graph, taskWeights, type Weights } from '@tilewise/dag';
import { TilewiseError } from '../error.js';
import { kernelColours } from './colours.js';
import { criticalTasks, distinct, labeller } from './tasks.js';
import { formatNumber } from './text.js';

export interface DotOptions {
  /** They decide the critical path. `'flops'` by default. */
  readonly weights?: Weights;
  /** A name for each task. */
  readonly labels?: readonly string[];
}

const MAX_DOT_TASKS = 500_000;
const MAX_DOT_EDGES = 3_000_000;
const MAX_SVG_TASKS = 1000;
const MAX_LAYOUT_SIZE = 8000;

/** Graphviz reads backslash escapes and HTML entities inside a quoted label. */
function quote(text: string): string {
  return `"${text.replace(/["\\]/g, '\\$&').replace(/&/g, '&amp;').replace(/\n/g, '\\n')}"`;
}

/** The graph in Graphviz's language: tasks coloured by kernel, with one critical path in bold. */
export function toDot(graph: Graph, { weights = 'flops', labels }: DotOptions = {}): string {
  const { tasks, successors, successorStart } = graph;
  if (tasks > MAX_DOT_TASKS || successors.length > MAX_DOT_EDGES) {
    throw new TilewiseError(
      'TOO_LARGE',
      `${size(graph)} are too many to write as DOT: the limits are ${MAX_DOT_TASKS} and ${MAX_DOT_EDGES}.`,
    );
  }
  const label = labeller(graph, labels);
  const weight = taskWeights(graph, weights);
  const { kernels, index } = distinct(graph.operations.map(({ kernel }) => kernel));
  const colours = kernelColours(kernels);
  const critical = new Map(criticalTasks(graph, weight).map((task, k, path) => [task, path[k + 1]]));
  const lines = [
    'digraph tasks {',
    '  graph [ranksep=0.35, nodesep=0.2];',
    '  node [shape=box, style="filled,rounded", color="#777777", fontname=Helvetica, fontsize=11, height=0.3];',
    '  edge [color="#999999", arrowsize=0.6];',
  ];
  for (let task = 0; task < tasks; task++) {
    const colour = colours[index[graph.operation[task]]];
    const bold = critical.has(task) ? ', color=black, penwidth=2.5' : '';
    const tooltip = `weight ${formatNumber(weight[task])}`;
    lines.push(
      `  ${task} [label=${quote(label(task))}, tooltip="${tooltip}", fillcolor="${colour}"${bold}];`,
    );
    for (const next of successors.subarray(successorStart[task], successorStart[task + 1])) {
      lines.push(`  ${task} -> ${next}${critical.get(task) === next ? ' [color=black, penwidth=2.5]' : ''};`);
    }
  }
  return `${lines.join('\n')}\n}\n`;
}

/** The same graph, laid out by Graphviz. A layout cannot be interrupted, so a large one is refused. */
export async function toSvg(graph: Graph, options?: DotOptions): Promise<string> {
  if (graph.tasks > MAX_SVG_TASKS || layoutSize(graph) > MAX_LAYOUT_SIZE) {
    throw new TilewiseError(
      'TOO_LARGE',
      `${size(graph)} are too many to lay out as SVG. Draw a smaller graph, or write DOT instead.`,
    );
  }
  const dot = toDot(graph, options);
  const { instance } = await import('@viz-js/viz');
  // Caps on the passes that place nodes and remove crossings, and straight edges where routing would be slow.
  const quick = { nslimit: 1, mclimit: 0.2, splines: 'line' };
  const graphAttributes = layoutSize(graph) > MAX_LAYOUT_SIZE / 8 ? quick : {};
  return (await instance()).renderString(dot, { format: 'svg', graphAttributes });
}

function size(graph: Graph): string {
  return `${graph.tasks} tasks and ${graph.successors.length} dependencies`;
}

/** Graphviz adds a node wherever an edge crosses a level, so its work goes by the edges' total length. */
function layoutSize({ tasks, successors, successorStart }: Graph): number {
  const level = new Int32Array(tasks);
  let total = 0;
  for (let task = 0; task < tasks; task++) {
    for (const next of successors.subarray(successorStart[task], successorStart[task + 1])) {
      level[next] = Math.max(level[next], level[task] + 1);
      total -= level[task];
    }
  }
  return successors.reduce((sum, next) => sum + level[next], total);
}
