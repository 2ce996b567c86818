export { choose, type Choice, type Conditions } from './choose.js';
export { cost, rMin, type Cost } from './cost.js';
export type { Layout, Scheme, Shape } from './scheme.js';
export { strassen } from './strassen.js';
