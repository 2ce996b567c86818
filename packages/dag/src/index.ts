export { cholesky, type CholeskyOptions } from './algorithms/cholesky.js';
export { inverse, type InverseOptions } from './algorithms/inverse.js';
export { lu, type LuGrids, luInverse, type LuOptions, luSolve } from './algorithms/lu.js';
export { multiply, type MultiplyOptions } from './algorithms/multiply.js';
export {
  choleskySolve,
  triangularMultiply,
  triangularSolve,
  type TriangularSolveOptions,
} from './algorithms/solve.js';
export { triangularInverse, type TriangularInverseOptions } from './algorithms/triangular-inverse.js';
export { triangularProduct } from './algorithms/triangular-product.js';
export { choleskyUpdate } from './algorithms/update.js';
export { type BandOptions, type BandReduction, bandReduction, type PanelGrids } from './band/panels.js';
export { applyBand, toBand } from './band/reduce.js';
export { GraphBuilder, type Task, type TaskSink } from './builder.js';
export { orderUpdates, type OrderOptions } from './commute/order.js';
export { sumByTrees } from './commute/trees.js';
export { distribute, type Distribution, type Message, ownerOf, type ProcessGrid } from './distribute.js';
export {
  Access,
  type Args,
  type Graph,
  type Handle,
  locate,
  type Operation,
  type Part,
  partOf,
  taskLabel,
  tileOf,
  withTile,
} from './graph.js';
export { TileGrid } from './grid.js';
export { applyPasses, type PassOptions } from './passes.js';
export { TiledClock } from './qr/clocks.js';
export type { Elimination, EliminationList, TimeTable } from './qr/list.js';
export { type QrStep, type QrStepOptions, qrSteps } from './qr/steps.js';
export { applyQ, type ApplyQOptions, qr, type QrGrids } from './qr/tasks.js';
export { coarseTimes, zeroingTimes } from './qr/times.js';
export { checkTree, eliminationList, type EliminationOptions, type Tree, type TreeName } from './qr/trees.js';
export { rename, type RenameOptions } from './rename/rename.js';
export { criticalPath, priorities, taskWeights, type Weights } from './weights.js';
