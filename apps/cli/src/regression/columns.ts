/** Which columns of a table take part in a fit. */
import type { Column, Table } from '@tilewise/io';
import { TilewiseError } from '@tilewise/tiles';

export interface ModelFlags {
  target: string;
  /** Names or positions, between commas. */
  columns?: string;
  degree?: number;
  intercept: boolean;
  dropMissing?: boolean;
}

export type Numeric = Column & { values: Float64Array };

const MOST_QUOTED = 60;

const quote = (text: string): string =>
  JSON.stringify(text.length > MOST_QUOTED ? `${text.slice(0, MOST_QUOTED)}...` : text);

export function nameOf({ name, position }: Column): string {
  return name === String(position) ? `column ${position}` : name;
}

function describe({ name, position }: Column): string {
  return name === String(position) ? `column ${position}` : `column ${position} (${quote(name)})`;
}

export function cellError(file: string, line: number, column: Column, cause: string): TilewiseError {
  return new TilewiseError('FORMAT', `${file}: line ${line}, ${describe(column)}: ${cause}`);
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

function requireNumeric(file: string, column: Column, advice = ''): Numeric {
  const { values, imag, firstText, textCells } = column;
  if (firstText) {
    const more = textCells > 1 ? ` The column has ${textCells} such cells.` : '';
    throw cellError(
      file,
      firstText.line,
      column,
      `${quote(firstText.text)} is not a number.${more}${advice}`,
    );
  }
  if (values && !imag) return { ...column, values };
  const cause = imag ? 'is complex. Fit complex data as two matrices, A and B' : 'holds row labels, not data';
  throw new TilewiseError('OPTION', `${file}: ${describe(column)} ${cause}.`);
}

function reasonToLeaveOut({ kind, missing }: Column, rows: number): string | undefined {
  if (kind === 'number') return missing === rows ? 'empty' : undefined;
  return kind === 'text' ? 'text' : 'row labels';
}

export function chooseColumns(
  file: string,
  table: Table,
  flags: ModelFlags,
): { target: Numeric; predictors: Numeric[]; notices: string[] } {
  const chosen = find(table, flags.target);
  const target = requireNumeric(file, chosen);
  if (flags.columns !== undefined) {
    const columns = findAll(table, flags.columns);
    const repeated = columns.find((column, k) => column === chosen || columns.indexOf(column) < k);
    if (repeated) {
      const cause = repeated === chosen ? 'is the target, so it cannot be' : 'is twice';
      throw new TilewiseError('OPTION', `${file}: ${describe(repeated)} ${cause} in --columns.`);
    }
    return { target, predictors: columns.map((column) => requireNumeric(file, column)), notices: [] };
  }
  const predictors: Numeric[] = [];
  const leftOut = new Map<string, string[]>();
  for (const column of table.columns.filter((each) => each !== chosen)) {
    const reason = reasonToLeaveOut(column, table.rows);
    if (reason) leftOut.set(reason, [...(leftOut.get(reason) ?? []), describe(column)]);
    else
      predictors.push(
        requireNumeric(file, column, ' Correct the file, or name the other columns with --columns.'),
      );
  }
  const notices = [...leftOut].map(
    ([reason, names]) => `${file}: left out as ${reason}: ${names.join(', ')}.`,
  );
  if (predictors.length > 0) return { target, predictors, notices };
  throw new TilewiseError('FORMAT', [`${file}: no column but the target is numeric.`, ...notices].join('\n'));
}
