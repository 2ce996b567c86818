// The checked cells that a model uses, from one table or batch.
import type { Frame } from './frame.js';
import type { Model } from './model.js';

export interface Sample {
  frame: Frame;
  numbers: Map<string, Float64Array>;
  texts: Map<string, (string | undefined)[]>;
  /** The rows that count: they lack no value, and their weight is not 0. */
  rows: Int32Array;
  /** The rows that lack a value. */
  dropped: number[];
}

/** False if a value is missing. Most columns pass, and need no second look. */
function isWithin(values: Float64Array, limit: number): boolean {
  for (let row = 0; row < values.length; row++) if (!(Math.abs(values[row]) <= limit)) return false;
  return true;
}

/** Reads the columns `names`. */
export function sampleOf(frame: Frame, names: readonly string[], model: Model): Sample {
  const numbers: Sample['numbers'] = new Map();
  const texts: Sample['texts'] = new Map();
  const lacking = new Uint8Array(frame.rows);
  const doubtful: { name: string; values: Float64Array; degree: number; limit: number }[] = [];
  let firstGap = { row: Infinity, name: '' };
  const noteGap = (row: number, name: string): void => {
    lacking[row] = 1;
    if (row < firstGap.row) firstGap = { row, name };
  };
  for (const name of names) {
    if (model.categorical?.includes(name)) {
      const cells = frame.texts(name);
      cells.forEach((cell, row) => cell === undefined && noteGap(row, name));
      texts.set(name, cells);
    } else {
      const values = frame.numbers(name);
      numbers.set(name, values);
      const degree = name === model.target || name === model.weights ? 1 : (model.degree ?? 1);
      const limit = Number.MAX_VALUE ** (1 / degree);
      if (isWithin(values, limit)) continue;
      doubtful.push({ name, values, degree, limit });
      for (let row = 0; row < values.length; row++) if (Number.isNaN(values[row])) noteGap(row, name);
    }
  }
  if (firstGap.row < Infinity && !model.dropMissing) {
    const cause = 'a value is missing. To leave out such rows, give dropMissing.';
    throw frame.fault('FORMAT', firstGap.row, firstGap.name, cause);
  }

  const weights = model.weights === undefined ? undefined : numbers.get(model.weights);
  const kept = new Int32Array(frame.rows);
  const dropped: number[] = [];
  let count = 0;
  for (let row = 0; row < frame.rows; row++) {
    if (weights && weights[row] < 0)
      throw frame.fault('OPTION', row, model.weights!, `the weight ${weights[row]} is negative.`);
    if (lacking[row]) dropped.push(row);
    else if (!weights || weights[row] > 0) kept[count++] = row;
  }
  const rows = kept.subarray(0, count);
  for (const { name, values, degree, limit } of doubtful) {
    for (let i = 0; i < count; i++) {
      const value = values[rows[i]];
      // With a degree beyond the rows, it is the degree that is at fault.
      if (Math.abs(value) <= limit || (degree > count && Number.isFinite(value))) continue;
      const cause = Number.isFinite(value)
        ? `${value} to the power ${degree} overflows.`
        : 'the value is infinite.';
      throw frame.fault('NOT_FINITE', rows[i], name, cause);
    }
  }
  return { frame, numbers, texts, rows, dropped };
}
