import type { Flags } from '../flags.js';
import { linalg } from './linalg.js';
import { simulator } from './simulator.js';

/** A suite prints its table as it goes, and returns what belongs in the JSON record. */
export const SUITES: Record<string, (flags: Flags) => object | Promise<object>> = { linalg, simulator };
