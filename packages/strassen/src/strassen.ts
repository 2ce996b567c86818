import type { GraphBuilder, TileGrid } from '@tilewise/dag';
import { product, type Block } from './block.js';
import { cost } from './cost.js';
import { failure } from './error.js';
import { bufferCounts, resolve, type Scheme } from './scheme.js';
import { inPhases, inTurns, type Level } from './steps.js';

/**
 * C = A·B. All tiles of a matrix have one shape, and tile counts are multiples of 2^levels.
 * The temporaries are three new grids of one column: `SA`, `SB` and `SC`, with tiles shaped like those of A, B
 * and C, and as many as `cost` gives.
 */
export function strassen(graph: GraphBuilder, a: TileGrid, b: TileGrid, c: TileGrid, scheme: Scheme): void {
  if (a.cols !== b.rows || a.rows !== c.rows || b.cols !== c.cols) {
    const shapes = `${a.rows} x ${a.cols} tiles times ${b.rows} x ${b.cols} into ${c.rows} x ${c.cols}`;
    throw failure('SHAPE', `Cannot multiply ${shapes}.`);
  }
  const shape = { rows: a.rows, terms: a.cols, cols: b.cols };
  const resolved = resolve(shape, scheme);
  const { levels, layout } = resolved;
  const { workspace, tasks } = cost(shape, scheme);
  if (tasks === 0) return;
  graph.announce(tasks);
  if (levels === 0) return product(graph, c, a, b);

  const [takeA, takeB, takeC] = (['A', 'B', 'C'] as const).map((key) => {
    const strip = graph.grid(`S${key}`, workspace[key], 1);
    let used = 0;
    return (count: number, like: Block): Block[] =>
      Array.from({ length: count }, () => {
        const [rows, cols, first] = [like.rows / 2, like.cols / 2, used];
        used += rows * cols;
        return { rows, cols, at: (i, j) => strip.at(first + i + j * rows, 0) };
      });
  });

  const shared: Level['buffers'][] = [];
  function call(level: number, to: Block, left: Block, right: Block): void {
    const last = level === levels - 1;
    const counts = bufferCounts(resolved, last);
    const fresh = (): Level['buffers'] => ({
      A: takeA(counts.A, left),
      B: takeB(counts.B, right),
      C: takeC(counts.C, to),
    });
    const buffers = layout === 'private' ? fresh() : (shared[level] ??= fresh());
    const recurse: Level['recurse'] = last ? undefined : (...blocks) => call(level + 1, ...blocks);
    // Private buffers gain nothing from sharing between T and U, which only adds waits.
    const square = resolved.square && layout !== 'private';
    (layout === 'low-memory' ? inTurns : inPhases)({ graph, buffers, square, recurse }, to, left, right);
  }
  call(0, c, a, b);
}
