import type { Given } from '../kinds.js';

export const BAND_KERNELS: Record<string, Given> = {};
