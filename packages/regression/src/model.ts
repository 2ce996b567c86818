// What to fit, and how.
import type { QrOptions } from '@tilewise/linalg';
import { TilewiseError } from '@tilewise/tiles';

export interface Model {
  /** The column to fit. */
  target: string;
  /** By default every column but the target and the weights. */
  predictors?: readonly string[];
  /** Predictors to code by dummies, against their first level in sorted order. */
  categorical?: readonly string[];
  /** A column of numbers of 0 or more, which multiply the squared residuals. */
  weights?: string;
  /** Fits the powers of each numeric predictor up to this one. 1 by default. */
  degree?: number;
  /** True by default. */
  intercept?: boolean;
  /** Adds this multiple of the squares of all coefficients but the intercept to what is minimised. */
  ridge?: number;
  /** Leaves out the rows that lack a value. Otherwise they are an error. */
  dropMissing?: boolean;
}

export interface RegressionOptions extends QrOptions {
  /** Refines the coefficients with double-double residuals. True by default for a whole table; batches cannot be. */
  refine?: boolean;
  /** Gives the fit of a whole table its `testRatio`. */
  check?: boolean;
  /** What errors call a cell. `row` counts from 0 in the table or batch. */
  locate?: (row: number, column: string) => string;
  /** Told of each row that `dropMissing` leaves out. */
  onDrop?: (row: number) => void;
}

type Rule = [expected: string, holds: (value: unknown) => boolean];

const isName = (value: unknown): boolean => typeof value === 'string';
const NAME: Rule = ['the name of a column', isName];
const NAMES: Rule = [
  'a list of different names',
  (value) => Array.isArray(value) && value.every(isName) && new Set(value).size === value.length,
];
const FLAG: Rule = ['true or false', (value) => typeof value === 'boolean'];
const RULES: Record<keyof Model, Rule> = {
  target: NAME,
  predictors: NAMES,
  categorical: NAMES,
  weights: NAME,
  degree: ['a whole number of 1 or more', (value) => Number.isInteger(value) && Number(value) >= 1],
  intercept: FLAG,
  ridge: ['a finite number of 0 or more', (value) => Number.isFinite(value) && Number(value) >= 0],
  dropMissing: FLAG,
};

export function checkModel(model: Model): void {
  if (model?.target === undefined) throw new TilewiseError('OPTION', 'The model must name its target.');
  for (const [field, value] of Object.entries(model)) {
    if (!Object.hasOwn(RULES, field)) {
      const message = `A model has no field "${field}". Its fields are ${Object.keys(RULES).join(', ')}.`;
      throw new TilewiseError('OPTION', message);
    }
    const [expected, holds] = RULES[field as keyof Model];
    if (value !== undefined && !holds(value))
      throw new TilewiseError('OPTION', `${field} must be ${expected}, but is ${String(value)}.`);
  }
  if (model.predictors?.includes(model.target) || model.categorical?.includes(model.target))
    throw new TilewiseError('OPTION', `"${model.target}" is the target, so it cannot be a predictor.`);
}
