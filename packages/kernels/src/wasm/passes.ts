import { duplicate } from '../blas/add.js';
import type { Passes } from '../loops/panel.js';
import type { Primitives } from '../primitives/primitives.js';

/** The passes of a Householder step as products, which WebAssembly makes with vectors. */
export function passesByProducts(ops: Primitives): Passes {
  return {
    products(w, body, first, j) {
      const rows = body.rows - first;
      ops.gemm(w, 1, body.block(first, 0, rows, body.cols).adjoint(), body.block(first, j, rows, 1), 0);
    },
    update(w, body, first, j) {
      const x = body.block(first, j, body.rows - first, 1);
      const mark = ops.scratch.mark();
      if (x.plane) ops.gemm(x, 1, duplicate(ops, x), w.block(j, 0, 1, 1), 0);
      else ops.combine(x, w.get(j, 0), x, 0, x);
      ops.scratch.release(mark);
      const right = body.cols - j - 1;
      ops.gemm(body.block(first, j + 1, x.rows, right), 1, x, w.block(j + 1, 0, right, 1).transpose(), 1);
    },
  };
}
