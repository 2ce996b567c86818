export { backends, type Backend, type BackendChoice, type BackendName } from './backends.js';
export type { KernelArgs } from './definition.js';
export { loadKernels, type Kernels } from './kernels.js';
export type { Move } from './primitives/primitives.js';
export { innerBlock } from './qr/factor.js';
