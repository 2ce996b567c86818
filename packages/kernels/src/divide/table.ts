import type { Given } from '../kinds.js';

export const DIVIDE_KERNELS: Record<string, Given> = {};
