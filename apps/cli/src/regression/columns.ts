/** Which columns of a table take part in a fit. */
import type { Column, Table } from '@tilewise/io';
import { TilewiseError } from '@tilewise/tiles';

export interface ModelFlags {
  target: string;
  /** Names or positions, between commas. */
  columns?: string;
  /** Likewise. */
  categorical?: string;
  weights?: string;
  ridge?: number;
  degree?: number;
  intercept: boolean;
  dropMissing?: boolean;
}

export interface Choice {
  target: Column;
  weights?: Column;
  /** In the order of the coefficients, with the categorical ones. */
  predictors: Column[];
  categorical: Column[];
  /** Those that were left out for having no values. */
  empty: Column[];
  notices: string[];
}

const MOST_QUOTED = 60;

const quote = (text: string): string =>
  JSON.stringify(text.length > MOST_QUOTED ? `${text.slice(0, MOST_QUOTED)}...` : text);

export function nameOf({ name, position }: Column): string {
  return name === String(position) ? `column ${position}` : name;
}

export function describe({ name, position }: Column): string {
  return name === String(position) ? `column ${position}` : `column ${position} (${quote(name)})`;
}

export function cellName(line: number, column: Column): string {
  return `line ${line}, ${describe(column)}`;
}

const isNamed = (table: Table, name: string): boolean =>
  table.columns.some((column) => column.name.toLowerCase() === name.trim().toLowerCase());

/** A name wins over a position. */
function find(table: Table, name: string): Column {
  const placed = table.columns.find(({ position }) => String(position) === name.trim());
  return placed && !isNamed(table, name) ? placed : table.column(name);
}

/** Splits at commas, except those inside the name of a column. */
function findAll(table: Table, list: string): Column[] {
  const pieces = list.split(',');
  const columns: Column[] = [];
  while (pieces.length > 0) {
    let count = pieces.length;
    while (count > 1 && !isNamed(table, pieces.slice(0, count).join(','))) count--;
    columns.push(find(table, pieces.splice(0, count).join(',')));
  }
  return columns;
}

export function numbersOf(file: string, column: Column, advice = ''): Float64Array {
  const { values, imag, firstText, textCells } = column;
  if (firstText) {
    const more = textCells > 1 ? ` The column has ${textCells} such cells.` : '';
    const cause = `${quote(firstText.text)} is not a number.${more}${advice}`;
    throw new TilewiseError('FORMAT', `${file}: ${cellName(firstText.line, column)}: ${cause}`);
  }
  if (values && !imag) return values;
  const cause = imag ? 'is complex. Fit complex data as two matrices, A and B' : 'holds row labels, not data';
  throw new TilewiseError('OPTION', `${file}: ${describe(column)} ${cause}.`);
}

function reasonToLeaveOut({ kind, missing }: Column, rows: number): string | undefined {
  if (kind === 'number') return missing === rows ? 'empty' : undefined;
  return kind === 'text' ? 'text' : 'row labels';
}

function checkList(file: string, flag: string, columns: Column[], target: Column): Column[] {
  const repeated = columns.find((column, k) => column === target || columns.indexOf(column) < k);
  if (!repeated) return columns;
  const cause = repeated === target ? 'is the target, so it cannot be' : 'is twice';
  throw new TilewiseError('OPTION', `${file}: ${describe(repeated)} ${cause} in ${flag}.`);
}

export function chooseColumns(file: string, table: Table, flags: ModelFlags): Choice {
  if (table.rows === 0) throw new TilewiseError('FORMAT', `${file}: there are no rows of data.`);
  const target = find(table, flags.target);
  numbersOf(file, target);
  const weights = flags.weights === undefined ? undefined : find(table, flags.weights);
  const categorical = (flags.categorical?.split(',') ?? []).map((name) => find(table, name));
  checkList(file, '--categorical', categorical, target);
  const roles = { target, weights, categorical };
  if (flags.columns !== undefined) {
    const listed = checkList(file, '--columns', findAll(table, flags.columns), target);
    return { ...roles, predictors: [...new Set([...listed, ...categorical])], empty: [], notices: [] };
  }
  const predictors: Column[] = [];
  const leftOut = new Map<string, Column[]>();
  for (const column of table.columns.filter((each) => each !== target && each !== weights)) {
    const reason = categorical.includes(column) ? undefined : reasonToLeaveOut(column, table.rows);
    if (reason) leftOut.set(reason, [...(leftOut.get(reason) ?? []), column]);
    else predictors.push(column);
  }
  const notices = [...leftOut].map(([reason, columns]) => {
    const advice = reason === 'text' ? ' To fit a column of categories, name it with --categorical.' : '';
    return `${file}: left out as ${reason}: ${columns.map(describe).join(', ')}.${advice}`;
  });
  if (predictors.length > 0) return { ...roles, predictors, empty: leftOut.get('empty') ?? [], notices };
  throw new TilewiseError('FORMAT', [`${file}: no column but the target is numeric.`, ...notices].join('\n'));
}
