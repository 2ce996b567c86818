/** A table as a least-squares problem: a column of ones, then the powers of each predictor. */
import type { FileMatrix, Table } from '@tilewise/io';
import { allocate, TilewiseError } from '@tilewise/tiles';
import { cellError, chooseColumns, nameOf, type ModelFlags, type Numeric } from './columns.js';

export interface Design {
  a: FileMatrix;
  b: FileMatrix;
  target: string;
  /** One for each column of A. */
  names: string[];
  intercept: boolean;
  droppedRows: number;
  notices: string[];
}

const MOST_LINES_LISTED = 10;

/** The rows with a value in every one of `columns`, and the lines of the others. */
function sortRows(
  file: string,
  table: Table,
  columns: Numeric[],
  drop = false,
): { kept: number[]; lines: number[] } {
  const gappy = columns.filter(({ missing }) => missing > 0);
  const kept: number[] = [];
  const lines: number[] = [];
  for (let row = 0; row < table.rows; row++) {
    const gap = gappy.find(({ values }) => Number.isNaN(values[row]));
    if (!gap) kept.push(row);
    else if (drop) lines.push(table.line(row));
    else
      throw cellError(
        file,
        table.line(row),
        gap,
        'a value is missing. To leave out such rows, give --drop-missing.',
      );
  }
  if (kept.length > 0) return { kept, lines };
  throw new TilewiseError('FORMAT', `${file}: no row has a value in every column of the fit.`);
}

function droppedNotice(file: string, lines: number[], rows: number): string {
  const listed =
    lines.slice(0, MOST_LINES_LISTED).join(', ') + (lines.length > MOST_LINES_LISTED ? ', ...' : '');
  return `${file}: left out for a missing value: ${lines.length} of ${rows} rows (line${lines.length > 1 ? 's' : ''} ${listed}).`;
}

export function designOf(file: string, table: Table, flags: ModelFlags): Design {
  if (table.rows === 0) throw new TilewiseError('FORMAT', `${file}: there are no rows of data.`);
  const { degree = 1, intercept } = flags;
  const { target, predictors, notices } = chooseColumns(file, table, flags);
  const { kept, lines } = sortRows(file, table, [target, ...predictors], flags.dropMissing);
  if (lines.length > 0) notices.push(droppedNotice(file, lines, table.rows));
  const [rows, cols] = [kept.length, Number(intercept) + predictors.length * degree];
  if (degree > rows)
    throw new TilewiseError('OPTION', `${file}: --degree ${degree} is too high for ${rows} rows.`);

  /** Powers come from multiplication, since `**` need not be exact even where the power is a double. */
  const writePowers = (column: Numeric, highest: number, into: Float64Array): void => {
    for (let i = 0; i < rows; i++) {
      const value = column.values[kept[i]];
      for (let k = 0, power = value; k < highest; k++, power *= value) {
        into[k * rows + i] = power;
        if (Number.isFinite(power)) continue;
        const cause = k === 0 ? 'the value is infinite.' : `${value} to the power ${k + 1} overflows.`;
        throw cellError(file, table.line(kept[i]), column, cause);
      }
    }
  };
  const data = allocate(rows * cols, `${file}: a ${rows} x ${cols} design matrix`);
  const names = intercept ? ['(intercept)'] : [];
  if (intercept) data.fill(1, 0, rows);
  for (const column of predictors) {
    writePowers(column, degree, data.subarray(names.length * rows));
    for (let k = 1; k <= degree; k++) names.push(nameOf(column) + (k === 1 ? '' : `^${k}`));
  }
  const b = { rows, cols: 1, data: new Float64Array(rows), vector: true };
  writePowers(target, 1, b.data);
  const a: FileMatrix = { rows, cols, data, order: 'column' };
  return { a, b, target: nameOf(target), names, intercept, droppedRows: lines.length, notices };
}
