import { constants } from 'node:os';

/** How long a stopped command may take to remove its half-written files. */
const GRACE_MILLISECONDS = 2000;

const SIGNALS = ['SIGINT', 'SIGTERM'] as const;

const controller = new AbortController();
let status: number | undefined;

/** Aborted by Ctrl-C, by SIGTERM, or when standard output can take no more. */
export const interruption: AbortSignal = controller.signal;

export function exitIfInterrupted(): void {
  if (status !== undefined) process.exit(status);
}

function stop(exitStatus: number): void {
  process.exitCode = status ??= exitStatus;
  controller.abort();
  setTimeout(exitIfInterrupted, GRACE_MILLISECONDS).unref();
}

/** For work that keeps the thread busy, where a handler would not run until it was done. */
export function dieOnInterrupt(): void {
  for (const name of SIGNALS) process.removeAllListeners(name);
}

export function watchForInterrupts(): void {
  for (const name of SIGNALS) {
    // Only once, so that a second Ctrl-C kills at once.
    process.once(name, () => stop(128 + constants.signals[name]));
  }
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    // A reader such as `head` has all that it wanted.
    if (error.code === 'EPIPE') return stop(0);
    if (status === undefined) console.error(`standard output: ${error.message}`);
    stop(2);
  });
  // There is nowhere to report this, and the result may still be wanted.
  process.stderr.on('error', () => {});
}
