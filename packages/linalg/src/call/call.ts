// The state of one library call: its plan, the memory that it borrowed, and what it will report.
import { GraphBuilder, type Graph, type TileGrid, type Weights } from '@tilewise/dag';
import { loadKernels, type Kernels } from '@tilewise/kernels';
import {
  lease,
  type Cluster,
  type Lease,
  type Progress,
  type RunOptions,
  type RunResult,
  type Trace,
} from '@tilewise/runtime';
import { createTiles, TilewiseError, type TileMatrix, type TileOptions } from '@tilewise/tiles';
import { warnOfIgnored, type Honoured } from '../ignored.js';
import { checkOptions, type Options, type Report } from '../options.js';
import type { Plan } from '../plan/plan.js';
import { speedsOf } from '../plan/profile.js';
import { builtInSpeeds, type Speeds } from '../plan/speeds.js';
import { Recent } from '../recent.js';

/** An operation is written once, as a generator. It yields each graph to a driver that blocks or awaits. */
export type Steps<T> = Generator<{ graph: Graph; options: Omit<RunOptions, 'kernels'> }, T, RunResult>;

/** In a call this short, waiting for a thread to wake and to answer is much of the time. */
const BRIEF_SECONDS = 0.015;

const graphs = new Recent<Graph>(32);
const MOST_KEPT_TASKS = 10_000;

interface GraphOptions {
  /** Says everything that the graph depends on beside the shapes of its grids, so that it can be reused. */
  key?: string;
  /** Rewrites the graph before it runs. */
  pass?: (graph: Graph) => Graph;
  weights?: Weights;
  /** Tiles for the grids that the algorithm makes for itself. */
  temporaries?: Record<string, TileMatrix>;
}

export class Call {
  readonly kernels: Kernels;
  readonly cluster?: Cluster;
  readonly speeds: Speeds;
  plan: Plan = { method: '', threads: 0, tile: 1, tileRows: 1, flops: 0 };
  /** Whether the work in hand is on a matrix that came up on the way. */
  isAside = false;
  private readonly started = performance.now();
  private readonly leases = new Map<TileMatrix, Lease>();
  /** Holding a factor's tiles here also keeps them from being collected while threads read them. */
  private readonly borrowed = new Map<TileMatrix, TileMatrix>();
  private readonly warnings: string[] = [];
  private readonly notes: string[] = [];
  private readonly events: Trace['traceEvents'] = [];
  private tasks = 0;
  private flops = 0;
  private threadsUsed = 1;
  private traffic?: Report['traffic'];

  constructor(
    readonly options: Options,
    readonly blocking: boolean,
  ) {
    checkOptions(options);
    options.signal?.throwIfAborted();
    this.kernels = loadKernels({ backend: options.backend });
    this.cluster = options.cluster;
    if (this.cluster && blocking)
      throw new TilewiseError(
        'OPTION',
        'A cluster needs the calls that return promises, not their Sync twins.',
      );
    // Ranks must arrive at one plan, whatever their processors and profiles.
    this.speeds = this.cluster
      ? builtInSpeeds('avx512')
      : speedsOf(this.kernels.instructionSet, (message) => this.warn(message));
  }

  /** Makes `plan` the one that later tiles and graphs follow. */
  follow(plan: Plan): Plan {
    this.flops = plan.flops;
    const { cluster, options } = this;
    return (this.plan = cluster
      ? { ...plan, threads: options.threads ?? cluster.threads, seconds: undefined }
      : plan);
  }

  /** Counts work beside the plan's own. */
  count(flops: number): void {
    this.flops += flops;
  }

  /** Runs steps that make their own plan, and then returns to the plan of the call. */
  *aside<T>(steps: () => Steps<T>): Steps<T> {
    const { plan, flops, isAside } = this;
    this.isAside = true;
    const result = yield* steps();
    Object.assign(this, { plan, flops, isAside });
    return result;
  }

  /** Does local work, and fails on every rank if it fails on one. */
  agree<T>(work: () => T): T {
    return this.cluster ? this.cluster.agree(work) : work();
  }

  /** Warns of any other option that would change the answer. */
  honour(...names: Honoured): void {
    warnOfIgnored(this.options, names, (message) => this.warn(message));
  }

  /** Tells the caller how a call that succeeded went. */
  conclude(): void {
    this.options.onReport?.(this.report());
  }

  explain(note: string): void {
    this.notes.push(note);
  }

  warn(message: string): void {
    if (this.warnings.includes(message)) return;
    this.warnings.push(message);
    if (this.options.onWarning) this.options.onWarning(message);
    else if (!this.options.onReport) console.warn(`tilewise: ${message}`);
  }

