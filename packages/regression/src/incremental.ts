// The fit of a table that comes in batches, in memory that does not grow with its rows.
import { incrementalLstsq, type IncrementalLstsq } from '@tilewise/linalg';
import { TilewiseError } from '@tilewise/tiles';
import { Calls } from './calls.js';
import { Design, type Term } from './design.js';
import { Frame, type Data } from './frame.js';
import { checkModel, type Model, type RegressionOptions } from './model.js';
import { requireRows, resultOf, type Regression } from './result.js';
import type { Sample } from './sample.js';
import { solve, type Solution } from './solve.js';
import { Triangle } from './triangle.js';
import { Variation } from './variation.js';

/** The design matrix is made in pieces of about this many entries (2 MB), however long a batch is. */
const PIECE = 2 ** 18;

/** A piece has at least this many rows for each column, or folding it would mostly refactor the triangle. */
const LEAST_ASPECT = 4;

export class IncrementalRegression {
  readonly #model: Model;
  readonly #options: RegressionOptions;
  readonly #calls: Calls;
  readonly #variation: Variation;
  readonly #folded: IncrementalLstsq | Triangle;
  #design: Design | undefined = undefined;
  #rows = 0;
  #droppedRows = 0;
  #busy = false;
  /** Set while only a part of a batch has been folded. */
  #partial = false;

  constructor(model: Model, options: RegressionOptions) {
    checkModel(model);
    if (options.refine || options.check)
      throw new TilewiseError('OPTION', 'refine and check need the whole table, and batches are not kept.');
    this.#model = { ...model };
    this.#options = options;
    this.#calls = new Calls(options);
    this.#variation = new Variation(this.#model);
    const isPlain = !model.categorical?.length && (model.degree ?? 1) === 1 && !model.ridge;
    this.#folded = isPlain ? incrementalLstsq() : new Triangle();
  }

  /** Await it before the next call, and before changing the data. A batch with a bad cell leaves the fit as it was. */
  add(data: Data): Promise<void> {
    return this.#alone(async () => {
      const frame = new Frame(data, this.#options.locate);
      if (frame.rows === 0) return;
      const design = this.#design ?? new Design(this.#model, frame);
      const sample = design.admit(frame);
      this.#design = design;
      this.#partial = true;
      await this.#fold(design, sample);
      this.#variation.add(sample);
      this.#rows += sample.rows.length;
      this.#droppedRows += sample.dropped.length;
      this.#partial = false;
      sample.dropped.forEach((row) => this.#options.onDrop?.(row));
    });
  }

  /** What `regress` gives for all the rows so far, unrefined. More may be added afterwards. */
  fit(): Promise<Regression> {
    return this.#alone(async () => {
      const tally = { rows: this.#rows, droppedRows: this.#droppedRows, total: this.#variation.norm };
      requireRows(tally, this.#model.weights !== undefined);
      const design = this.#design!;
      const terms = design.terms();
      return resultOf(design, terms, await this.#solve(design, terms), tally, this.#calls);
    });
  }

  async #fold(design: Design, sample: Sample): Promise<void> {
    const [folded, terms] = [this.#folded, design.allTerms()];
    const options = { ...this.#calls.main, trace: false, onProgress: undefined };
    const step = Math.max(Math.ceil(PIECE / terms.length), LEAST_ASPECT * terms.length);
    for (let from = 0; from < sample.rows.length; from += step) {
      const piece = design.problem(sample, sample.rows.subarray(from, from + step), terms);
      await (folded instanceof Triangle
        ? folded.add(terms, piece, options)
        : folded.add(piece.a, piece.b, options));
    }
  }

  async #solve(design: Design, terms: Term[]): Promise<Solution> {
    const [folded, observations] = [this.#folded, this.#rows];
    if (folded instanceof Triangle) {
      // The tolerance that lstsq would take for all the rows.
      const rankTolerance = Math.max(observations, terms.length) * Number.EPSILON;
      return solve(design, terms, folded.problem(terms), { observations, rankTolerance }, this.#calls);
    }
    const fit = await folded.solve({ ...this.#calls.main, standardErrors: true });
    return { ...fit, coefficients: fit.x.slice() };
  }

  async #alone<T>(call: () => Promise<T>): Promise<T> {
    if (this.#busy) throw new TilewiseError('OPTION', 'Await the earlier add or fit first.');
    if (this.#partial)
      throw new TilewiseError('OPTION', 'An earlier batch failed part of the way through. Start a new fit.');
    this.#busy = true;
    try {
      return await call();
    } finally {
      this.#busy = false;
    }
  }
}

/** A regression on more rows than memory holds. The first batch fixes the predictors and the centres of powers. */
export function incrementalRegression(model: Model, options: RegressionOptions = {}): IncrementalRegression {
  return new IncrementalRegression(model, options);
}
