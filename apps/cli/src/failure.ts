import { TilewiseError, type ErrorCode } from '@tilewise/tiles';
import { CommanderError } from 'commander';
import type { Input } from './files.js';

const NO_ANSWER: ErrorCode[] = ['NOT_POSITIVE_DEFINITE', 'SINGULAR'];

/** What to try, on a line after the library's message. */
const ADVICE: Partial<Record<ErrorCode, string>> = {
  NOT_POSITIVE_DEFINITE:
    'If this is a covariance matrix, look for duplicate columns or add a small value to the diagonal.',
  SINGULAR: 'For the shortest least-squares solution, use tilewise lstsq.',
  NOT_SYMMETRIC: 'If one triangle holds the matrix, name it with --triangle lower or --triangle upper.',
};

/** The inputs that an error of the library is about. */
function culprits(code: ErrorCode, inputs: Input[]): Input[] {
  if (code === 'OPTION' || code === 'WORKER_FAILED') return [];
  if (code === 'SHAPE') return inputs;
  if (code !== 'NOT_FINITE') return inputs.slice(0, 1);
  return inputs.filter(
    ({ matrix }) =>
      'read' in matrix || !matrix.data.every(isFinite) || matrix.imag?.every(isFinite) === false,
  );
}

/** The library knows matrices, not files: this puts the file's name before its message. */
export function withFileNames(error: unknown, inputs: Input[]): unknown {
  if (!(error instanceof TilewiseError)) return error;
  const names = [...new Set(culprits(error.code, inputs).map(({ name }) => name))];
  return names.length > 0 ? new TilewiseError(error.code, `${names.join(', ')}: ${error.message}`) : error;
}

/** Prints one plain message and returns the exit status. */
export function reportFailure(error: unknown): number {
  // Commander has printed its own message, or the help that was asked for.
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  const message = error instanceof Error ? error.message : String(error);
  // The library's own advice names options as a program writes them, and ADVICE has the flags.
  console.error(message.replace(/ If that is only rounding.*/, ''));
  if (!(error instanceof TilewiseError)) return 2;
  if (ADVICE[error.code]) console.error(ADVICE[error.code]);
  return NO_ANSWER.includes(error.code) ? 1 : 2;
}
