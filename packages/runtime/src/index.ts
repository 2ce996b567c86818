export type { Cluster } from './cluster.js';
export type { Kernel } from './executor.js';
export { cores } from './host.js';
export { lease, type Lease } from './memory.js';
export type { External, Progress, RunOptions, RunResult, RunSyncOptions } from './options.js';
export { maxThreads, run, runSync } from './run.js';
export type { Trace } from './trace.js';
