import { locate, type Graph } from '@tilewise/dag';
import { loadKernels } from '@tilewise/kernels';
import { tileAt, TilewiseError } from '@tilewise/tiles';
import type { Workload } from './executor.js';
import { lease } from './memory.js';
import type { RunSyncOptions } from './options.js';

type Binding = Omit<RunSyncOptions, 'kernels'>;

function checkTiles(graph: Graph, { tiles }: Binding, shared: boolean): void {
  for (const { name, rows, cols } of graph.grids) {
    const matrix = tiles?.[name];
    if (!matrix) throw new TilewiseError('OPTION', `No tiles were given for the grid "${name}".`);
    const [down, across] = [matrix.rowStarts.length - 1, matrix.colStarts.length - 1];
    if (down < rows || across < cols) {
      throw new TilewiseError(
        'SHAPE',
        `The grid "${name}" has ${rows} x ${cols} tiles, and its matrix ${down} x ${across}.`,
      );
    }
    if (shared && matrix.data.buffer instanceof ArrayBuffer) {
      throw new TilewiseError(
        'OPTION',
        `Threads cannot see the tiles of "${name}": they are not in shared memory.`,
      );
    }
  }
}

/** Binds a graph to its tiles, and finds room for its spare ones until `release`. */
export function bind(graph: Graph, options: Binding, shared: boolean): { work: Workload; release(): void } {
  checkTiles(graph, options, shared);
  const { backend, instructionSet } = loadKernels(options);
  const work: Workload = { graph, tiles: options.tiles, backend: { backend, instructionSet } };
  if (graph.spares.length === 0) return { work, release() {} };

  let length = 0;
  const offsets = Float64Array.from(graph.spares, (original) => {
    const { grid, row, col } = locate(graph, original);
    const { colStride, cols, plane } = tileAt(options.tiles[grid], row, col);
    const start = length;
    length += 8 * Math.ceil((colStride * cols + plane) / 8);
    return start;
  });
  const { data, release } = lease(length, `Renaming into ${graph.spares.length} spare tiles`, shared);
  return { work: { ...work, spares: { data, offsets } }, release };
}
