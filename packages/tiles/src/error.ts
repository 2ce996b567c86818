/** Stable names for what went wrong. Programs branch on these, never on messages. */
export type ErrorCode =
  | 'NOT_POSITIVE_DEFINITE'
  | 'NOT_SYMMETRIC'
  | 'SINGULAR'
  | 'NOT_FINITE'
  | 'SHAPE'
  | 'OPTION'
  | 'FORMAT'
  | 'TOO_LARGE'
  | 'WORKER_FAILED';

/** Where an error lies. Positions count from 1, as LAPACK's do. */
export interface ErrorDetails {
  /** The order of the first leading minor that is not positive. */
  index?: number;
  row?: number;
  col?: number;
  /** The line of a text file. */
  line?: number;
  cause?: unknown;
}

// A registered symbol lets `instanceof` hold across the ESM and CommonJS builds, and for the errors of
// @tilewise/dag, which does not import this package.
const BRAND = Symbol.for('tilewise.error');

export class TilewiseError extends Error {
  override readonly name = 'TilewiseError';
  readonly code: ErrorCode;
  declare readonly index?: number;
  declare readonly row?: number;
  declare readonly col?: number;
  declare readonly line?: number;

  constructor(code: ErrorCode, message: string, { cause, ...position }: ErrorDetails = {}) {
    super(message, cause === undefined ? undefined : { cause });
    this.code = code;
    Object.assign(this, position);
    Object.defineProperty(this, BRAND, { value: true });
  }

  static override [Symbol.hasInstance](value: unknown): value is TilewiseError {
    return typeof value === 'object' && value !== null && BRAND in value;
  }
}