  /** Tiles with arbitrary contents, which last until the call ends. */
  tiles(shape: TileOptions): TileMatrix {
    let memory!: Lease;
    const what = `A tiled ${shape.rows} x ${shape.cols} matrix`;
    const tiles = createTiles({
      ...shape,
      keep: (i, j) => (shape.keep?.(i, j) ?? true) && (this.cluster?.owns(i, j) ?? true),
      allocate: (length) => (memory = lease(length, what, this.plan.threads > 0)).data,
    });
    this.leases.set(tiles, memory);
    return tiles;
  }

  /** Lets tiles outlive the call, for as long as anything refers to them. */
  keep(tiles: TileMatrix): void {
    this.leases.get(tiles)?.releaseWith(tiles);
    this.borrowed.set(tiles, tiles);
  }

  /** Gives tiles back before the call ends. */
  discard(tiles: TileMatrix): void {
    this.leases.get(tiles)?.release();
    this.leases.delete(tiles);
  }

  discardAll(): void {
    for (const tiles of this.leases.keys()) this.discard(tiles);
  }

  copy(tiles: TileMatrix): TileMatrix {
    const memory = lease(
      tiles.data.length,
      `A copy of a ${tiles.rows} x ${tiles.cols} factor`,
      this.plan.threads > 0,
    );
    memory.data.set(tiles.data);
    const twin = { ...tiles, data: memory.data };
    this.leases.set(twin, memory);
    return twin;
  }

  /** Tiles that an earlier call kept, for reading. They are copied if threads could not see them. */
  borrow(tiles: TileMatrix): TileMatrix {
    let seen = this.borrowed.get(tiles) ?? tiles;
    if (this.plan.threads > 0 && seen.data.buffer instanceof ArrayBuffer) seen = this.copy(tiles);
    this.borrowed.set(tiles, seen);
    return seen;
  }

  /** Runs what `list` adds to a graph that has a grid for each matrix. */
  *run<Name extends string>(
    tiles: Record<Name, TileMatrix>,
    list: (graph: GraphBuilder, grids: Record<Name, TileGrid>) => void,
    { key, pass, weights, temporaries }: GraphOptions = {},
  ): Steps<void> {
    const shapes = Object.entries<TileMatrix>(tiles).map(
      ([name, { rowStarts, colStarts }]) => [name, rowStarts.length - 1, colStarts.length - 1] as const,
    );
    const build = (): Graph => {
      const builder = new GraphBuilder();
      list(
        builder,
        Object.fromEntries(shapes.map((shape) => [shape[0], builder.grid(...shape)])) as Record<
          Name,
          TileGrid
        >,
      );
      return pass ? pass(builder.build()) : builder.build();
    };
    const graph =
      key && !pass
        ? graphs.get(`${key} ${shapes.join()}`, build, ({ tasks }) => tasks <= MOST_KEPT_TASKS)
        : build();

    const { signal, trace, onProgress, backend } = this.options;
    const before = this.tasks;
    const progress =
      onProgress &&
      (({ done, total }: Progress) => onProgress({ done: before + done, total: before + total }));
    const start = Math.round(1000 * (performance.now() - this.started));
    const { threads, seconds = Infinity } = this.plan;
    const assist = seconds < BRIEF_SECONDS;
    const result = yield {
      graph,
      options: {
        tiles: { ...tiles, ...temporaries },
        threads,
        assist,
        backend,
        weights,
        signal,
        trace,
        onProgress: progress,
      },
    };

    this.tasks += graph.tasks;
    if (result.traffic) {
      const { messages = 0, bytes = 0 } = this.traffic ?? {};
      this.traffic = { messages: messages + result.traffic.messages, bytes: bytes + result.traffic.bytes };
    }
    this.threadsUsed = Math.max(this.threadsUsed, result.threads);
    for (const event of result.trace?.traceEvents ?? [])
      this.events.push({ ...event, ts: event.ts + start, pid: this.cluster?.rank ?? 0 });
    if (result.fallback)
      this.warn(`threads could not start, so the calling thread did the work: ${result.fallback}`);
  }

  private report(): Report {
    const { backend, instructionSet } = this.kernels;
    const { method, threads, tile, tileRows, tree, strassen, seconds, explain } = this.plan;
    const where = threads === 0 ? 'the calling thread' : `${threads} ${threads === 1 ? 'thread' : 'threads'}`;
    const forecast =
      seconds === undefined ? [] : [`Predicted: ${seconds.toPrecision(2)} s on ${where}, start-up aside.`];
    return {
      method,
      backend,
      instructionSet,
      threads: this.threadsUsed,
      tile,
      tileRows,
      ...(tree && { tree }),
      ...(method === 'strassen' && { strassen }),
      ...(this.traffic && { traffic: this.traffic }),
      tasks: this.tasks,
      flops: this.flops,
      seconds: (performance.now() - this.started) / 1000,
      warnings: this.warnings,
      explanation: [...this.notes, ...(explain?.() ?? []), ...forecast],
      ...(this.options.trace && { trace: { traceEvents: this.events } }),
    };
  }

  close(): void {
    this.discardAll();
    this.borrowed.clear();
  }
}
