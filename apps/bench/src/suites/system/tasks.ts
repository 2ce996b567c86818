import { GraphBuilder, type Graph } from '@tilewise/dag';
import { run } from '@tilewise/runtime';
import { fromTiles, toTiles, type TileMatrix } from '@tilewise/tiles';
import type { Flags } from '../../flags.js';
import type { Section } from '../../section.js';
import { orders, square } from './calls.js';
import { modelOf } from './model.js';
import { secondsUnder } from './profiler.js';
import { alternate, median, timing, TIMING_COLUMNS } from './rounds.js';
import { threadCounts } from './scaling.js';

const TILES_A_SIDE = 60;
const FRESH_GRAPHS = 5;

function kernelsThat(body: string): string {
  const source = `const k = (tiles) => { ${body} }; export { k as potrf, k as trsm, k as syrk, k as gemm };`;
  return `data:text/javascript,${encodeURIComponent(source)}`;
}

const EMPTY = kernelsThat('');
const COUNTING = kernelsThat('const tile = tiles.at(-1); tile.set(0, 0, tile.get(0, 0) + 1);');

const GRAPHS: Record<string, (side: number) => Graph> = {
  cholesky: (side) => modelOf('cholesky', square(side), 1).graph,
  independent(tilesASide) {
    // About as many tasks as Cholesky has.
    const side = Math.ceil(Math.sqrt(tilesASide ** 3 / 6));
    const builder = new GraphBuilder();
    const a = builder.grid('A', side, side);
    for (let j = 0; j < side; j++) {
      for (let i = 0; i < side; i++) builder.add('potrf', { updates: a.at(i, j) });
    }
    return builder.build();
  },
};

function zeroTiles({ grids: [{ rows, cols }] }: Graph): TileMatrix {
  return toTiles({ rows, cols, data: new Float64Array(rows * cols) }, { tileRows: 1 });
}

/** Empty kernels leave nothing to check, so this run has kernels that count themselves in their tiles. */
async function checkCount(graph: Graph, threads: number): Promise<void> {
  const A = zeroTiles(graph);
  await run(graph, { tiles: { A }, threads, kernels: COUNTING });
  const count = fromTiles(A).data.reduce((sum, value) => sum + value, 0);
  if (count !== graph.tasks) throw new Error(`${count} tasks ran, of ${graph.tasks}.`);
}

async function timed(action: () => unknown): Promise<{ seconds: number }> {
  const start = performance.now();
  await action();
  return { seconds: (performance.now() - start) / 1000 };
}

export async function tasks(flags: Flags): Promise<Section[]> {
  const counts = threadCounts(flags);
  const [rates, serial]: Section['rows'][] = [[], []];
  for (const side of orders(flags, [TILES_A_SIDE])) {
    for (const [kind, build] of Object.entries(GRAPHS)) {
      const graph = build(side);
      const name = `${kind}, ${graph.tasks} tasks`;
      console.error(`tasks: ${name}`);
      const options = { tiles: { A: zeroTiles(graph) }, kernels: EMPTY, weights: 'flops' as const };
      const results = await alternate(
        counts.map((threads) => () => timed(() => run(graph, { ...options, threads }))),
        flags.repetitions,
      );
      for (const [k, threads] of counts.entries()) {
        await checkCount(graph, threads);
        const time = timing(results[k]);
        rates.push({ graph: name, threads, ...time, rate: graph.tasks / time.ms / 1000 });
      }

      const fresh: Graph[] = [];
      const builds: number[] = [];
      while (fresh.length < FRESH_GRAPHS) builds.push((await timed(() => fresh.push(build(side)))).seconds);
      const ranking = await secondsUnder(['ranked'], async () => {
        for (const each of fresh) await run(each, { ...options, threads: 1 });
      });
      serial.push({
        graph: name,
        build: (1e9 * median(builds)) / graph.tasks,
        rank: (1e9 * ranking) / FRESH_GRAPHS / graph.tasks || null,
      });
    }
  }
  return [
    {
      title: 'Tasks a second with empty kernels',
      method:
        'Whole runs of a graph that is already built and ranked, with the thread counts in alternation. A further ' +
        'run, with kernels that count, checks that every task is done.',
      columns: [
        { key: 'graph', title: 'graph' },
        { key: 'threads', title: 'threads', decimals: 0 },
        ...TIMING_COLUMNS,
        { key: 'rate', title: 'million tasks/s' },
      ],
      rows: rates,
      charts: [{ kind: 'line', x: 'threads', y: 'rate', series: 'graph' }],
    },
    {
      title: 'Serial time for each task',
      method:
        `Over ${FRESH_GRAPHS} new graphs: the median time to build one, and the mean time that the runtime takes to ` +
        "rank its tasks and share them with the threads, by V8's sampling profiler.",
      columns: [
        { key: 'graph', title: 'graph' },
        { key: 'build', title: 'build ns', decimals: 0 },
        { key: 'rank', title: 'rank ns', decimals: 0 },
      ],
      rows: serial,
    },
  ];
}
