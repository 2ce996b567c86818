/** What each signal is to interrupt. They share one listener, because Node warns of more than ten. */
const pending = new WeakMap<AbortSignal, Set<(reason: unknown) => void>>();

function rejectPending(this: AbortSignal): void {
  for (const reject of pending.get(this) ?? []) reject(this.reason);
}

/** Settles as `work` does, or rejects as soon as `signal` aborts: a stalled pipe must not hold up Ctrl-C. */
export function untilAborted<T>(work: Promise<T>, signal?: AbortSignal): Promise<T> {
  if (!signal) return work;
  return new Promise((resolve, reject) => {
    if (signal.aborted) reject(signal.reason);
    const waiting = pending.get(signal) ?? new Set();
    if (waiting.size === 0) signal.addEventListener('abort', rejectPending);
    pending.set(signal, waiting.add(reject));
    work.then(resolve, reject).finally(() => {
      waiting.delete(reject);
      if (waiting.size === 0) signal.removeEventListener('abort', rejectPending);
    });
  });
}
