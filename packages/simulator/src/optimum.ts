export { optimalQr, type OptimalQrOptions } from './optimum/optimal-qr.js';
export { optimalSchedule } from './optimum/optimal-schedule.js';
export type { Optimum, OptimumOptions } from './optimum/result.js';
export { integerProgram } from './optimum/integer-program/program.js';
export { solveIntegerProgram } from './optimum/integer-program/solve.js';
