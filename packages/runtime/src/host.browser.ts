// What host.ts gives, from a browser: the pool's threads are Web Workers.
import type { Pool } from './host.js';
import type { Parcel } from './parcel.js';
import type { Failure } from './failure.js';
import type { Job } from './job.js';

declare const navigator: { hardwareConcurrency?: number };
declare class Worker {
  constructor(url: string, options: { name: string });
  onmessage: (event: { data: Failure | undefined }) => void;
  onerror: (event: { message?: string; preventDefault(): void }) => void;
  postMessage(job: Parcel<Job>): void;
  terminate(): void;
}

interface Order {
  job: Parcel<Job>;
  resolve(failure: Failure | undefined): void;
  reject(error: unknown): void;
}

export const threadless: string | undefined = (globalThis as { crossOriginIsolated?: boolean })
  .crossOriginIsolated
  ? undefined
  : 'the page is not cross-origin isolated';

export const cores: number = threadless ? 1 : navigator.hardwareConcurrency || 1;

export const clock: { readonly timeOrigin: number; now(): number } = performance;

/** A timer would wait 4 ms, and a second in a hidden tab. */
export function nextTurn(): Promise<void> {
  const { port1, port2 } = new MessageChannel();
  return new Promise((resolve) => {
    port1.addEventListener('message', () => resolve(port1.close()));
    port1.start();
    port2.postMessage(null);
  });
}

export function whenIdle(milliseconds: number, action: () => void): () => void {
  const timer = setTimeout(action, milliseconds);
  return () => clearTimeout(timer);
}

let script: string | undefined;

async function scriptUrl(): Promise<string> {
  const { source } = await import('./worker-source.js');
  return (script ??= URL.createObjectURL(new Blob([source], { type: 'text/javascript' })));
}

export function startPool(size: number): Pool {
  const free = new Set<Worker>();
  const busy = new Map<Worker, Order>();
  const queue: Order[] = [];
  let broken: Error | undefined;

  function dispatch(): void {
    if (broken) queue.splice(0).forEach(({ reject }) => reject(broken));
    for (const worker of free) {
      const order = queue.shift();
      if (!order) return;
      try {
        worker.postMessage(order.job);
        free.delete(worker);
        busy.set(worker, order);
      } catch (error) {
        order.reject(error);
      }
    }
  }

  function start(url: string): Worker {
    const worker = new Worker(url, { name: 'tilewise' });
    worker.onmessage = ({ data }) => {
      busy.get(worker)?.resolve(data);
      busy.delete(worker);
      free.add(worker);
      dispatch();
    };
    worker.onerror = (event) => {
      event.preventDefault();
      // A script that the browser refuses to load gives an event with no message.
      broken = new Error(event.message || "the page's Content-Security-Policy may need worker-src blob:");
      busy.get(worker)?.reject(broken);
      dispatch();
    };
    free.add(worker);
    return worker;
  }

  const started = scriptUrl()
    .then((url) => Array.from({ length: size }, () => start(url)))
    .catch((error: Error): Worker[] => {
      broken = error;
      return [];
    })
    .finally(dispatch);
  return {
    run: (job) =>
      new Promise((resolve, reject) => {
        queue.push({ job, resolve, reject });
        dispatch();
      }),
    destroy: () => void started.then((workers) => workers.forEach((worker) => worker.terminate())),
  };
}
