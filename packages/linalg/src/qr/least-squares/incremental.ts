// Least squares on rows that come in batches.
import { TilewiseError } from '@tilewise/tiles';
import { perform, performSync, type Operation } from '../../call/perform.js';
import { finished } from '../../call/steps.js';
import { toMatrix, toRightHandSide } from '../../input/forms.js';
import { Operand } from '../../input/operand.js';
import type { Answer, Columns, MatrixInput, Untyped } from '../../input/types.js';
import { copy } from '../../layout/whole.js';
import { checkOptions, NO_OPTIONS, type LeastSquaresOptions as Options } from '../../options.js';
import type { LeastSquares } from './lstsq.js';
import { ownMatrix, Rows, stack, type Operands } from './rows.js';

function toOperands(left: unknown, right: unknown): Operands {
  const a = toMatrix('A', left);
  return [a, toRightHandSide(right, a.rows)];
}

const ADD: Operation<Rows, Operands, Options, void> = {
  honours: ['weights'],
  steps: (work, reporter, options, rows, operands) => rows.add(work, reporter, options, operands),
};

const SOLVE: Operation<Rows, void, Options, LeastSquares<Untyped>> = {
  honours: ['rankTolerance', 'standardErrors', 'covariance', 'ridge'],
  steps: (work, reporter, options, rows) => rows.solve(work, reporter, options),
};

/** A copy of a batch that must wait for its turn, since the caller may refill its arrays. */
const SNAPSHOT: Operation<Operands, void, Options, Operands> = {
  honours: ['weights'],
  steps(work, _, options, operands) {
    const { rows, cols, vector } = stack(work, options, operands, 0, false);
    const part = (name: string, from: number, count: number): Operand =>
      Operand.of(
        name,
        copy(
          work,
          ownMatrix(rows.rows - 1, count, rows.plane !== 0),
          rows.block(0, from, rows.rows - 1, count),
        ),
      );
    const b = part('B', cols, rows.cols - cols);
    b.vector = vector;
    return finished<Operands>([part('A', 0, cols), b]);
  },
};

/** A least-squares problem that grows by batches of rows. `B` is the type of their right-hand sides. */
export class IncrementalLstsq<B extends Columns = Float64Array> {
  readonly #rows = new Rows();
  readonly #forAdd: Options;
  readonly #forSolve: Options;
  /** Calls take their turns in the order that they were made. */
  #waiting = 0;
  #last: Promise<unknown> = Promise.resolve();

  constructor(options: Options = NO_OPTIONS) {
    checkOptions(options);
    if (options.weights) throw new TilewiseError('OPTION', 'weights belong to a batch: give them to add.');
    const { ridge, rankTolerance, standardErrors, covariance, refine, ...shared } = options;
    this.#forAdd = shared;
    this.#forSolve = { ...shared, ridge, rankTolerance, standardErrors, covariance, refine };
  }

  /** How many rows have been added, less those of weight 0. */
  get rows(): number {
    return this.#rows.observations;
  }

  /** Reads the batch before it returns. One that is refused leaves the fit as it was. */
  async add(a: MatrixInput, b: B, options: Options = NO_OPTIONS): Promise<void> {
    checkOptions(options);
    const [how, given] = [{ ...this.#forAdd, ...options }, toOperands(a, b)];
    if (this.#waiting === 0) return this.#inTurn(() => perform(ADD, how, this.#rows, given));
    const batch = performSync(SNAPSHOT, { weights: how.weights, backend: how.backend }, given, undefined);
    return this.#inTurn(() => perform(ADD, { ...how, weights: undefined }, this.#rows, batch));
  }

  addSync(a: MatrixInput, b: B, options: Options = NO_OPTIONS): void {
    this.#checkIdle(options);
    performSync(ADD, { ...this.#forAdd, ...options }, this.#rows, toOperands(a, b));
  }

  /** What `lstsq` gives for all the rows so far, unrefined. More may be added afterwards. */
  async solve(options: Options = NO_OPTIONS): Promise<LeastSquares<Answer<B>>> {
    checkOptions(options);
    return this.#inTurn(() => perform(SOLVE, { ...this.#forSolve, ...options }, this.#rows, undefined));
  }

  solveSync(options: Options = NO_OPTIONS): LeastSquares<Answer<B>> {
    this.#checkIdle(options);
    return performSync(SOLVE, { ...this.#forSolve, ...options }, this.#rows, undefined);
  }

  #checkIdle(options: Options): void {
    checkOptions(options);
    if (this.#waiting > 0)
      throw new TilewiseError('OPTION', 'Await the earlier add or solve before a Sync call.');
  }

  #inTurn<T>(call: () => Promise<T>): Promise<T> {
    const result = (this.#waiting++ === 0 ? call() : this.#last.then(call)).finally(() => this.#waiting--);
    this.#last = result.catch(() => undefined);
    return result;
  }
}

/** Least squares for more rows than memory holds. The options are the defaults of `add` and `solve`. */
export function incrementalLstsq<B extends Columns = Float64Array>(
  options: Options = NO_OPTIONS,
): IncrementalLstsq<B> {
  return new IncrementalLstsq(options);
}
