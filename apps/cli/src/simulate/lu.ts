/** LU's graph, and the times of the two kernels that only it has. */
import { GraphBuilder, lu, taskWeights, type Graph, type Weights } from '@tilewise/dag';
import { lu as factor, type Report } from '@tilewise/linalg';
import type { Model } from './model.js';
import { DEFAULT_TILE, type SimulateFlags, type Tiles } from './request.js';

const MEASURED_TILES = 5;
/** The median of these is taken, since the first is slowed by compiling. */
const ROUNDS = 5;

/** At most a panel or an exchange for each tile column and step, and a TRSM or a GEMM for each tile that a step updates. */
export function luTasks({ rows, cols }: Tiles, { grid }: SimulateFlags): number {
  const s = Math.min(rows, cols);
  const updates =
    s * rows * (cols - 1) - ((rows + cols - 1) * s * (s - 1)) / 2 + ((s - 1) * s * (2 * s - 1)) / 6;
  return s * cols * Math.min(grid?.[0] ?? 1, rows) + updates;
}

function luGraph({ rows, cols }: Tiles, groups: number): Graph {
  const builder = new GraphBuilder();
  const A = builder.grid('A', rows, cols);
  const steps = Math.min(rows, cols);
  lu(builder, { A, P: builder.grid('P', steps, steps) }, { groups });
  return builder.build();
}

/** The seconds of a panel of one tile, and of an exchange, from the traces of real calls. */
async function measure({ tile = DEFAULT_TILE, backend }: SimulateFlags): Promise<Record<string, number>> {
  const n = MEASURED_TILES * tile;
  const a = { rows: n, cols: n, data: new Float64Array(n * n).map((_, k) => Math.sin(k * k)) };
  const reports: Report[] = [];
  for (let round = 0; round < ROUNDS; round++)
    await factor(a, { tile, backend, trace: true, onReport: (report) => reports.push(report) });
  const graph = luGraph({ rows: MEASURED_TILES, cols: MEASURED_TILES }, 1);
  const sum = (values: Iterable<number>): number => [...values].reduce((x, y) => x + y, 0);
  function seconds(kernel: string): number {
    const units = sum(taskWeights(graph, { getrf: 0, swap: 0, trsm: 0, gemm: 0, [kernel]: 1 }));
    const totals = reports.map(({ trace }) =>
      sum(trace!.traceEvents.map(({ cat, dur }) => (cat === kernel ? dur : 0))),
    );
    return totals.sort((x, y) => x - y)[ROUNDS >> 1] / units / 1e6;
  }
  return { getrf: seconds('getrf'), swap: seconds('swap') };
}

export async function luModel(tiles: Tiles, flags: SimulateFlags, weights: Weights): Promise<Model> {
  // Across nodes an exchange is split into a task for each row of the grid.
  const groups = flags.grid?.[0] ?? 1;
  if (flags.weights === 'measured') {
    const { getrf, swap } = await measure(flags);
    weights = { ...(weights as Record<string, number>), getrf, swap: swap / groups };
  }
  return { title: `LU on ${tiles.rows} x ${tiles.cols} tiles`, graph: luGraph(tiles, groups), weights };
}
