export type { DenseMatrix } from './dense.js';
export { TilewiseError, type ErrorCode, type ErrorDetails } from './error.js';
export { allocate, availableMemory, requireMemory } from './memory.js';
export { environmentVariable } from './system/host.js';
export { addressSpaceLeft, cpuQuota } from './system/limits.js';
export { denseView, fromTiles, toTiles, wholeView } from './convert.js';
export { createTiles, hasTile, tileAt, type TileMatrix, type TileOptions } from './tile-matrix.js';
export { columnStride, View, type Store } from './view.js';
