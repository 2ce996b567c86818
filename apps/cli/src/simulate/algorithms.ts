/** The algorithms that can be simulated. Each builds the graph that the library runs. */
import { totalmem } from 'node:os';
import type { Weights } from '@tilewise/dag';
import { TilewiseError } from '@tilewise/tiles';
import { bandModel, bandTasks } from './band.js';
import { choleskyModel, choleskyTasks } from './cholesky.js';
import { inverseModel, inverseTasks } from './inverse.js';
import { luModel, luTasks } from './lu.js';
import type { Model } from './model.js';
import { qrModel, qrTasks } from './qr.js';
import { forbid, refuse, type FlagName, type SimulateFlags, type Tiles } from './request.js';
import { strassenModel, strassenTasks } from './strassen.js';

/** Enough for a graph, its schedule and its bounds. */
const BYTES_PER_TASK = 400;
/** Beyond this, 32-bit offsets into the edges could overflow. */
const MOST_TASKS = 1e8;

interface Algorithm {
  square: boolean;
  /** The flags that it takes, of those that not every subject does. */
  flags: FlagName[];
  /** The number of tasks, known before any is made. */
  tasks(tiles: Tiles, flags: SimulateFlags): number;
  model(tiles: Tiles, flags: SimulateFlags, weights: Weights): Model | Promise<Model>;
}

const toBand = (kind: 'hermitian' | 'general'): Algorithm => ({
  square: true,
  flags: ['tree', 'kernels', 'domain'],
  tasks: (tiles) => bandTasks(kind, tiles),
  model: (tiles, flags, weights) => bandModel(kind, tiles, flags, weights),
});

export const ALGORITHMS = new Map<string, Algorithm>([
  ['cholesky', { square: true, flags: ['order', 'barriers'], tasks: choleskyTasks, model: choleskyModel }],
  [
    'inverse',
    {
      square: true,
      flags: ['placement', 'variant', 'loops', 'sums', 'pipeline'],
      tasks: inverseTasks,
      model: inverseModel,
    },
  ],
  ['lu', { square: false, flags: [], tasks: luTasks, model: luModel }],
  ['qr', { square: false, flags: ['tree', 'kernels', 'domain', 'lp'], tasks: qrTasks, model: qrModel }],
  ['eigh', toBand('hermitian')],
  ['svd', toBand('general')],
  ['strassen', { square: true, flags: ['levels', 'layout'], tasks: strassenTasks, model: strassenModel }],
]);

export function forbidOthersFlags(what: string, flags: SimulateFlags): void {
  for (const flag of [...ALGORITHMS.values()].flatMap((algorithm) => algorithm.flags)) {
    const takers = [...ALGORITHMS]
      .filter(([, algorithm]) => algorithm.flags.includes(flag))
      .map(([name]) => name);
    if (!takers.includes(what)) forbid(flags, [flag], `is only for ${takers.join(', ')}`);
  }
}

/** The tiles that were asked for, if the algorithm takes that shape and its graph fits in memory. */
export function checkedTiles(name: string, algorithm: Algorithm, flags: SimulateFlags): Tiles {
  const tiles =
    flags.tiles ?? refuse(`${name} needs --tiles, such as --tiles ${algorithm.square ? 8 : '15x6'}.`);
  const shape = `${tiles.rows} x ${tiles.cols}`;
  if (algorithm.square && tiles.rows !== tiles.cols) refuse(`${name} needs a square of tiles, not ${shape}.`);
  const memory = Math.min(totalmem(), process.constrainedMemory() || Infinity);
  const [tasks, most] = [
    algorithm.tasks(tiles, flags),
    Math.min(MOST_TASKS, Math.floor(memory / BYTES_PER_TASK)),
  ];
  if (tasks <= most) return tiles;
  const count = Number.isSafeInteger(tasks) ? tasks : tasks.toPrecision(3);
  throw new TilewiseError(
    'TOO_LARGE',
    `${name} on ${shape} tiles has up to ${count} tasks, and memory has room for ${most}. --tiles counts tiles, not rows.`,
  );
}
