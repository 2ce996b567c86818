import { allocate } from '@tilewise/tiles';
import type { Engine, Leaves } from '../primitives/primitives.js';
import { Scratch } from '../primitives/scratch.js';
import { call, Field, Mirror, Primitive, type Entry } from './call.js';
import { chase, unchase } from './chase.js';

interface Functions extends Entry {
  lend(array: Float64Array): number;
  reclaim(loan: number): void;
  prepare(array: Float64Array): number;
  spin(): number;
  stepAside(taken: number): number;
}

/** The functions for each instruction set that this processor has, the best first. */
export type Addon = Record<string, Functions>;

/** Measured with AVX2. The first five are within the limits in native/primitives.h. */
const LEAVES: Leaves = {
  solve: 192,
  complexSolve: 128,
  cholesky: 128,
  panel: 32,
  lu: 16,
  reflectedColumns: 4,
  reflectedEntries: 1024,
};

/** Keeps each lent array from being collected. */
const lent = new Map<number, Float64Array>();

export function nativePrimitives(native: Functions): Engine {
  const { fields } = native;
  const scratch = new Scratch((length) => {
    const data = allocate(Math.ceil(1.5 * length) + 4096, "A kernel's workspace");
    return { store: { data }, base: native.prepare(data) };
  });
  return {
    leaves: LEAVES,
    startCost: 1,
    scratch,
    gemm(c, alpha, a, b, beta) {
      fields[Field.alpha] = alpha;
      fields[Field.beta] = beta;
      call(native, Primitive.gemm, c, a, b);
    },
    solve(b, alpha, t) {
      fields[Field.alpha] = alpha;
      call(native, Primitive.solve, b, t);
    },
    combine(c, alpha, a, beta, b) {
      fields[Field.alpha] = alpha;
      fields[Field.beta] = beta;
      call(native, Primitive.combine, c, a, b);
    },
    cholesky(a) {
      call(native, Primitive.cholesky, a);
      return fields[Field.result] | 0;
    },
    factorPanel(top, body, t, single) {
      fields[Field.single] = single ? 1 : 0;
      call(native, Primitive.factorPanel, top, body, t);
    },
    reflectEach(v, t, top, body, adjoint) {
      fields[Field.adjoint] = adjoint ? 1 : 0;
      call(native, Primitive.reflectEach, v, t, top, body);
    },
    pivotedSteps(a, c, labels, from, end, tolerance) {
      fields[Field.from] = from;
      fields[Field.end] = end;
      fields[Field.tolerance] = tolerance;
      call(native, Primitive.pivotedSteps, a, c, labels, scratch.take(2 * a.cols));
    },
    eliminate: (a, pivots) => call(native, Primitive.eliminate, a, pivots),
    exchange: (a, b, pairs) => call(native, Primitive.exchange, a, b, pairs),
    move({ to, from, alpha, mirror }, sums) {
      fields[Field.alpha] = alpha;
      fields[Field.mirror] = !mirror ? Mirror.none : mirror.write ? Mirror.written : Mirror.checked;
      fields[Field.mirrorSign] = mirror?.sign ?? 0;
      call(native, Primitive.move, to, from, mirror?.view ?? to, sums);
      return fields[Field.result];
    },
    measure: (norms, a) => call(native, Primitive.measure, norms, a),
    weigh: (y, a, x) => call(native, Primitive.weigh, y, a, x),
    chase: (what) => chase(native, scratch, what),
    unchase: (x, stored, sweeps) => unchase(native, scratch, x, stored, sweeps),
    lend(array) {
      const loan = native.lend(array);
      if (loan) lent.set(loan, array);
      return loan;
    },
    reclaim(loan) {
      native.reclaim(loan);
      lent.delete(loan);
    },
    prepare: native.prepare,
    spin: native.spin,
    stepAside: native.stepAside,
  };
}
