// Node warns of a leak at a signal's eleventh listener, so the graphs that run on one signal share a listener.

const watched = new WeakMap<AbortSignal, Set<() => void>>();

/** Calls `action` if `signal` aborts. Returns a way to cancel that. */
export function onAbort(signal: AbortSignal, action: () => void): () => void {
  const actions = watched.get(signal) ?? new Set();
  watched.set(signal, actions.add(action));
  // Adding the same listener again does nothing.
  signal.addEventListener('abort', tellAll);
  return () => {
    actions.delete(action);
    if (actions.size === 0) signal.removeEventListener('abort', tellAll);
  };
}

function tellAll(this: AbortSignal): void {
  for (const action of watched.get(this) ?? []) action();
}
