// One level of Winograd's form of Strassen's product: 7 products and 15 additions of quadrants.
//
//   T1 = A21 + A22   T5 = B12 − B11   Q1 = T2·T6     Q5 = T1·T5    U1 = Q1 + Q2   C11 = Q2 + Q3
//   T2 = T1 − A11    T6 = B22 − T5    Q2 = A11·B11   Q6 = T4·B22   U2 = U1 + Q4   C12 = U1 + U3
//   T3 = A11 − A21   T7 = B22 − B12   Q3 = A12·B21   Q7 = A22·T8   U3 = Q5 + Q6   C21 = U2 − Q7
//   T4 = A12 − T2    T8 = T6 − B21    Q4 = T3·T7                                  C22 = U2 + Q5
import type { GraphBuilder } from '@tilewise/dag';
import { add, merge, product, quadrants, type Block } from './block.js';

export interface Level {
  graph: GraphBuilder;
  /** Buffers shaped like a quadrant of A, of B and of C. */
  buffers: Record<'A' | 'B' | 'C', Block[]>;
  /** Whether those three shapes are one. */
  square: boolean;
  /** c = a·b, one level down. Absent at the last level, whose products are classical. */
  recurse?: (c: Block, a: Block, b: Block) => void;
}

/** All sums, then all products, then all results, with a buffer for each T and Q. */
export function inPhases({ graph, buffers, square, recurse }: Level, c: Block, a: Block, b: Block): void {
  const [[a11, a12, a21, a22], [b11, b12, b21, b22], [c11, c12, c21, c22]] = [a, b, c].map(quadrants);
  const [[t1, t2, t3, t4], [t5, t6, t7, t8], [q1, q2, q3, q4, q5, q6, q7]] = [
    buffers.A,
    buffers.B,
    buffers.C,
  ];
  const [u1, u2, u3] = square ? [t1, t2, t3] : [q1, q4, q6];
  const times = recurse ?? ((to, x, y) => product(graph, to, x, y));
  add(graph, t1, a21, 1, a22);
  add(graph, t2, t1, -1, a11);
  add(graph, t3, a11, -1, a21);
  add(graph, t4, a12, -1, t2);
  add(graph, t5, b12, -1, b11);
  add(graph, t6, b22, -1, t5);
  add(graph, t7, b22, -1, b12);
  add(graph, t8, t6, -1, b21);

  times(q1, t2, t6);
  times(q2, a11, b11);
  times(q3, a12, b21);
  times(q4, t3, t7);
  times(q5, t1, t5);
  times(q6, t4, b22);
  times(q7, a22, t8);

  add(graph, u1, q1, 1, q2);
  add(graph, u2, u1, 1, q4);
  add(graph, u3, q5, 1, q6);
  add(graph, c11, q2, 1, q3);
  add(graph, c12, u1, 1, u3);
  add(graph, c21, u2, -1, q7);
  add(graph, c22, u2, 1, q5);
}

/** The sums take turns in two buffers, and the products wait in the quadrants of C. */
export function inTurns({ graph, buffers, square, recurse }: Level, c: Block, a: Block, b: Block): void {
  const [[a11, a12, a21, a22], [b11, b12, b21, b22], [c11, c12, c21, c22]] = [a, b, c].map(quadrants);
  const [[x], [y]] = [buffers.A, buffers.B];
  const times = recurse ?? ((to, left, right) => product(graph, to, left, right));
  add(graph, x, a11, -1, a21);
  add(graph, y, b22, -1, b12);
  times(c21, x, y); // Q4
  add(graph, x, a21, 1, a22);
  add(graph, y, b12, -1, b11);
  times(c22, x, y); // Q5
  add(graph, x, x, -1, a11);
  add(graph, y, b22, -1, y);
  times(c12, x, y); // Q1
  add(graph, x, a12, -1, x);
  add(graph, y, y, -1, b21);

  if (!recurse) {
    // A classical product adds to its target at no cost, which absorbs three of the additions.
    product(graph, c11, a11, b11); // Q2
    merge(graph, c11, c12, c21, c22);
    product(graph, c12, x, b22, 1); // Q6
    product(graph, c21, a22, y, -1); // Q7
    product(graph, c11, a12, b21, 1); // Q3
    return;
  }
  const q2 = square ? x : buffers.C[0];
  recurse(c11, x, b22); // Q6
  recurse(q2, a11, b11);
  merge(graph, q2, c12, c21, c22);
  add(graph, c12, c12, 1, c11);
  recurse(c11, a22, y); // Q7
  add(graph, c21, c21, -1, c11);
  recurse(c11, a12, b21); // Q3
  add(graph, c11, c11, 1, q2);
}
