// A model as the columns of a matrix: ones, then the powers or the dummies of each predictor.
import { allocate, TilewiseError } from '@tilewise/tiles';
import { exactSum } from './double-double.js';
import type { Frame } from './frame.js';
import { sortLevels } from './levels.js';
import type { Model } from './model.js';
import { centringOf, PLAIN, uncentre, type Centring } from './powers.js';
import { sampleOf, type Sample } from './sample.js';

/** One column of the matrix. */
export type Term =
  | { kind: 'intercept' }
  | { kind: 'power'; column: string; power: number }
  | { kind: 'dummy'; column: string; spellings: string[] };

export interface ByColumns {
  rows: number;
  cols: number;
  data: Float64Array;
  order: 'column';
}

/** Minimise ‖b − A·x‖. The rows are already multiplied by the roots of their weights. */
export interface Problem {
  a: ByColumns;
  b: Float64Array;
}

/** Each level is a dense column. More than this mostly means a column of identifiers, whose fit would take hours. */
const MOST_LEVELS = 5000;

/** Powers of doubles are dependent to working precision long before this one. */
const HIGHEST_DEGREE = 1000;

export function zeros(rows: number, cols: number): ByColumns {
  return { rows, cols, data: allocate(rows * cols, `A ${rows} x ${cols} design matrix`), order: 'column' };
}

export function columnOf({ rows, data }: ByColumns, j: number): Float64Array {
  return data.subarray(j * rows, (j + 1) * rows);
}

export function nameOf(term: Term): string {
  if (term.kind === 'intercept') return '(intercept)';
  if (term.kind === 'dummy') return `${term.column}=${term.spellings[0]}`;
  return term.power === 1 ? term.column : `${term.column}^${term.power}`;
}

export class Design {
  readonly intercept: boolean;
  readonly degree: number;
  readonly predictors: readonly string[];
  private readonly centrings = new Map<string, Centring>();
  /** The texts seen so far in each categorical column. */
  private readonly seen = new Map<string, Set<string>>();

  /** `centred` says whether powers are taken of centred values. */
  constructor(
    readonly model: Model,
    frame: Frame,
    readonly centred = (model.degree ?? 1) > 1,
  ) {
    const { target, weights, categorical = [] } = model;
    const listed = model.predictors ?? frame.names.filter((name) => name !== target && name !== weights);
    this.predictors = [...new Set([...listed, ...categorical])];
    this.intercept = model.intercept ?? true;
    this.degree = model.degree ?? 1;
    for (const name of this.columns) frame.require(name);
    for (const name of categorical) this.seen.set(name, new Set());
    if (weights !== undefined && this.seen.has(weights))
      throw new TilewiseError('OPTION', `"${weights}" holds the weights, so it cannot be categorical.`);
    if (this.predictors.length === 0 && !this.intercept)
      throw new TilewiseError('OPTION', 'There is nothing to fit: no predictor and no intercept.');
    if (this.degree > HIGHEST_DEGREE)
      throw new TilewiseError('OPTION', `degree ${this.degree} is too high: the limit is ${HIGHEST_DEGREE}.`);
  }

  private get columns(): string[] {
    const { target, weights } = this.model;
    return [target, ...this.predictors, ...(weights === undefined ? [] : [weights])];
  }

  /** Reads rows that are to be fitted, and learns their levels. The first rows fix the centres. */
  admit(frame: Frame): Sample {
    const sample = sampleOf(frame, this.columns, this.model);
    const { rows, texts, numbers } = sample;
    const grown = [...this.seen].map(([name, known]): [string, Set<string>] => {
      const [cells, all] = [texts.get(name)!, new Set(known)];
      for (const row of rows)
        if (all.add(cells[row]!).size > MOST_LEVELS)
          throw frame.fault('TOO_LARGE', row, name, `the column has more than ${MOST_LEVELS} levels.`);
      return [name, all];
    });
    for (const [name, all] of grown) this.seen.set(name, all);
    if (this.centred && rows.length > 0 && this.centrings.size === 0)
      for (const [name, values] of numbers) this.centrings.set(name, centringOf(values, rows));
    return sample;
  }

