// Turns a task number into a kernel call. Every thread has its own.
import { Access, locate, taskLabel, type Args, type Graph } from '@tilewise/dag';
import { loadKernels, type BackendChoice } from '@tilewise/kernels';
import { tileAt, TilewiseError, View, type TileMatrix } from '@tilewise/tiles';

/** A user's kernel. It gets the task's tiles in the order reads, updates, writes. */
export type Kernel = (tiles: readonly View[], args: Args) => void;

/** A graph with the memory that it works on, as plain data. */
export interface Workload {
  graph: Graph;
  tiles: Readonly<Record<string, TileMatrix>>;
  /** The spare tiles of a renamed graph. */
  spares?: { data: Float64Array; offsets: Float64Array };
  backend: BackendChoice;
  /** Kernels whose tasks never reach an executor. */
  external?: readonly string[];
}

/** What it means when a built-in kernel stops at a pivot. */
function pivotError(kernel: string, index: number): TilewiseError {
  if (kernel !== 'potrf')
    return new TilewiseError('SINGULAR', `singular: diagonal entry ${index} is zero.`, { index });
  const message = `not positive definite: the leading minor of order ${index} is not positive.`;
  return new TilewiseError('NOT_POSITIVE_DEFINITE', message, { index });
}

export function createExecutor(
  work: Workload,
  own: Readonly<Record<string, unknown>> = {},
): (task: number) => void {
  const { graph, tiles, spares } = work;
  const { operandStart, operands, access, sources } = graph;
  const builtIn = loadKernels(work.backend);
  const firstSpare = graph.grids.reduce((count, grid) => count + grid.rows * grid.cols, 0);
  const views = new Map<number, View>();

  for (const { kernel } of graph.operations) {
    if (work.external?.includes(kernel)) continue;
    if (typeof own[kernel] !== 'function' && kernel !== 'barrier' && !builtIn.has(kernel)) {
      throw new TilewiseError(
        'OPTION',
        `The graph calls "${kernel}", which is neither built in nor among the kernels given.`,
      );
    }
  }

  function viewOf(handle: number): View {
    let view = views.get(handle);
    if (view) return view;
    const { grid, row, col } = locate(graph, handle >> 2);
    view = tileAt(tiles[grid], row, col);
    if (spares && handle >> 2 >= firstSpare) {
      view = new View(
        spares,
        spares.offsets[(handle >> 2) - firstSpare],
        view.rows,
        view.cols,
        1,
        view.colStride,
        view.plane,
      );
    }
    // A task that asks for one part of a tile gets a band that hides the other.
    if ((handle & 3) !== 3) view = handle & 1 ? view.upper() : view.lower(-1);
    views.set(handle, view);
    return view;
  }

  function execute(task: number): void {
    const { kernel, args } = graph.operations[graph.operation[task]];
    const end = operandStart[task + 1];
    const given: View[] = [];
    for (let k = operandStart[task]; k < end; k++) {
      given.push(viewOf(operands[k]));
      if (sources && sources[k] >= 0)
        builtIn.run('copy', [viewOf(4 * sources[k] + 3), viewOf(operands[k] | 3)]);
    }
    const custom = own[kernel];
    if (typeof custom === 'function') {
      const result: unknown = custom(given, args);
      if (result instanceof Promise)
        throw new Error('a kernel must finish before it returns, and cannot be async');
    } else if (kernel !== 'barrier') {
      const pivot = builtIn.run(
        kernel,
        given,
        access[end - 1] === Access.write ? { ...args, overwrite: true } : args,
      );
      if (pivot === 0) return;
      const { grid, row } = locate(graph, operands[end - 1] >> 2);
      throw pivotError(kernel, tiles[grid].rowStarts[row] + pivot);
    }
  }

  return (task) => {
    try {
      execute(task);
    } catch (cause) {
      if (cause instanceof TilewiseError) throw cause;
      const reason = cause instanceof Error ? cause.message : String(cause);
      throw new TilewiseError('WORKER_FAILED', `The task ${taskLabel(graph, task)} failed: ${reason}`, {
        cause,
      });
    }
  };
}
