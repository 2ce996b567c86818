// The two drivers of an operation's steps: one awaits each graph, and one runs it on the spot.
import { run, runSync, type RunResult } from '@tilewise/runtime';
import type { Options } from '../options.js';
import { Call, type Steps } from './call.js';

export type Driver<T, Result> = (options: Options, operation: (call: Call) => Steps<T>) => Result;

export async function perform<T>(options: Options, operation: (call: Call) => Steps<T>): Promise<T> {
  let call: Call | undefined;
  try {
    call = new Call(options, false);
    const steps = operation(call);
    let step = steps.next();
    while (!step.done) {
      step = await (call.cluster?.run ?? run)(step.value.graph, step.value.options).then(
        (result) => steps.next(result),
        (error: unknown) => steps.throw(error),
      );
    }
    call.agree(() => options.signal?.throwIfAborted());
    call.conclude();
    return step.value;
  } catch (error) {
    throw typeof options?.cluster?.fail === 'function' ? options.cluster.fail(error) : error;
  } finally {
    call?.close();
  }
}

export function performSync<T>(options: Options, operation: (call: Call) => Steps<T>): T {
  const call = new Call(options, true);
  try {
    const steps = operation(call);
    let step = steps.next();
    while (!step.done) {
      let result: RunResult;
      try {
        result = runSync(step.value.graph, step.value.options);
      } catch (error) {
        step = steps.throw(error);
        continue;
      }
      step = steps.next(result);
    }
    call.conclude();
    return step.value;
  } finally {
    call.close();
  }
}

/** An operation that needs no graph. */
export function immediate<T>(work: (call: Call) => T): (call: Call) => Steps<T> {
  return function* (call) {
    yield* [];
    return work(call);
  };
}

/** Whether the caller named no option. */
export function isDefault(options: Options): boolean {
  if (typeof options !== 'object' || options === null) return false;
  for (const name in options) if (options[name as keyof Options] !== undefined) return false;
  return true;
}
