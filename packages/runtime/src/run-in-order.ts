// The other way to carry out a list of tasks: each runs as it is listed, on the calling thread, and no graph is built.
import { TileGrid, tileOf, type Args, type Task, type TaskSink } from '@tilewise/dag';
import type { Kernels } from '@tilewise/kernels';
import { TilewiseError, type View } from '@tilewise/tiles';
import { partView } from './executor.js';
import { pivotError, taskError } from './failure.js';
import type { TileViews } from './options.js';

const OVERWRITE = { overwrite: true };
const withOverwrite = new WeakMap<Args, Args>();

/** Copying the arguments would take longer than a tiny kernel does. */
function overwriting(args: Args | undefined): Args {
  if (args === undefined) return OVERWRITE;
  let known = withOverwrite.get(args);
  if (!known) withOverwrite.set(args, (known = { ...args, ...OVERWRITE }));
  return known;
}

class InOrder implements TaskSink {
  tasks = 0;
  /** The grid of the operand that was looked up last. */
  private grid = 0;
  private tile = 0;

  constructor(
    private readonly kernels: Kernels,
    private readonly matrices: readonly TileViews[],
  ) {}

  announce(): void {}

  barrier(): number {
    return this.tasks++;
  }

  add(kernel: string, { reads, updates, writes, args }: Task = {}): number {
    const given: View[] = [];
    if (reads !== undefined) this.collect(reads, given);
    if (updates !== undefined) this.collect(updates, given);
    if (writes !== undefined) this.collect(writes, given);
    let pivot: number;
    try {
      pivot = this.kernels.run(kernel, given, writes === undefined ? args : overwriting(args));
    } catch (cause) {
      throw taskError(kernel, cause);
    }
    if (pivot === 0) return this.tasks++;
    const { rowStarts } = this.matrices[this.grid];
    throw pivotError(kernel, rowStarts[this.tile % (rowStarts.length - 1)] + pivot);
  }

  private collect(handles: number | readonly number[], given: View[]): void {
    if (typeof handles === 'number') given.push(this.viewOf(handles));
    else for (let k = 0; k < handles.length; k++) given.push(this.viewOf(handles[k]));
  }

  private viewOf(handle: number): View {
    const { matrices } = this;
    let tile = tileOf(handle);
    let grid = 0;
    while (tile >= matrices[grid].views.length) tile -= matrices[grid++].views.length;
    this.grid = grid;
    this.tile = tile;
    const view = matrices[grid].views[tile];
    if (!view) throw new TilewiseError('SHAPE', 'A task names a tile that its matrix does not store.');
    return partView(view, handle);
  }
}

/** Runs the built-in kernels that `list` names, on a grid for each matrix. Returns the number of tasks. */
export function runInOrder(
  kernels: Kernels,
  names: readonly string[],
  matrices: readonly TileViews[],
  list: (tasks: TaskSink, grids: TileGrid[]) => void,
): number {
  const grids: TileGrid[] = [];
  for (let k = 0, first = 0; k < matrices.length; first += matrices[k++].views.length) {
    const { rowStarts, colStarts } = matrices[k];
    grids.push(new TileGrid(names[k], rowStarts.length - 1, colStarts.length - 1, first));
  }
  const sink = new InOrder(kernels, matrices);
  list(sink, grids);
  return sink.tasks;
}
