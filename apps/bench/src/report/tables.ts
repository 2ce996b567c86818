import type { Column, Section } from '../section.js';

export interface Grid {
  headings: string[];
  cells: string[][];
  /** Columns of numbers align right. */
  numeric: boolean[];
}

export function format(value: Section['rows'][number][string] | undefined, { decimals }: Column): string {
  if (typeof value !== 'number') return value?.toString() ?? '';
  if (decimals !== undefined) return value.toFixed(decimals);
  // Counts and sizes keep every digit.
  return Number.isInteger(value) || Math.abs(value) >= 99.95 ? value.toFixed(0) : value.toPrecision(3);
}

export function grid({ columns, rows }: Section): Grid {
  return {
    headings: columns.map(({ title }) => title),
    cells: rows.map((row) => columns.map((column) => format(row[column.key], column))),
    numeric: columns.map(({ key }) => rows.some((row) => typeof row[key] === 'number')),
  };
}

/** The headings and then the rows, with every cell as wide as its column. */
function aligned({ headings, cells, numeric }: Grid, escape = (text: string): string => text): string[][] {
  const lines = [headings, ...cells].map((line) => line.map(escape));
  const widths = headings.map((_, k) => Math.max(3, ...lines.map((line) => line[k].length)));
  return lines.map((line) =>
    line.map((cell, k) => (numeric[k] ? cell.padStart(widths[k]) : cell.padEnd(widths[k]))),
  );
}

export function terminalTable(section: Section): string {
  const lines = aligned(grid(section)).map((line) => line.join('  ').trimEnd());
  return ['', section.title, section.method, '', ...lines].join('\n');
}

export function markdownTable(section: Section): string {
  const table = grid(section);
  const [headings, ...rows] = aligned(table, (text) => text.replaceAll('|', '\\|'));
  const rule = headings.map(({ length }, k) => (table.numeric[k] ? ':' : '-').padStart(length, '-'));
  const lines = [headings, rule, ...rows].map((line) => `| ${line.join(' | ')} |`);
  return [`## ${section.title}`, '', section.method, '', ...lines].join('\n');
}
