// The two drivers of an operation's steps: one awaits the threads, and one never needs to.
import { loadKernels } from '@tilewise/kernels';
import { turnIfDue } from '@tilewise/runtime';
import { TilewiseError } from '@tilewise/tiles';
import { checkOptions, type Options } from '../options.js';
import { machineOf } from '../plan/machine.js';
import { warnOfIgnored, type Honoured } from './ignored.js';
import { Reporter } from './reporter.js';
import type { Steps } from './steps.js';
import { Workspace } from './workspace.js';

/** A library call, with two arguments before its options. */
export interface Operation<X, Y, O extends Options, T> {
  /** The options that it takes, of those that change an answer. */
  honours: Honoured;
  steps(work: Workspace, reporter: Reporter, options: O, x: X, y: Y): Steps<T>;
}

function open(options: Options, honours: Honoured, reporter: Reporter, blocking: boolean): Workspace {
  options.signal?.throwIfAborted();
  if (options.cluster && blocking)
    throw new TilewiseError(
      'OPTION',
      'A cluster needs the calls that return promises, not their Sync twins.',
    );
  warnOfIgnored(options, honours, reporter);
  if (options.policy && (blocking || options.cluster))
    reporter.warn('policy has no effect here: Sync calls and clusters keep their own order of tasks.');
  const kernels = options.backend ? loadKernels({ backend: options.backend }) : loadKernels();
  return new Workspace(kernels, machineOf(kernels, options, blocking, reporter), reporter, options);
}

export async function perform<X, Y, O extends Options, T>(
  operation: Operation<X, Y, O, T>,
  options: O,
  x: X,
  y: Y,
): Promise<T> {
  let work: Workspace | undefined;
  let succeeded = false;
  try {
    checkOptions(options);
    const reporter = new Reporter(options);
    work = open(options, operation.honours, reporter, false);
    const steps = operation.steps(work, reporter, options, x, y);
    let step = steps.next();
    while (!step.done) {
      step = await step.value.then(
        (result) => steps.next(result),
        (error: unknown) => steps.throw(error),
      );
    }
    work.memory.close((succeeded = true));
    const { signal } = options;
    // An abort that comes as soon as the promise is returned counts, however small the call.
    const pause = (work.hadHelp ? turnIfDue() : undefined) ?? signal;
    if (pause) await pause;
    if (signal || options.cluster) work.ranks.agree(() => signal?.throwIfAborted());
    reporter.conclude(work.kernels);
    return step.value;
  } catch (error) {
    if (!succeeded) work?.memory.close(false);
    throw typeof options?.cluster?.fail === 'function' ? options.cluster.fail(error) : error;
  }
}

export function performSync<X, Y, O extends Options, T>(
  operation: Operation<X, Y, O, T>,
  options: O,
  x: X,
  y: Y,
): T {
  checkOptions(options);
  const reporter = new Reporter(options);
  const work = open(options, operation.honours, reporter, true);
  let result: T;
  try {
    result = operation.steps(work, reporter, options, x, y).next().value as T;
  } catch (error) {
    work.memory.close(false);
    throw error;
  }
  work.memory.close(true);
  reporter.conclude(work.kernels);
  return result;
}
