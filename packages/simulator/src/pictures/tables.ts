import type { TimeTable } from '@tilewise/dag';
import { meaningOf, section } from './page.js';
import { TREE, treeMeaning } from './terms.js';
import { escapeHtml, formatNumber } from './text.js';

export interface Alternative {
  readonly name: string;
  readonly criticalPath: number;
  readonly makespan?: number;
}

const MAX_ROWS = 200;
const MAX_COLS = 60;

const cell = (value: number): string => escapeHtml(formatNumber(value));

export function eliminationSection(table: TimeTable): string {
  const cols = Math.min(table[0]?.length ?? 0, table.length - 1);
  if (cols < 1) return '';
  const shown = table.slice(0, MAX_ROWS).map((row) => row.slice(0, Math.min(cols, MAX_COLS)));
  const last = shown.flat().reduce<number>((most, time) => Math.max(most, time ?? 0), 0) || 1;
  const entry = (time: number | null): string =>
    time === null
      ? '<td></td>'
      : `<td style="background:hsl(210 70% ${Math.round(97 - (32 * time) / last)}%)">${cell(time)}</td>`;
  const head = shown[0].map((_, col) => `<th>${col}</th>`).join('');
  const body = shown.map((row, i) => `<tr><th>${i}</th>${row.map(entry).join('')}</tr>`).join('');
  const cut = table.length > MAX_ROWS || cols > MAX_COLS;
  return section(
    'Elimination table',
    'QR zeroes each tile below the diagonal. This is when, on unlimited processors and with a unit of time of ' +
      'nb³/3 arithmetic operations, for tiles of nb x nb. Rows and columns count from 0, as in the names of tasks.' +
      (cut ? ` Only the first ${shown.length} rows and ${shown[0].length} columns are shown.` : ''),
    `<div class="wide"><table class="times"><tr><th></th>${head}</tr>${body}</table></div>`,
  );
}

export function comparisonSection(trees: readonly Alternative[]): string {
  if (trees.length === 0) return '';
  const columns = [
    {
      title: 'critical path',
      meaning: 'The time on unlimited processors.',
      values: trees.map((tree) => tree.criticalPath),
    },
    {
      title: 'makespan',
      meaning: 'The time on the processors given.',
      values: trees.map((tree) => tree.makespan),
    },
  ]
    .map((column) => ({ ...column, known: column.values.filter((value) => value !== undefined) }))
    .filter(({ known }) => known.length > 0);
  const longest = Math.max(...columns.flatMap(({ known }) => known)) || 1;
  const body = trees.map(({ name }, k) => {
    const cells = columns.map(({ values, known }) => {
      const value = values[k];
      if (value === undefined) return '<td></td>';
      const bar = `<i style="width:${((80 * value) / longest).toFixed(2)}%"></i>`;
      return `<td${value === Math.min(...known) ? ' class="best"' : ''}>${bar}${cell(value)}</td>`;
    });
    return `<tr><th>${escapeHtml(name)}${meaningOf(treeMeaning(name))}</th>${cells.join('')}</tr>`;
  });
  const head = columns.map(({ title, meaning }) => `<th>${title}${meaningOf(meaning)}</th>`).join('');
  return section(
    'Trees side by side',
    `${TREE} Shorter is better. The shortest in each column is in bold.`,
    `<table class="trees"><tr><th>tree</th>${head}</tr>${body.join('')}</table>`,
  );
}
