import { setImmediate } from 'node:timers/promises';
import { TilewiseError } from '@tilewise/tiles';
import { formatFacts } from '../format.js';
import { interruption } from '../interrupt.js';
import { withProgress } from '../progress.js';
import { chapter2 } from './chapter-2.js';
import { chapter3 } from './chapter-3.js';
import { chapter4 } from './chapter-4.js';
import { chapter5 } from './chapter-5.js';
import { chapter6 } from './chapter-6.js';
import { compare } from './compare.js';
import published from './published.json';
import { count, describeCounts, describeOutcome, LEGEND, type Outcome } from './report.js';
import type { Table } from './table.js';

const TABLES = [...chapter2, ...chapter3, ...chapter4, ...chapter5, ...chapter6];

function select(names: string[]): Table[] {
  if (names.length === 0) return TABLES;
  return [...new Set(names)].map((name) => {
    const table = TABLES.find((candidate) => candidate.name === name);
    if (table) return table;
    const message = `There is no table ${JSON.stringify(name)}. For the names, run tilewise reproduce --list.`;
    throw new TilewiseError('OPTION', message);
  });
}

async function recompute({ compute, ...heading }: Table): Promise<Outcome> {
  const rows = await withProgress(heading.name, async (onProgress) => {
    const pause = async (done: number): Promise<void> => {
      onProgress?.({ done, total: 1 });
      await setImmediate();
      interruption.throwIfAborted();
    };
    await pause(0);
    return compute(pause, interruption);
  });
  return { ...heading, cells: compare(published.tables[heading.name], rows) };
}

export function list(names: string[], json?: boolean): void {
  const tables = select(names).map(({ name, chapter, title }) => ({ name, chapter, title }));
  const lines = formatFacts(tables.map(({ name, chapter, title }) => [name, `chapter ${chapter}  ${title}`]));
  console.log(json ? JSON.stringify({ version: 1, tables }) : lines.join('\n'));
}

/** Prints each table as it is finished, and returns the exit status. */
export async function reproduce(names: string[], json?: boolean): Promise<number> {
  const selected = select(names);
  const tables: Outcome[] = [];
  if (!json) console.log(`${LEGEND}\n`);
  for (const table of selected) {
    const outcome = await recompute(table);
    tables.push(outcome);
    if (!json) console.log(`${describeOutcome(outcome)}\n`);
  }
  const counts = count(tables);
  console.log(json ? JSON.stringify({ version: 1, tables, counts }) : describeCounts(counts));
  return counts.unexplained > 0 ? 1 : 0;
}
