export type { Data } from './frame.js';
export { incrementalRegression, IncrementalRegression } from './incremental.js';
export type { Model, RegressionOptions } from './model.js';
export { regress } from './regress.js';
export type { Regression } from './result.js';
