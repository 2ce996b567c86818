import { type Heading, listTables, reproduce as compute, type ReproducedTable } from '@tilewise/thesis';
import { TilewiseError } from '@tilewise/tiles';
import { formatFacts } from '../format.js';
import { interruption } from '../interrupt.js';
import { withProgress } from '../progress.js';
import { count, describeCounts, describeTable, LEGEND } from './report.js';

function select(names: string[]): Heading[] {
  const tables = listTables();
  if (names.length === 0) return tables;
  return [...new Set(names)].map((name) => {
    const table = tables.find((candidate) => candidate.name === name);
    if (table) return table;
    const message = `There is no table ${JSON.stringify(name)}. For the names, run tilewise reproduce --list.`;
    throw new TilewiseError('OPTION', message);
  });
}

export function list(names: string[], json?: boolean): void {
  const tables = select(names);
  const lines = formatFacts(tables.map(({ name, chapter, title }) => [name, `chapter ${chapter}  ${title}`]));
  console.log(json ? JSON.stringify({ version: 1, tables }) : lines.join('\n'));
}

/** Prints each table as it is finished, and returns the exit status. */
export async function reproduce(names: string[], json?: boolean): Promise<number> {
  const selected = select(names);
  const tables: ReproducedTable[] = [];
  if (!json) console.log(`${LEGEND}\n`);
  for (const { name } of selected) {
    const table = await withProgress(name, (onProgress) =>
      compute(name, { signal: interruption, onProgress }),
    );
    tables.push(table);
    if (!json) console.log(`${describeTable(table)}\n`);
  }
  const counts = count(tables);
  console.log(json ? JSON.stringify({ version: 1, tables, counts }) : describeCounts(counts));
  return counts.unexplained > 0 ? 1 : 0;
}
