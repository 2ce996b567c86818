import type { QrOptions } from '../../options.js';
import type { Machine, Plan } from '../../plan/plan.js';

export interface BandPlan extends Plan {
  /** The number of diagonals beside the main one that the first stage leaves, on one side. At most n − 1. */
  band: number;
}

export function planBand(
  _machine: Machine,
  _n: number,
  _complex: boolean,
  _kind: 'hermitian' | 'general',
  _vectors: number,
  _options: QrOptions,
): BandPlan {
  throw new Error('TODO');
}
