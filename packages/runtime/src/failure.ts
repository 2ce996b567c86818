// How a task's failure becomes an error, and how that crosses from one thread to another.
import { TilewiseError, type ErrorCode } from '@tilewise/tiles';

/** Structured clone would strip an error of its code, so a failure travels as data. */
export interface Failure {
  code: ErrorCode;
  message: string;
  index?: number;
  stack?: string;
}

/** What it means when a built-in kernel stops at a pivot. */
export function pivotError(kernel: string, index: number): TilewiseError {
  if (kernel === 'trtri')
    return new TilewiseError('SINGULAR', `singular: diagonal entry ${index} is zero.`, { index });
  const message = `not positive definite: the leading minor of order ${index} is not positive.`;
  return new TilewiseError('NOT_POSITIVE_DEFINITE', message, { index });
}

export function taskError(label: string, cause: unknown): TilewiseError {
  if (cause instanceof TilewiseError) return cause;
  const reason = cause instanceof Error ? cause.message : String(cause);
  return new TilewiseError('WORKER_FAILED', `The task ${label} failed: ${reason}`, { cause });
}

export function toFailure(error: unknown): Failure {
  const { message, cause } = error as Error;
  if (!(error instanceof TilewiseError)) return { code: 'WORKER_FAILED', message };
  return { code: error.code, message, index: error.index, stack: (cause as Error | undefined)?.stack };
}

export function revive({ code, message, index, stack }: Failure): TilewiseError {
  const cause = stack === undefined ? undefined : Object.assign(new Error(message), { stack });
  return new TilewiseError(code, message, { cause, ...(index !== undefined && { index }) });
}
