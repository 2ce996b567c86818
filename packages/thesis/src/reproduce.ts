import { TilewiseError } from '@tilewise/tiles';
import { chapter2 } from './chapter-2.js';
import { chapter3 } from './chapter-3.js';
import { chapter4 } from './chapter-4.js';
import { chapter5 } from './chapter-5.js';
import { chapter6 } from './chapter-6.js';
import { type Cell, compare } from './compare.js';
import published from './published.json';
import type { Pause, Table } from './table.js';

export interface Heading {
  name: string;
  chapter: number;
  title: string;
}

export interface ReproducedTable extends Heading {
  cells: Cell[];
}

export interface ReproduceOptions {
  /** Stops the work, and rejects with the signal's reason. */
  signal?: AbortSignal;
  /** Gets the share of the table that is finished, as `done` out of `total`. */
  onProgress?: (progress: { done: number; total: number }) => void;
}

const TABLES = [...chapter2, ...chapter3, ...chapter4, ...chapter5, ...chapter6];

/** Milliseconds of work between turns of the event loop. A turn costs about one. */
const SLICE = 50;

const headingOf = ({ name, chapter, title }: Table): Heading => ({ name, chapter, title });

function checkOptions(options: ReproduceOptions): void {
  const refuse = (message: string): never => {
    throw new TilewiseError('OPTION', message);
  };
  if (typeof options !== 'object' || options === null) refuse('The options must be an object.');
  const { signal, onProgress, ...others } = options;
  for (const key in others) refuse(`There is no option "${key}". The options are signal and onProgress.`);
  if (signal !== undefined && !(signal instanceof AbortSignal)) refuse('signal must be an AbortSignal.');
  if (onProgress !== undefined && typeof onProgress !== 'function') refuse('onProgress must be a function.');
}

function pauses({ signal, onProgress }: ReproduceOptions): Pause {
  let nextTurn = 0;
  return async (done) => {
    onProgress?.({ done, total: 1 });
    if (performance.now() >= nextTurn) {
      await new Promise((resolve) => setTimeout(resolve));
      nextTurn = performance.now() + SLICE;
    }
    signal?.throwIfAborted();
  };
}

/** The tables that `reproduce` knows, by chapter. */
export function listTables(): Heading[] {
  return TABLES.map(headingOf);
}

/** Computes a table, and gives each cell beside its printed value, with the reason for any difference. */
export async function reproduce(name: string, options: ReproduceOptions = {}): Promise<ReproducedTable> {
  const table = TABLES.find((candidate) => candidate.name === name);
  if (!table) {
    const received = typeof name === 'string' ? JSON.stringify(name) : `of type ${typeof name}`;
    throw new TilewiseError('OPTION', `There is no table ${received}. Give one name from listTables().`);
  }
  checkOptions(options);
  const pause = pauses(options);
  await pause(0);
  const rows = await table.compute(pause, options.signal);
  return { ...headingOf(table), cells: compare(published.tables[table.name], rows) };
}
