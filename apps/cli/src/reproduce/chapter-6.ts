/** Strassen-Winograd with shared buffers, on tiles of 200. */
import { criticalPath, GraphBuilder, type Graph } from '@tilewise/dag';
import { cost, rMin, strassen, type Cost } from '@tilewise/strassen';
import { range, round, rowsOf, type Table } from './table.js';

const NB = 200;

function graphOf(p: number, levels: number): Graph {
  const graph = new GraphBuilder();
  strassen(graph, graph.grid('A', p, p), graph.grid('B', p, p), graph.grid('C', p, p), {
    levels,
    layout: 'shared',
  });
  return graph.build();
}

const costOf = (p: number, levels: number): Cost =>
  cost({ rows: p, terms: p, cols: p }, { levels, layout: 'shared' });

function flopsOf({ operation, operations }: Graph): number {
  const each = operations.map(({ kernel }) => (kernel === 'gemm' ? 2 * NB ** 3 - NB ** 2 : NB ** 2));
  return operation.reduce((sum, k) => sum + each[k], 0);
}

/** The thesis cuts Gflop off after three digits. */
function gflop(flops: number): number {
  const unit = 10 ** (Math.floor(Math.log10(flops)) - 2);
  return (Math.floor(flops / unit) * unit) / 1e9;
}

const classical = (p: number): number => gflop(2 * (p * NB) ** 3 - (p * NB) ** 2);

export const chapter6: Table[] = [
  {
    name: 'strassen-rmin',
    chapter: 6,
    title: 'The level of fewest tasks, and its Gflop; from the cost model beyond p = 64',
    compute: (pause) =>
      rowsOf(
        range(2, 10).map((k) => 2 ** k),
        pause,
        (p) => {
          const flops = p <= 64 ? flopsOf(graphOf(p, rMin(p))) : costOf(p, rMin(p)).flops(NB);
          return [`p = ${p}`, [rMin(p), gflop(flops), classical(p)]];
        },
      ),
  },
  {
    name: 'strassen-128',
    chapter: 6,
    title: 'Tasks and Gflop by level, 128 x 128 tiles',
    compute: (pause) =>
      rowsOf(range(0, 7), pause, (r) => {
        const graph = graphOf(128, r);
        return [`r = ${r}`, [graph.tasks, r === 0 ? classical(128) : gflop(flopsOf(graph))]];
      }),
  },
  {
    name: 'strassen-paths',
    chapter: 6,
    title: 'Tasks and critical path by size and level',
    compute: (pause) => {
      const cases = range(2, 6).flatMap((k) => range(0, Math.min(4, k - 1)).map((r) => [2 ** k, r]));
      return rowsOf(cases, pause, ([p, r]) => {
        const graph = graphOf(p, r);
        const path = criticalPath(graph, 'unit');
        return [`p = ${p}, r = ${r}`, [graph.tasks, path, round(graph.tasks / path, 1)]];
      });
    },
  },
  {
    name: 'strassen-memory',
    chapter: 6,
    title: 'Memory at 128 x 128 tiles and 7 levels',
    compute() {
      const { A, B, C } = costOf(128, 7).workspace;
      const gigabytes = (tiles: number): number[] => [(8 * tiles * NB ** 2) / 1e9];
      return { matrices: gigabytes(3 * 128 ** 2), temporaries: gigabytes(A + B + C) };
    },
  },
];
