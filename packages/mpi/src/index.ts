export type { Cluster } from '@tilewise/runtime';
export { connect, type ConnectOptions } from './connect.js';
