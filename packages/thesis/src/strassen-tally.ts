/** Counts what Strassen-Winograd lists, task by task. Millions of tasks then need no memory and no edges. */
import { GraphBuilder, type Task, type TileGrid, tileOf } from '@tilewise/dag';
import { strassen } from '@tilewise/strassen';

export interface Tally {
  tasks: number;
  products: number;
  /** The products that add to their target. */
  accumulations: number;
  /** The tiles that some task uses: of A, B and C, and of the buffers. */
  matrixTiles: number;
  bufferTiles: number;
}

class Counter extends GraphBuilder {
  tasks = 0;
  products = 0;
  accumulations = 0;
  /** 1 for each tile that a task has used, in the order of the grids. */
  used = new Uint8Array(0);

  /** Every grid comes before the first task. */
  override grid(name: string, rows: number, cols: number): TileGrid {
    this.used = new Uint8Array(this.used.length + rows * cols);
    return super.grid(name, rows, cols);
  }

  override add(kernel: string, { reads, updates, writes }: Task = {}): number {
    if (kernel === 'gemm') {
      this.products++;
      if (updates !== undefined) this.accumulations++;
    }
    this.use(reads);
    this.use(updates);
    this.use(writes);
    return this.tasks++;
  }

  private use(handles: Task['reads']): void {
    if (typeof handles === 'number') this.used[tileOf(handles)] = 1;
    else if (handles) for (const handle of handles) this.used[tileOf(handle)] = 1;
  }
}

/** Lists the product of two matrices of p x p tiles, with shared buffers. */
export function listProduct<Builder extends GraphBuilder>(
  graph: Builder,
  p: number,
  levels: number,
): Builder {
  const [a, b, c] = ['A', 'B', 'C'].map((name) => graph.grid(name, p, p));
  strassen(graph, a, b, c, { levels, layout: 'shared' });
  return graph;
}

function count(p: number, levels: number): Tally {
  const { tasks, products, accumulations, used } = listProduct(new Counter(), p, levels);
  const [matrixTiles, bufferTiles] = [used.subarray(0, 3 * p * p), used.subarray(3 * p * p)].map((marks) =>
    marks.reduce((sum, mark) => sum + mark, 0),
  );
  return { tasks, products, accumulations, matrixTiles, bufferTiles };
}

/** Three tables ask for the same long lists. */
const tallies: Record<string, Tally> = {};

export function tally(p: number, levels: number): Tally {
  return (tallies[`${p} ${levels}`] ??= count(p, levels));
}