  /** The terms of the fit. As in R, without an intercept the first categorical column keeps all its levels. */
  terms(): Term[] {
    const complete = this.intercept ? undefined : this.predictors.find((name) => this.seen.has(name));
    return this.termsWith((texts, name) => sortLevels(texts).slice(name === complete ? 0 : 1));
  }

  /** With a dummy for every text, since later rows may change which level is the first. */
  allTerms(): Term[] {
    return this.termsWith((texts) => texts.map((text) => [text]));
  }

  private termsWith(levelsOf: (texts: string[], column: string) => string[][]): Term[] {
    const terms = this.predictors.flatMap((column): Term[] => {
      const seen = this.seen.get(column);
      if (seen) return levelsOf([...seen], column).map((spellings) => ({ kind: 'dummy', column, spellings }));
      return Array.from({ length: this.degree }, (_, k) => ({ kind: 'power', column, power: k + 1 }));
    });
    return this.intercept ? [{ kind: 'intercept' }, ...terms] : terms;
  }

  /** The levels of each categorical column, in sorted order. */
  levels(): Map<string, string[][]> {
    return new Map([...this.seen].map(([name, texts]) => [name, sortLevels([...texts])]));
  }

  /** The unweighted matrix of some rows of a sample. */
  matrix({ numbers, texts }: Sample, rows: Int32Array, terms: Term[]): ByColumns {
    const a = zeros(rows.length, terms.length);
    terms.forEach((term, j) => {
      const into = columnOf(a, j);
      if (term.kind === 'intercept') into.fill(1);
      else if (term.kind === 'dummy') {
        const cells = texts.get(term.column)!;
        for (const text of term.spellings)
          for (let i = 0; i < rows.length; i++) if (cells[rows[i]] === text) into[i] = 1;
      } else {
        const values = numbers.get(term.column)!;
        const { centre, scale } = this.centrings.get(term.column) ?? PLAIN;
        const shift = term.power === 1 && !this.intercept ? 0 : centre;
        for (let i = 0; i < rows.length; i++) into[i] = (values[rows[i]] - shift) / scale;
        // Powers come from multiplication, since `**` need not be exact even where the power is a double.
        if (term.power > 1) columnOf(a, j - 1).forEach((lower, i) => (into[i] *= lower));
      }
    });
    return a;
  }

  problem(sample: Sample, rows: Int32Array, terms: Term[]): Problem {
    const a = this.matrix(sample, rows, terms);
    const [target, b] = [sample.numbers.get(this.model.target)!, new Float64Array(rows.length)];
    for (let i = 0; i < rows.length; i++) b[i] = target[rows[i]];
    if (this.model.weights === undefined) return { a, b };
    const weights = sample.numbers.get(this.model.weights)!;
    const roots = b.map((_, i) => Math.sqrt(weights[rows[i]]));
    for (const column of [b, ...terms.map((_, j) => columnOf(a, j))])
      for (let i = 0; i < rows.length; i++) column[i] *= roots[i];
    return { a, b };
  }

  /** The coefficients of plain powers, from those of the matrix's columns: `x`, plus a correction if there is one. */
  reported(terms: Term[], x: Float64Array, correction?: Float64Array): Float64Array {
    if (!this.centred) return x.slice();
    const all = Array.from(x, (value, j) => exactSum(value, correction?.[j] ?? 0));
    terms.forEach((term, j) => {
      if (term.kind !== 'power' || term.power > 1) return;
      const places = Array.from({ length: this.degree }, (_, k) => j + k);
      if (this.intercept) places.unshift(0);
      const polynomial = places.map((place) => all[place]);
      uncentre(polynomial, this.centrings.get(term.column)!, this.intercept ? 0 : 1);
      places.forEach((place, k) => (all[place] = polynomial[k]));
    });
    return Float64Array.from(all, ([high]) => high);
  }

  /** `reported` as a matrix T. */
  conversion(terms: Term[]): ByColumns {
    const t = zeros(terms.length, terms.length);
    for (let j = 0; j < terms.length; j++) {
      const column = columnOf(t, j);
      column[j] = 1;
      column.set(this.reported(terms, column));
    }
    return t;
  }
}
