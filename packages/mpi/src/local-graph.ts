// One rank's share of a graph: its own tasks, with a task for each message that it sends or receives.
// Other ranks' tiles pass through slots, which are reused after their last use. The builder's hazards then
// order everything, and since all ranks follow one program order, none can wait for another in a circle.
import {
  Access,
  distribute,
  type Graph,
  GraphBuilder,
  locate,
  type Message,
  ownerOf,
  type Part,
  partOf,
  priorities,
  type ProcessGrid,
  tileOf,
  type Weights,
  withTile,
} from '@tilewise/dag';
import type { TileMatrix } from '@tilewise/tiles';

/** The MPI standard promises the tags 0 to 32767: no library's MPI_TAG_UB is lower. */
const TAGS = 32768;

/** The kernel in which a rank waits for the others to reach a barrier. */
export const SYNCHRONIZE = 'synchronize';

export interface Transfer {
  direction: 'send' | 'receive';
  peer: number;
  tag: number;
  /** The local task that last used this direction, peer and tag. It must start first. */
  after?: number;
  /** What is sent of a tile, and the tile that holds it on this rank. */
  part: Part;
  place: { grid: string; row: number; col: number };
}

/** Slots for tiles of one shape. */
export interface Shelf {
  name: string;
  rows: number;
  cols: number;
  complex: boolean;
  count: number;
}

export interface LocalGraph {
  graph: Graph;
  priorities: Float64Array;
  /** What MPI is to do, by local task, in program order. */
  external: Map<number, Transfer | typeof SYNCHRONIZE>;
  shelves: Shelf[];
}

/** A stay of another rank's tile here, from one step to another. */
interface Visit {
  shelf: Shelf;
  first: number;
  last: number;
  slot: number;
}

interface Step {
  /** The task, or for a message the task that it comes before. */
  task: number;
  handles: number[];
  visits: (Visit | undefined)[];
  message?: Message & { tag: number };
}

function listSteps(
  graph: Graph,
  grid: ProcessGrid,
  rank: number,
  tiles: Readonly<Record<string, TileMatrix>>,
): { steps: Step[]; visits: Visit[] } {
  const { ranks, messages } = distribute(graph, grid);
  const [steps, visits] = [[] as Step[], [] as Visit[]];
  const [current, shelves, tags] = [
    new Map<number, Visit>(),
    new Map<string, Shelf>(),
    new Map<string, number>(),
  ];

  function visit(handle: number, fresh: boolean): Visit | undefined {
    const { grid: name, row, col } = locate(graph, tileOf(handle));
    if (ownerOf(grid, row, col) === rank) return undefined;
    if (fresh) {
      const { rowStarts, colStarts, complex } = tiles[name];
      const [rows, cols] = [rowStarts[row + 1] - rowStarts[row], colStarts[col + 1] - colStarts[col]];
      const key = `remote ${rows}x${cols}${complex ? 'c' : ''}`;
      if (!shelves.has(key)) shelves.set(key, { name: key, rows, cols, complex, count: 0 });
      visits.push({ shelf: shelves.get(key)!, first: steps.length, last: steps.length, slot: -1 });
      current.set(tileOf(handle), visits[visits.length - 1]);
    }
    return Object.assign(current.get(tileOf(handle))!, { last: steps.length });
  }

  for (let task = 0, next = 0; task <= graph.tasks; task++) {
    for (; messages[next]?.before === task; next++) {
      const { handle, from, to, fresh } = messages[next];
      if (from !== rank && to !== rank) continue;
      // Transfers start in any order, so those between two ranks take the tags in turn.
      const tag = tags.get(`${from} ${to}`) ?? 0;
      tags.set(`${from} ${to}`, (tag + 1) % TAGS);
      steps.push({
        task,
        handles: [handle],
        visits: [visit(handle, fresh && to === rank)],
        message: { ...messages[next], tag },
      });
    }
    if (ranks[task] !== rank && ranks[task] !== -1) continue;
    const handles = Array.from(
      graph.operands.subarray(graph.operandStart[task], graph.operandStart[task + 1]),
    );
    steps.push({ task, handles, visits: handles.map((handle) => visit(handle, false)) });
  }
  return { steps, visits };
}

/** Half as many slots again as program order needs, so that the next panel can arrive while this one is in use. */
function assignSlots(shelf: Shelf, visits: Visit[]): void {
  const leaving = visits.toSorted((a, b) => a.last - b.last);
  let [gone, peak] = [0, 0];
  visits.forEach(({ first }, k) => {
    while (leaving[gone].last < first) gone++;
    peak = Math.max(peak, k + 1 - gone);
  });
  shelf.count = Math.min(visits.length, Math.ceil(1.5 * peak) + 1);
  // Once all are in use, each visit takes the slot that has been free the longest.
  visits.forEach((each, k) => (each.slot = k < shelf.count ? k : leaving[k - shelf.count].slot));
}

export function localGraph(
  graph: Graph,
  grid: ProcessGrid,
  rank: number,
  tiles: Readonly<Record<string, TileMatrix>>,
  weights: Weights,
): LocalGraph {
  const { steps, visits } = listSteps(graph, grid, rank, tiles);
  const shelves = [...new Set(visits.map(({ shelf }) => shelf))];
  const builder = new GraphBuilder();
  for (const { name, rows, cols } of graph.grids) builder.grid(name, rows, cols);
  const firsts = new Map<Shelf, number>();
  for (const shelf of shelves) {
    assignSlots(
      shelf,
      visits.filter((each) => each.shelf === shelf),
    );
    firsts.set(shelf, builder.grid(shelf.name, shelf.count, 1).first);
  }

  const external: LocalGraph['external'] = new Map();
  const lastWithTag = new Map<string, number>();
  const paths = priorities(graph, weights);
  const urgency: number[] = [];
  for (const { task, handles, visits: stays, message } of steps) {
    const rankedLikeTask = (added: number): number => {
      urgency[added] = paths[task] ?? 0;
      return added;
    };
    const local = handles.map((handle, k) =>
      stays[k] ? withTile(handle, firsts.get(stays[k].shelf)! + stays[k].slot) : handle,
    );
    if (message) {
      const sends = message.from === rank;
      const direction = sends ? 'send' : 'receive';
      const place = stays[0]
        ? { grid: stays[0].shelf.name, row: stays[0].slot, col: 0 }
        : locate(graph, tileOf(handles[0]));
      const { tag } = message;
      const peer = sends ? message.to : message.from;
      const added = rankedLikeTask(builder.add(direction, sends ? { reads: local } : { writes: local }));
      const channel = `${direction} ${peer} ${tag}`;
      external.set(added, {
        direction,
        peer,
        tag,
        after: lastWithTag.get(channel),
        part: partOf(handles[0]),
        place,
      });
      lastWithTag.set(channel, added);
      continue;
    }
    const { kernel, args } = graph.operations[graph.operation[task]];
    if (kernel === 'barrier') {
      // This rank ends its earlier tasks, waits until all the others have, and only then goes on.
      rankedLikeTask(builder.barrier());
      external.set(rankedLikeTask(builder.add(SYNCHRONIZE, {})), SYNCHRONIZE);
      rankedLikeTask(builder.barrier());
      continue;
    }
    const by = (access: number): number[] =>
      local.filter((_, k) => graph.access[graph.operandStart[task] + k] === access);
    rankedLikeTask(
      builder.add(kernel, {
        reads: by(Access.read),
        updates: by(Access.update),
        writes: by(Access.write),
        args,
      }),
    );
  }
  return { graph: builder.build(), priorities: Float64Array.from(urgency), external, shelves };
}
