// The way from `kernels.run` to a kernel. Size alone decides whether it runs on plain loops or on the back end.
import { TilewiseError, type View } from '@tilewise/tiles';
import { copy } from './blas/add.js';
import { checkOperands, isLent, workOf, type Definition, type KernelArgs } from './definition.js';
import { loops } from './loops/primitives.js';
import type { Engine, Primitives } from './primitives/primitives.js';
import { DEFINITIONS } from './table.js';

/** Spreading the tiles, or reading past the last, would cost a tiny kernel more than its arithmetic. */
function start(ops: Primitives, definition: Definition, tiles: readonly View[], args: KernelArgs): number {
  if (!definition.run) return definition.runAll?.(ops, tiles, args) ?? 0;
  const last = tiles.length - 1;
  const second = tiles[Math.min(1, last)];
  const third = tiles[Math.min(2, last)];
  return definition.run(ops, args, tiles[0], second, third, tiles[last]) || 0;
}

function startInPlace(
  ops: Primitives,
  definition: Definition,
  tiles: readonly View[],
  args: KernelArgs,
): number {
  ops.scratch.release();
  return start(ops, definition, tiles, args);
}

/** A function of its own, so that only the calls which need a closure pay for one. */
function startStaged(
  engine: Engine,
  definition: Definition,
  tiles: readonly View[],
  args: KernelArgs,
): number {
  return (
    engine.reach?.(tiles, tiles.length - definition.inputs, (copies) =>
      start(engine, definition, copies, args),
    ) ?? 0
  );
}

function borrow(engine: Engine, tile: View): View {
  const twin = engine.scratch.matrix(tile.rows, tile.cols, tile.plane !== 0);
  twin.conjugated = tile.conjugated;
  twin.firstDiagonal = tile.firstDiagonal;
  twin.lastDiagonal = tile.lastDiagonal;
  copy(engine, twin, tile);
  return twin;
}

/**
 * Plain loops cannot read a lent array, so they get copies. A task then has the same bits on the thread that owns
 * its arrays as on one that borrows them.
 */
function startOnCopies(
  engine: Engine,
  definition: Definition,
  tiles: readonly View[],
  args: KernelArgs,
): number {
  engine.scratch.release();
  const twins = tiles.map((tile) => (isLent(tile) ? borrow(engine, tile) : tile));
  const result = startInPlace(loops, definition, twins, args);
  for (let k = definition.inputs; k < tiles.length; k++) {
    if (twins[k] !== tiles[k]) copy(engine, tiles[k], twins[k]);
  }
  return result;
}

export function runKernel(engine: Engine, name: string, whole: readonly View[], args: KernelArgs): number {
  const definition = DEFINITIONS.get(name);
  if (!definition) throw new TilewiseError('OPTION', `There is no kernel "${name}".`);
  const lent = checkOperands(name, definition, whole);
  const tiles = definition.narrow ? definition.narrow(whole, args) : whole;
  if (lent && !engine.lend)
    throw new TilewiseError('OPTION', 'Only the native back end can use a lent array.');
  if (workOf(definition, tiles) <= definition.tiny * engine.startCost) {
    return lent
      ? startOnCopies(engine, definition, tiles, args)
      : startInPlace(loops, definition, tiles, args);
  }
  if (engine.reach && !definition.inPlace) return startStaged(engine, definition, tiles, args);
  return startInPlace(engine, definition, tiles, args);
}
