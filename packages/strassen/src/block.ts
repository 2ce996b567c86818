// Rectangles of tiles, and the three kinds of task that work on them.
import type { GraphBuilder, Handle } from '@tilewise/dag';

export interface Block {
  readonly rows: number;
  readonly cols: number;
  at(i: number, j: number): Handle;
}

/** The top left, top right, bottom left and bottom right. */
export function quadrants(block: Block): Block[] {
  const [rows, cols] = [block.rows / 2, block.cols / 2];
  return [0, 1, 2, 3].map((k) => ({
    rows,
    cols,
    at: (i, j) => block.at(i + (k >> 1) * rows, j + (k & 1) * cols),
  }));
}

function eachTile({ rows, cols }: Block, visit: (i: number, j: number) => void): void {
  for (let j = 0; j < cols; j++) for (let i = 0; i < rows; i++) visit(i, j);
}

/** c = a + sign·b. The target may be either term. */
export function add(graph: GraphBuilder, c: Block, a: Block, sign: 1 | -1, b: Block): void {
  eachTile(c, (i, j) => {
    const target = c.at(i, j);
    if (c === a) graph.add('axpby', { reads: b.at(i, j), updates: target, args: { alpha: sign, beta: 1 } });
    else if (c === b)
      graph.add('axpby', { reads: a.at(i, j), updates: target, args: { alpha: 1, beta: sign } });
    else graph.add('add', { reads: [a.at(i, j), b.at(i, j)], writes: target, args: { beta: sign } });
  });
}

/** Four additions in one pass over the tiles: x += p, y += x, x += z, z += y. */
export function merge(graph: GraphBuilder, p: Block, x: Block, y: Block, z: Block): void {
  eachTile(p, (i, j) =>
    graph.add('merge', { reads: p.at(i, j), updates: [x.at(i, j), y.at(i, j), z.at(i, j)] }),
  );
}

/** The classical product: c = a·b, or with a sign, c += sign·a·b. */
export function product(graph: GraphBuilder, c: Block, a: Block, b: Block, sign?: 1 | -1): void {
  const args = { alpha: sign ?? 1, adjointA: false, adjointB: false };
  eachTile(c, (i, j) => {
    for (let k = 0; k < a.cols; k++) {
      const reads = [a.at(i, k), b.at(k, j)];
      graph.add(
        'gemm',
        k > 0 || sign
          ? { reads, updates: c.at(i, j), args, commutes: 'sum' }
          : { reads, writes: c.at(i, j), args },
      );
    }
  });
}
