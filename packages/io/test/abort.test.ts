import { getEventListeners } from 'node:events';
import { setImmediate } from 'node:timers/promises';
import { expect, it } from 'vitest';
import { untilAborted } from '../src/bytes/abort.js';

const listeners = (signal) => getEventListeners(signal, 'abort').length;

it('shares one listener among fifty reads, and removes it after the last', async () => {
  const { signal } = new AbortController();
  const numbers = Array.from({ length: 50 }, (_, k) => k);
  const reads = numbers.map((k) => untilAborted(setImmediate(k), signal));
  expect(listeners(signal)).toBe(1);
  expect(await Promise.all(reads)).toEqual(numbers);
  await setImmediate();
  expect(listeners(signal)).toBe(0);
});

it('rejects every stalled read, though others on the signal have finished', async () => {
  const controller = new AbortController();
  const stall = () => untilAborted(new Promise(() => {}), controller.signal).catch((reason) => reason);
  await untilAborted(setImmediate(), controller.signal);
  await setImmediate();
  const stalled = [stall(), stall()];
  await untilAborted(setImmediate(), controller.signal);
  await setImmediate();
  controller.abort('stop');
  expect(await Promise.all([...stalled, stall()])).toEqual(['stop', 'stop', 'stop']);
});
