export { type DotOptions, toDot, toSvg } from './pictures/dot.js';
export { schedulePage, type SchedulePageOptions } from './pictures/schedule-page.js';
export { tracePage } from './pictures/trace-page.js';
