/** The batches of a file as the data of a regression, and the regression's rows as lines of the file. */
import type { Column, Table } from '@tilewise/io';
import type { Data, Model, RegressionOptions } from '@tilewise/regression';
import { TilewiseError } from '@tilewise/tiles';
import { cellName, chooseColumns, describe, nameOf, numbersOf, type ModelFlags } from './columns.js';

const MOST_LINES_LISTED = 10;

export class Feed {
  readonly model: Model;
  readonly notices: string[];
  /** Where each column of the model is in a batch. */
  private readonly places = new Map<string, number>();
  private readonly emptyPlaces: number[];
  private readonly droppedLines: number[] = [];
  private rowsRead = 0;

  /** The first batch settles the columns. */
  constructor(
    private readonly file: string,
    private batch: Table,
    private readonly flags: ModelFlags,
  ) {
    const { target, weights, predictors, categorical, empty, notices } = chooseColumns(file, batch, flags);
    const used = [...new Set([target, ...predictors, ...(weights ? [weights] : [])])];
    const keyOf = (column: Column): string =>
      used.some((other) => other !== column && nameOf(other) === nameOf(column))
        ? describe(column)
        : nameOf(column);
    for (const column of used) this.places.set(keyOf(column), batch.columns.indexOf(column));
    this.emptyPlaces = empty.map((column) => batch.columns.indexOf(column));
    this.notices = notices;
    const { degree, intercept, ridge, dropMissing } = flags;
    this.model = {
      target: keyOf(target),
      predictors: predictors.map(keyOf),
      categorical: categorical.map(keyOf),
      weights: weights && keyOf(weights),
      degree,
      intercept,
      ridge,
      dropMissing,
    };
  }

  readonly hooks: RegressionOptions = {
    locate: (row, name) => cellName(this.batch.line(row), this.batch.columns[this.places.get(name)!]),
    onDrop: (row) => {
      if (this.droppedLines.length < MOST_LINES_LISTED) this.droppedLines.push(this.batch.line(row));
    },
  };

  /** Moves on to this batch. */
  take(batch: Table): Data {
    this.batch = batch;
    this.rowsRead += batch.rows;
    const late = this.emptyPlaces.map((j) => batch.columns[j]).find(({ missing }) => missing < batch.rows);
    if (late) {
      const cause = 'was left out as empty, but has values further on. Name the predictors with --columns.';
      throw new TilewiseError('FORMAT', `${this.file}: ${describe(late)} ${cause}`);
    }
    return this.dataOf(batch);
  }

  dataOf({ columns }: Table): Record<string, Float64Array | (string | undefined)[]> {
    const { target, weights, categorical } = this.model;
    const advice =
      this.flags.columns === undefined
        ? ' Correct the file, or name the other columns with --columns.'
        : ' If it holds categories, name it with --categorical.';
    return Object.fromEntries(
      [...this.places].map(([name, j]) => [
        name,
        categorical!.includes(name)
          ? columns[j].texts!
          : numbersOf(this.file, columns[j], name === target || name === weights ? '' : advice),
      ]),
    );
  }

  droppedNotices(count: number): string[] {
    if (count === 0) return [];
    const lines = `line${count > 1 ? 's' : ''} ${this.droppedLines.join(', ')}${count > MOST_LINES_LISTED ? ', ...' : ''}`;
    return [`${this.file}: left out for a missing value: ${count} of ${this.rowsRead} rows (${lines}).`];
  }

  /** An error of the library, with the file's name, and with flags where it names fields of the model. */
  readonly rethrow = (error: unknown): never => {
    if (!(error instanceof TilewiseError)) throw error;
    const message = error.message
      .replace(/dropMissing\.$/, '--drop-missing.')
      .replace(/^degree /, '--degree ');
    throw new TilewiseError(error.code, `${this.file}: ${message}`);
  };
}
