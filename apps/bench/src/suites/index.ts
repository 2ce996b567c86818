import type { Flags } from '../flags.js';
import type { Section } from '../section.js';
import { linalg } from './linalg.js';
import { simulator } from './simulator.js';

/** `--suite all` runs them in this order. */
export const SUITES: Record<string, (flags: Flags) => Promise<Section[]>> = {
  linalg,
  simulator,
};

export const QUICK_SET = ['linalg', 'small'];
