// A graph with the memory that it works on.
import { locate, type Graph } from '@tilewise/dag';
import { loadKernels, type BackendChoice } from '@tilewise/kernels';
import { hasTile, tileAt, TilewiseError, View, type TileMatrix } from '@tilewise/tiles';
import { lease } from './memory.js';
import type { AnyTiles, RunSyncOptions, TileViews } from './options.js';

/** A graph's tiles, by id. */
export interface TileLookup {
  tileCount: number;
  /** Gives nothing for a tile that is not stored. */
  view(tile: number): View | undefined;
  /** The row of its matrix at which the tile starts. */
  firstRow(tile: number): number;
}

export interface Workload extends TileLookup {
  graph: Graph;
  backend: BackendChoice;
  /** Kernels whose tasks never reach an executor. */
  external?: readonly string[];
}

type Binding = Omit<RunSyncOptions<AnyTiles>, 'kernels'>;

function checkTiles(graph: Graph, { tiles }: Binding, shared: boolean): void {
  for (const { name, rows, cols } of graph.grids) {
    const matrix = tiles?.[name];
    if (!matrix) throw new TilewiseError('OPTION', `No tiles were given for the grid "${name}".`);
    const down = matrix.rowStarts.length - 1;
    const across = matrix.colStarts.length - 1;
    if (down < rows || across < cols) {
      throw new TilewiseError(
        'SHAPE',
        `The grid "${name}" has ${rows} x ${cols} tiles, and its matrix ${down} x ${across}.`,
      );
    }
    if (shared && 'data' in matrix && matrix.data.buffer instanceof ArrayBuffer) {
      throw new TilewiseError(
        'OPTION',
        `Threads cannot see the tiles of "${name}": they are not in shared memory.`,
      );
    }
  }
}

function viewOf(matrix: TileMatrix | TileViews, i: number, j: number): View | undefined {
  if ('views' in matrix) return matrix.views[i + j * (matrix.rowStarts.length - 1)];
  return hasTile(matrix, i, j) ? tileAt(matrix, i, j) : undefined;
}

export function missingTile(graph: Graph, tile: number): TilewiseError {
  const { row, col } = locate(graph, tile);
  return new TilewiseError('SHAPE', `The matrix stores no tile (${row}, ${col}).`);
}

/** Adds the spare tiles of a renamed graph to `views`, and returns the way to give their memory back. */
function addSpares(graph: Graph, views: (View | undefined)[], shared: boolean): () => void {
  const store = { data: new Float64Array(0) as Float64Array };
  let length = 0;
  for (const original of graph.spares) {
    const like = views[original];
    if (!like) throw missingTile(graph, original);
    const size = like.colStride * like.cols;
    views.push(new View(store, length, like.rows, like.cols, 1, like.colStride, like.plane && size));
    length += 8 * Math.ceil((like.plane ? 2 * size : size) / 8);
  }
  const { data, release } = lease(length, `Renaming into ${graph.spares.length} spare tiles`, shared);
  store.data = data;
  return release;
}

/** Binds a graph to its tiles, and finds room for its spare ones until `release`. */
export function bind(graph: Graph, options: Binding, shared: boolean): { work: Workload; release?(): void } {
  checkTiles(graph, options, shared);
  const { backend, instructionSet } = loadKernels(options);
  const views: (View | undefined)[] = [];
  const firstRows: number[] = [];
  for (const { name, rows, cols } of graph.grids) {
    const matrix = options.tiles[name];
    for (let j = 0; j < cols; j++) {
      for (let i = 0; i < rows; i++) {
        views.push(viewOf(matrix, i, j));
        firstRows.push(matrix.rowStarts[i]);
      }
    }
  }
  for (let k = 0; k < graph.spares.length; k++) firstRows.push(firstRows[graph.spares[k]]);
  const work: Workload = {
    graph,
    backend: { backend, instructionSet },
    tileCount: firstRows.length,
    view: (tile) => views[tile],
    firstRow: (tile) => firstRows[tile],
  };
  return { work, release: graph.spares.length > 0 ? addSpares(graph, views, shared) : undefined };
}
