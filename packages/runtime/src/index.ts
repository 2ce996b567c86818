export type { Cluster } from './cluster.js';
export { cores } from './host.js';
export { lease, type Lease } from './memory.js';
export type {
  External,
  Kernel,
  Progress,
  RunOptions,
  RunResult,
  RunSyncOptions,
  TileViews,
} from './options.js';
export { maxThreads, run, runSync } from './run.js';
export { runInOrder } from './run-in-order.js';
export { turnIfDue } from './standby/team.js';
export type { Trace } from './trace.js';
