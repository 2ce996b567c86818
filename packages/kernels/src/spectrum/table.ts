import type { Given } from '../kinds.js';

export const SPECTRUM_KERNELS: Record<string, Given> = {};
