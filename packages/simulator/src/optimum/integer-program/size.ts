import { show, TilewiseError } from '../../error.js';

export interface Shape {
  rows: number;
  cols: number;
  /** Unlimited by default. */
  processors?: number;
}

// HiGHS looks at its clock less often as a program grows. The limits for solving keep its overrun short.
const LIMITS = {
  write: { variables: 300_000, constraints: 1_000_000 },
  solve: { variables: 25_000, constraints: 75_000 },
};

export type Purpose = keyof typeof LIMITS;

export function checkShape({ rows, cols, processors = 1 }: Shape): void {
  for (const [name, value] of Object.entries({ rows, cols, processors })) {
    if (Number.isSafeInteger(value) && value > 0) continue;
    throw new TilewiseError(
      name === 'processors' ? 'OPTION' : 'SHAPE',
      `${name} must be a whole number, 1 or more; received ${show(value)}.`,
    );
  }
}

/**
 * Refuses a program that is too large, without building any of it. `steps` is the number of binaries that the limit
 * on processors adds, or 0 while that is unknown.
 */
export function checkSize({ rows, cols, processors }: Shape, purpose: Purpose, steps = 0): void {
  // The column with n + 1 rows left has (2n + 1)(cols − k) tasks and n² binaries. These are the sums over k.
  const m = Math.min(rows, cols);
  const n = rows - 1;
  const sum = (m * (m - 1)) / 2;
  const squares = (sum * (2 * m - 1)) / 3;
  const tasks = m * (2 * n + 1) * cols - (2 * n + 1 + 2 * cols) * sum + 2 * squares;
  const variables = 1 + tasks + (m * n * n - 2 * n * sum + squares) + steps;

  const limit = LIMITS[purpose];
  const refuse = (excess: string): never => {
    const count = `${processors !== undefined && steps === 0 ? 'at least ' : ''}${variables.toLocaleString('en')}`;
    throw new TilewiseError(
      'TOO_LARGE',
      `The integer program for ${rows} x ${cols} tiles has ${count} variables${excess}: too many to ${purpose}. ` +
        'Use fewer tiles, or the direct search.',
    );
  };
  if (variables > limit.variables) refuse(`, and the limit is ${limit.variables.toLocaleString('en')}`);

  // Each triple of rows gives two constraints for each column of tiles, and each step binary up to three.
  let constraints = 3 * steps;
  for (let k = 0; k < m; k++) {
    const left = rows - k;
    constraints += (cols - k) * left * (((left - 1) * (left - 2)) / 3 + left + 3);
  }
  if (constraints > limit.constraints) {
    refuse(` and about ${Number(constraints.toPrecision(2)).toLocaleString('en')} constraints`);
  }
}
