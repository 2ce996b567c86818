import type { Cell, ReproducedTable, Status } from '@tilewise/thesis';
import { formatColumns } from '../format.js';

const SIGNS: Record<Status, string> = { same: '=', known: '*', tie: '~', unexplained: '!' };

export const LEGEND =
  'Each cell is printed, then computed: = the same, * a known difference, ~ a tie broken otherwise, ! unexplained.';

export function count(tables: ReproducedTable[]): Record<Status, number> {
  const counts = { same: 0, known: 0, tie: 0, unexplained: 0 };
  for (const { cells } of tables) for (const { status } of cells) counts[status]++;
  return counts;
}

export function describeCounts({ same, known, tie, unexplained }: Record<Status, number>): string {
  return `${same} the same, ${known} known, ${tie} by ties, ${unexplained} unexplained.`;
}

const distinct = (texts: string[]): string[] => [...new Set(texts)];

/** A heading and a line for each row, with the signs one above another. */
function formatColumn(heading: string, cells: (Cell | undefined)[]): string[] {
  const side = (key: 'printed' | 'computed'): string[] =>
    cells.map((cell) => (cell ? String(cell[key] ?? '-') : ''));
  const [left, right] = [side('printed'), side('computed')];
  const width = Math.max(...left.map((text) => text.length));
  const lines = cells.map(
    (cell, i) => `${left[i].padStart(width)} ${cell ? SIGNS[cell.status] : ' '} ${right[i]}`,
  );
  return [heading, ...lines];
}

export function describeTable({ name, chapter, title, cells }: ReproducedTable): string {
  const rows = distinct(cells.map(({ row }) => row));
  const columns = distinct(cells.map(({ column }) => column)).map((heading) =>
    formatColumn(
      heading,
      rows.map((label) => cells.find(({ row, column }) => row === label && column === heading)),
    ),
  );
  const grid = ['', ...rows].map((label, i) => [label, ...columns.map((column) => ` ${column[i]}`)]);
  const lines = formatColumns(grid, Infinity);
  const notes = distinct(cells.flatMap(({ why }) => why ?? [])).map((reason) => {
    const marked = cells.filter(({ why }) => why === reason);
    const places = marked.map(({ row, column }) => (columns.length > 1 ? `${row}, ${column}` : row));
    return `  ${SIGNS[marked[0].status]} ${places.join('; ')}: ${reason}`;
  });
  return [`${name} (chapter ${chapter}): ${title}`, ...lines, ...notes].join('\n');
}
