/** Strassen-Winograd with shared buffers, on tiles of 200. */
import { criticalPath, GraphBuilder } from '@tilewise/dag';
import { cost, rMin } from '@tilewise/strassen';
import { listProduct, tally, type Tally } from './strassen-tally.js';
import { range, round, rowsOf, type Table } from './table.js';

const NB = 200;
/** Larger products have tens of millions of tasks and more, so their counts come from the cost model. */
const MOST_LISTED = 128;

type Counts = Pick<Tally, 'tasks' | 'products'>;

function counts(p: number, levels: number): Counts {
  return p <= MOST_LISTED
    ? tally(p, levels)
    : cost({ rows: p, terms: p, cols: p }, { levels, layout: 'shared' });
}

/** As the thesis counts them for Strassen-Winograd: adding a product to its target is free. */
const flopsOf = ({ tasks, products }: Counts): number =>
  products * (2 * NB ** 3 - NB ** 2) + (tasks - products) * NB ** 2;

/** For the classical product, the thesis counts those additions too. */
function classicalFlops(p: number): number {
  const accumulations = p <= MOST_LISTED ? tally(p, 0).accumulations : counts(p, 0).products - p ** 2;
  return flopsOf(counts(p, 0)) + accumulations * NB ** 2;
}

function levelOfFewestTasks(p: number): number {
  const tasks = range(0, Math.log2(p)).map((levels) => counts(p, levels).tasks);
  return tasks.indexOf(Math.min(...tasks));
}

/** The thesis cuts Gflop off after three digits. */
function gflop(flops: number): number {
  const unit = 10 ** (Math.floor(Math.log10(flops)) - 2);
  return (Math.floor(flops / unit) * unit) / 1e9;
}

export const chapter6: Table[] = [
  {
    name: 'strassen-rmin',
    chapter: 6,
    title: `The level r_min, its Gflop, and the level that has the fewest tasks; from the cost model beyond p = ${MOST_LISTED}`,
    async compute(pause) {
      // Nearly all of the time goes to the largest lists, so the pauses go between those.
      const deepest = Math.log2(MOST_LISTED);
      for (const levels of range(0, deepest)) {
        tally(MOST_LISTED, levels);
        await pause((levels + 1) / (deepest + 1));
      }
      const rows = range(2, 10).map((k) => {
        const p = 2 ** k;
        const gflops = [flopsOf(counts(p, rMin(p))), classicalFlops(p)].map(gflop);
        return [`p = ${p}`, [rMin(p), ...gflops, levelOfFewestTasks(p)]];
      });
      return Object.fromEntries(rows);
    },
  },
  {
    name: 'strassen-128',
    chapter: 6,
    title: 'Tasks and Gflop by level, 128 x 128 tiles',
    compute: (pause) =>
      rowsOf(range(0, 7), pause, (r) => {
        const listed = tally(128, r);
        return [`r = ${r}`, [listed.tasks, gflop(r === 0 ? classicalFlops(128) : flopsOf(listed))]];
      }),
  },
  {
    name: 'strassen-paths',
    chapter: 6,
    title: 'Tasks and critical path by size and level',
    compute: (pause) => {
      const cases = range(2, 6).flatMap((k) => range(0, Math.min(4, k - 1)).map((r) => [2 ** k, r]));
      return rowsOf(cases, pause, ([p, r]) => {
        const graph = listProduct(new GraphBuilder(), p, r).build();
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
      const { matrixTiles, bufferTiles } = tally(128, 7);
      const gigabytes = (tiles: number): number[] => [(8 * tiles * NB ** 2) / 1e9];
      return { matrices: gigabytes(matrixTiles), temporaries: gigabytes(bufferTiles) };
    },
  },
];
