// Levels, layout and tile shape for a product of any size, from kernel speeds and the memory allowed.
import { cost } from './cost.js';
import { failure } from './error.js';
import { LAYOUTS, type Layout, type Scheme, type Shape } from './scheme.js';

export interface Conditions {
  /** A number of levels, or `'auto'` for the fastest. */
  levels: number | 'auto';
  layout?: Layout;
  /** The largest side of a tile. */
  tile: number;
  threads: number;
  /** The most numbers that temporaries may hold. */
  maxWorkspace: number;
  /** The time of a product of tiles of this shape, and of moving one number through an addition. */
  productSeconds(tile: Shape): number;
  numberSeconds: number;
}

export interface Choice extends Required<Scheme> {
  /** The matrices are padded with zeros to so many tiles of this shape: by less than 8 rows for each tile row. */
  tiles: Shape;
  tile: Shape;
  tasks: number;
  /** In numbers. */
  workspace: number;
  /** Seconds on one thread, how many threads it can keep busy, and seconds on those given. */
  work: number;
  chains: number;
  seconds: number;
}

/** Recursion must promise this much to be chosen: it costs accuracy, and the model is rough. */
const WORTHWHILE = 1.05;
/** A further level needs less, since the first has already given up accuracy entry by entry. */
const WORTH_A_LEVEL = 1.03;
const MOST_AUTOMATIC_LEVELS = 4;

/** Cuts a side into a multiple of 2^levels equal tiles, of whole vectors where they are large. */
function cut(size: number, levels: number, most: number): [count: number, side: number] {
  const count = 2 ** levels * Math.ceil(size / (2 ** levels * most));
  const side = Math.max(1, Math.ceil(size / (count || 1)));
  return [count, side < 64 ? side : Math.min(most, 8 * Math.ceil(side / 8))];
}

function evaluate(size: Shape, levels: number, layout: Layout, conditions: Conditions): Choice {
  const [[rows, height], [terms, depth], [cols, width]] = [size.rows, size.terms, size.cols].map((side) =>
    cut(side, levels, conditions.tile),
  );
  const [tiles, tile] = [
    { rows, terms, cols },
    { rows: height, terms: depth, cols: width },
  ];
  const scheme = { levels, layout, squareTiles: height === depth && depth === width };
  const { tasks, products, workspace, traffic } = cost(tiles, scheme);
  const numbers = ({ A, B, C }: typeof traffic): number =>
    A * height * depth + B * depth * width + C * height * width;
  const work = products * conditions.productSeconds(tile) + numbers(traffic) * conditions.numberSeconds;
  // Chains of products that can run side by side: a leaf's tiles, times the leaves that have buffers at once.
  const leaves = layout === 'private' ? 7 ** levels : layout === 'shared' && levels > 0 ? 7 : 1;
  const chains = Math.max(1, (leaves * rows * cols) / 4 ** levels);
  const seconds = work / Math.min(conditions.threads, chains);
  return { ...scheme, tiles, tile, tasks, workspace: numbers(workspace), work, chains, seconds };
}

/** `size` counts numbers. With `'auto'`, zero levels is the answer wherever recursion does not pay. */
export function choose(size: Shape, conditions: Conditions): Choice {
  const { levels, layout, maxWorkspace } = conditions;
  const depths =
    levels === 'auto' ? Array.from({ length: MOST_AUTOMATIC_LEVELS + 1 }, (_, k) => k) : [levels];
  const all = depths.flatMap((depth) =>
    (layout ? [layout] : LAYOUTS).map((each) => evaluate(size, depth, each, conditions)),
  );
  const fitting = all.filter(({ workspace }) => workspace <= maxWorkspace);
  if (fitting.length === 0) {
    const [needed, allowed] = [all[0].workspace, maxWorkspace].map(
      (count) => (100 * count) / (size.rows * size.cols),
    );
    const sizes = `${needed.toFixed(0)}% of the size of the product, and maxWorkspace allows ${allowed.toFixed(0)}%`;
    throw failure(
      'TOO_LARGE',
      `${levels} levels with ${all[0].layout} buffers need a workspace of ${sizes}.`,
    );
  }
  // Candidates come in order of rising error and memory.
  return fitting.reduce((best, each) => {
    const margin = best.levels > 0 && each.levels > best.levels ? WORTH_A_LEVEL : WORTHWHILE;
    return each.seconds * margin < best.seconds ? each : best;
  });
}
