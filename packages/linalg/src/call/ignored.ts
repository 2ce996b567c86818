// Every call accepts every option. These would change an answer or a graph, so a call that ignores one says so.
import type { Options } from '../options.js';
import type { Reporter } from './reporter.js';

const WHERE_USED = {
  adjoint:
    'only applyQ and solves with a factor or a triangle take it, and multiply takes adjointA and adjointB',
  adjointA: 'only multiply takes it',
  adjointB: 'only multiply takes it',
  alpha: 'only add takes it',
  barriers: 'only cholesky and solve take it; an inverse takes pipelined',
  beta: 'only add takes it',
  covariance: 'only lstsq gives it',
  method: 'only solve and inverse have a choice',
  order: 'only cholesky and solve take it; an inverse takes loops',
  out: 'only multiply, gram and add take it',
  full: 'only q takes it',
  into: 'only an inverse, a product, L, U, Q, R or eigenvectors go to a sink',
  largest: 'only eigenvalues, singular values and pinv take it',
  rankTolerance: 'only least squares and pinv judge a rank',
  refine: 'only solve and lstsq keep the matrix to refine with',
  ridge: 'only lstsq and the solve of incrementalLstsq take it',
  standardErrors: 'only lstsq gives them',
  triangle: 'this call reads the whole matrix',
  weights: 'only lstsq and the add of incrementalLstsq take them',
};

/** The ones that a call honours, or that the factor behind it already has. */
export type Honoured = readonly (keyof typeof WHERE_USED)[];

export function warnOfIgnored(options: Options, honoured: Honoured, reporter: Reporter): void {
  for (const name in options) {
    const value: unknown = options[name as keyof Options];
    if (value === undefined || value === false || !Object.hasOwn(WHERE_USED, name)) continue;
    const known = name as Honoured[number];
    if (!honoured.includes(known)) reporter.warn(`${name} has no effect here: ${WHERE_USED[known]}.`);
  }
}
