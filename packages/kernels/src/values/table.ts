import type { Given } from '../kinds.js';

export const VALUE_KERNELS: Record<string, Given> = {};
