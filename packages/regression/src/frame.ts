// A table in either of its forms, read column by column.
import { TilewiseError, type ErrorCode } from '@tilewise/tiles';
import type { RegressionOptions } from './model.js';

/** An object of columns, or an array of records. A cell that is null, undefined or NaN is missing. */
export type Data = Readonly<Record<string, ArrayLike<unknown>>> | readonly object[];

const isMissing = (cell: unknown): boolean => cell === undefined || cell === null || Number.isNaN(cell);
const isObject = (value: unknown): boolean => typeof value === 'object' && value !== null;

export class Frame {
  readonly rows: number;
  readonly names: string[];

  constructor(
    private readonly data: Data,
    private readonly locate: RegressionOptions['locate'] = (row, name) => `Row ${row + 1}, column "${name}"`,
  ) {
    if (Array.isArray(data)) {
      const names = new Set<string>();
      for (const record of data) {
        if (!isObject(record)) throw new TilewiseError('SHAPE', 'An array of data must hold records.');
        for (const name of Object.keys(record)) names.add(name);
      }
      [this.rows, this.names] = [data.length, [...names]];
      return;
    }
    if (!isObject(data))
      throw new TilewiseError('SHAPE', 'The data must be an object of columns or an array of records.');
    this.names = Object.keys(data);
    const lengths = Object.values(data).map((column) =>
      isObject(column) ? (column as ArrayLike<unknown>).length : undefined,
    );
    this.rows = lengths[0] ?? 0;
    const odd = lengths.findIndex((length) => length !== this.rows);
    if (odd < 0) return;
    const cause =
      lengths[odd] === undefined
        ? 'is not an array'
        : `has ${lengths[odd]} rows, but "${this.names[0]}" has ${this.rows}`;
    throw new TilewiseError('SHAPE', `The column "${this.names[odd]}" ${cause}.`);
  }

  fault(code: ErrorCode, row: number, name: string, cause: string): TilewiseError {
    return new TilewiseError(code, `${this.locate!(row, name)}: ${cause}`, { row: row + 1 });
  }

  /** NaN where a cell is missing. */
  numbers(name: string): Float64Array {
    const cells = this.cells(name);
    if (cells instanceof Float64Array) return cells;
    const numbers = new Float64Array(this.rows);
    for (let row = 0; row < this.rows; row++) {
      const cell = cells[row];
      if (isMissing(cell)) numbers[row] = NaN;
      else if (typeof cell === 'number' || typeof cell === 'boolean' || typeof cell === 'bigint')
        numbers[row] = Number(cell);
      else {
        const cause = `"${String(cell)}" is not a number. If the column holds categories, name it in categorical.`;
        throw this.fault('FORMAT', row, name, cause);
      }
    }
    return numbers;
  }

  /** Undefined where a cell is missing. */
  texts(name: string): (string | undefined)[] {
    return Array.from(this.cells(name), (cell, row) => {
      if (isObject(cell))
        throw this.fault('FORMAT', row, name, 'a level must be text, a number or a boolean.');
      return isMissing(cell) ? undefined : String(cell);
    });
  }

  private cells(name: string): ArrayLike<unknown> {
    const { data } = this;
    // Records may leave out a missing value, and so all those of a batch may.
    if (Array.isArray(data)) return data.map((record) => record[name]);
    this.require(name);
    return (data as Record<string, ArrayLike<unknown>>)[name];
  }

  require(name: string): void {
    if (this.names.includes(name)) return;
    const known = this.names.map((each) => `"${each}"`).join(', ');
    throw new TilewiseError('OPTION', `There is no column "${name}". The columns are ${known}.`);
  }
}
