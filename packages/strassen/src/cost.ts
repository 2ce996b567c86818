// What a scheme costs, without building its graph.
import { bufferCounts, resolve, type Scheme, type Shape } from './scheme.js';

export interface Cost {
  tasks: number;
  /** The tasks that multiply two tiles. */
  products: number;
  /** On square tiles of side nb: 2nb³ − nb² for each product, and nb² for each of the 15 additions a level. */
  flops(nb: number): number;
  /** Temporary tiles, by the matrix whose tiles they are shaped like. */
  workspace: Record<'A' | 'B' | 'C', number>;
  /** Tiles that the additions read or write, likewise. */
  traffic: Record<'A' | 'B' | 'C', number>;
}

/** `shape` counts tiles. */
export function cost(shape: Shape, scheme: Scheme): Cost {
  const resolved = resolve(shape, scheme);
  const { levels, layout } = resolved;
  const whole = { A: shape.rows * shape.terms, B: shape.terms * shape.cols, C: shape.rows * shape.cols };
  const products = ((shape.rows * shape.terms * shape.cols) / 8 ** levels) * 7 ** levels;
  const [workspace, traffic] = [
    { A: 0, B: 0, C: 0 },
    { A: 0, B: 0, C: 0 },
  ];
  let tasks = products;
  let additions = 0;
  for (let level = 0; level < levels && products > 0; level++) {
    const last = level === levels - 1;
    const buffers = bufferCounts(resolved, last);
    for (const key of ['A', 'B', 'C'] as const) {
      const quadrant = whole[key] / 4 ** (level + 1);
      const tiles = 7 ** level * quadrant;
      const written = key === 'C' ? 7 : 4;
      // A merge is four additions on seven tiles, and the last level's products absorb three more.
      const fused = key === 'C' && layout === 'low-memory';
      const plain = fused ? (last ? 0 : 3) : written;
      additions += written * tiles;
      tasks += (plain + (fused ? 1 : 0)) * tiles;
      traffic[key] += (3 * plain + (fused ? 7 : 0)) * tiles;
      workspace[key] += buffers[key] * (layout === 'private' ? tiles : quadrant);
    }
  }
  return {
    tasks,
    products,
    flops: (nb) => products * (2 * nb ** 3 - nb ** 2) + additions * nb ** 2,
    workspace,
    traffic,
  };
}

/**
 * The thesis's r_min: where the task count of p x p tiles stops falling, rounded up, and at least 1. That level has
 * the fewest tasks if p is a power of two from 32 up. At p = 4, 8 and 16, level 0 has fewer.
 */
export function rMin(p: number): number {
  return Math.max(1, Math.ceil(Math.log2((p * Math.log(8 / 7)) / (5 * Math.log(7 / 4)))));
}
