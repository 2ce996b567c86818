/** A clock and a pause that a test's fake timers do not stop. Neither needs Node. */

/** Fake timers replace the global `performance`, and leave this one running. */
export const clock: { now(): number } =
  globalThis.process?.getBuiltinModule?.('node:perf_hooks').performance ?? performance;

/** The channel is new each time, because Node delivers a run of messages on one port without turning the loop. */
function nextMessage(): Promise<void> {
  const { port1, port2 } = new MessageChannel();
  return new Promise((resolve) => {
    port1.addEventListener('message', () => resolve(port1.close()));
    port1.start();
    port2.postMessage(null);
  });
}

/** Lets the event loop go right round, so that timers that are due have run. One message may arrive before them. */
export async function nextTurn(): Promise<void> {
  await nextMessage();
  await nextMessage();
}
