export { type BoundOptions, type Bounds, bounds } from './bounds.js';
export { checkSchedule } from './check.js';
export type { WeightOptions } from './inputs.js';
export type { GraphJson } from './json-tasks.js';
export { graphFromJson, graphToJson } from './json.js';
export { type CurveOptions, type CurvePoint, fewestProcessors, speedupCurve } from './scaling.js';
export type { Schedule } from './schedule.js';
export { alapSchedule, asapSchedule, type ListOptions, listSchedule, type Policy } from './schedulers.js';
export { synchronisedCholesky } from './synchronised.js';
