import { cpus } from 'node:os';
import { ownerOf, type Graph, type ProcessGrid } from '@tilewise/dag';
import { cores, lease, run, type Cluster, type Lease, type RunResult } from '@tilewise/runtime';
import { createTiles, TilewiseError, type TileMatrix } from '@tilewise/tiles';
import { bindingWarning } from './binding.js';
import { Exchange } from './exchange.js';
import { localGraph } from './local-graph.js';
import { World } from './world.js';

export interface ConnectOptions {
  /** Rows and columns of processes. By default as square as the number of ranks allows, and no wider than tall. */
  grid?: ProcessGrid;
  /** Hears, on rank 0 and at the first connection, of a launch that wastes cores. By default `console.warn`. */
  onWarning?: (message: string) => void;
}

/** MPI starts once in a process, even if both module systems load this package. */
const WORLD = Symbol.for('@tilewise/mpi/world');

function squarest(size: number): ProcessGrid {
  let cols = Math.floor(Math.sqrt(size));
  while (size % cols !== 0) cols--;
  return [size / cols, cols];
}

/** This rank's share of its machine: the cores that it is bound to, or else an even part. */
function ownThreads(): number {
  const { OMPI_COMM_WORLD_LOCAL_SIZE, MPI_LOCALNRANKS, SLURM_NTASKS_PER_NODE } = process.env;
  const neighbours =
    Number.parseInt(OMPI_COMM_WORLD_LOCAL_SIZE ?? MPI_LOCALNRANKS ?? SLURM_NTASKS_PER_NODE ?? '') || 1;
  return Math.max(1, Math.min(cores, Math.floor((cpus().length || cores) / neighbours)));
}

function agree<T>(world: World, work: () => T): T {
  let result: T;
  try {
    result = work();
  } catch (error) {
    throw world.fail(error);
  }
  world.check();
  return result;
}

async function runShare(
  world: World,
  grid: ProcessGrid,
  graph: Graph,
  options: Parameters<Cluster['run']>[1],
): Promise<RunResult> {
  const leases: Lease[] = [];
  try {
    const tiles: Record<string, TileMatrix> = { ...options.tiles };
    const local = agree(world, () => {
      const share = localGraph(
        graph,
        grid,
        world.mpi.rank,
        tiles,
        options.weights ?? (options.kernels ? 'unit' : 'flops'),
      );
      for (const { name, rows, cols, complex, count } of share.shelves) {
        const allocate = (length: number): Float64Array =>
          leases[leases.push(lease(length, "Room for other ranks' tiles", true)) - 1].data;
        tiles[name] = createTiles({
          rows: count * rows,
          cols,
          tileRows: rows,
          tileCols: cols,
          complex,
          allocate,
        });
      }
      return share;
    });
    const exchange = new Exchange(world.mpi, local.external, tiles);
    world.busy = true;
    const result = await run(local.graph, {
      ...options,
      tiles,
      priorities: local.priorities,
      external: exchange,
    }).catch((error: unknown) => {
      exchange.drain();
      world.busy = false;
      throw world.fail(error);
    });
    world.busy = false;
    world.check();
    const sent = Float64Array.of(exchange.messages, exchange.bytes);
    world.mpi.sum(sent);
    return { ...result, traffic: { messages: sent[0], bytes: sent[1] } };
  } finally {
    for (const each of leases) each.release();
  }
}

/** Joins the ranks that `mpirun` started. Every rank calls it, and then makes the same calls in the same order. */
export function connect(options: ConnectOptions = {}): Cluster {
  const worlds = globalThis as unknown as Record<symbol, World | undefined>;
  const first = !worlds[WORLD];
  const world = (worlds[WORLD] ??= new World());
  const { rank, size } = world.mpi;
  const { grid = squarest(size), onWarning = (message) => console.warn(`tilewise: ${message}`) } = options;
  const warning = first && rank === 0 ? bindingWarning(process.env) : undefined;
  if (warning) onWarning(warning);
  if (
    grid.length !== 2 ||
    !grid.every((side) => Number.isInteger(side) && side > 0) ||
    grid[0] * grid[1] !== size
  ) {
    throw new TilewiseError(
      'OPTION',
      `The grid ${grid.join('x')} does not hold the ${size} ranks that were started.`,
    );
  }
  const sum = (data: Float64Array): void => {
    world.check();
    world.mpi.sum(data);
  };
  const threads = new Float64Array(size);
  threads[rank] = ownThreads();
  sum(threads);
  return {
    rank,
    size,
    grid,
    threads: threads.reduce((a, b) => Math.min(a, b)),
    owns: (i, j) => ownerOf(grid, i, j) === rank,
    run: (graph, how) => runShare(world, grid, graph, how),
    sum,
    agree: (work) => agree(world, work),
    fail: (error) => world.fail(error),
  };
}
