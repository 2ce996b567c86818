import type { Given } from '../kinds.js';

export const CHASE_KERNELS: Record<string, Given> = {};
