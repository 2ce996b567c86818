// The factor R of [A b], for rows that come in batches. Its few rows stand for all of them in any fit on A's columns.
// Unlike `incrementalLstsq` it can gain columns, as a new level needs, and it can be read, as centred powers need.
import { qr, type QrOptions } from '@tilewise/linalg';
import { columnOf, zeros, type Problem, type Term } from './design.js';

/** What the columns that add up to a term are stored under. */
function keysOf(term: Term): string[] {
  if (term.kind !== 'dummy') return [JSON.stringify(term)];
  return term.spellings.map((text) => JSON.stringify([term.column, text]));
}

export class Triangle {
  private columns = new Map<string, Float64Array>();
  private right: Float64Array = new Float64Array(0);

  /** A term that is new was 0 in all earlier rows, and so is 0 in R. */
  problem(terms: Term[]): Problem {
    const a = zeros(this.right.length, terms.length);
    terms.forEach((term, j) => {
      const into = columnOf(a, j);
      for (const key of keysOf(term)) this.columns.get(key)?.forEach((value, i) => (into[i] += value));
    });
    return { a, b: this.right };
  }

  /** `terms` has those of the earlier batches, and one spelling in each dummy. */
  async add(terms: Term[], batch: Problem, options: QrOptions): Promise<void> {
    const stack = zeros(this.right.length + batch.b.length, terms.length + 1);
    let top = 0;
    for (const { a, b } of [this.problem(terms), batch]) {
      for (let j = 0; j <= a.cols; j++) columnOf(stack, j).set(j < a.cols ? columnOf(a, j) : b, top);
      top += a.rows;
    }
    const factor = await qr(stack, options);
    const { rows, cols, data } = await factor.r();
    const column = (j: number): Float64Array => new Float64Array(rows).map((_, i) => data[i * cols + j]);
    this.columns = new Map(terms.map((term, j) => [keysOf(term)[0], column(j)]));
    this.right = column(terms.length);
  }
}
