import { allocate, type View } from '@tilewise/tiles';
import { describe, VIEW_FIELDS } from '../primitives/call.js';
import type { Primitives } from '../primitives/primitives.js';
import { Scratch } from '../primitives/scratch.js';

// Where the numbers of a call lie, as in native/call.h. Its views follow them.
const ALPHA = 0;
const BETA = 1;
const FIRST = 2;
const SINGLE = 3;
const MIRROR_SIGN = 4;
const CHECKS_MIRROR = 5;
const WRITES_MIRROR = 6;
const VIEWS = 7;
const MAX_VIEWS = 4;

/** Takes the numbers and views, then the array or loan of each view. */
type Call<Result = void> = (fields: Float64Array, ...arrays: (Float64Array | number)[]) => Result;

interface Functions {
  gemm: Call;
  solve: Call;
  combine: Call;
  reflectColumns: Call<number>;
  smallCholesky: Call<number>;
  move: Call<number>;
  measure: Call;
  weigh: Call;
  lend(array: Float64Array): number;
  reclaim(loan: number): void;
  prepare(array: Float64Array): number;
  spin(): number;
  stepAside(taken: number): number;
}

/** The functions for each instruction set that this processor has, the best first. */
export type Addon = Record<string, Functions>;

/** Keeps each lent array from being collected. */
const lent = new Map<number, Float64Array>();

export function nativePrimitives(native: Functions): Primitives {
  const fields = new Float64Array(VIEWS + MAX_VIEWS * VIEW_FIELDS);
  const operand = (k: number, view: View): Float64Array | number => {
    describe(fields, VIEWS + k * VIEW_FIELDS, view);
    return view.store.loan || view.store.data;
  };
  return {
    gemm(c, alpha, a, b, beta) {
      fields[ALPHA] = alpha;
      fields[BETA] = beta;
      native.gemm(fields, operand(0, c), operand(1, a), operand(2, b));
    },
    solve(b, alpha, t) {
      fields[ALPHA] = alpha;
      native.solve(fields, operand(0, b), operand(1, t));
    },
    combine(c, alpha, a, beta, b) {
      fields[ALPHA] = alpha;
      fields[BETA] = beta;
      native.combine(fields, operand(0, c), operand(1, a), operand(2, b));
    },
    reflectColumns(top, body, t, first, single) {
      fields[FIRST] = first;
      fields[SINGLE] = Number(single);
      return native.reflectColumns(fields, operand(0, top), operand(1, body), operand(2, t));
    },
    smallCholesky: (a) => native.smallCholesky(fields, operand(0, a)),
    move({ to, from, alpha, mirror }, sums) {
      fields[ALPHA] = alpha;
      fields[MIRROR_SIGN] = mirror?.sign ?? 0;
      fields[CHECKS_MIRROR] = mirror && !mirror.write ? 1 : 0;
      fields[WRITES_MIRROR] = mirror?.write ? 1 : 0;
      const image = mirror?.view ?? to;
      return native.move(fields, operand(0, to), operand(1, from), operand(2, image), operand(3, sums));
    },
    measure: (norms, a) => native.measure(fields, operand(0, norms), operand(1, a)),
    weigh: (y, a, x) => native.weigh(fields, operand(0, y), operand(1, a), operand(2, x)),
    scratch: new Scratch((length) => {
      const data = allocate(Math.ceil(1.5 * length) + 4096, "A kernel's workspace");
      return { store: { data }, base: native.prepare(data) };
    }),
    reach: (tiles, _outputs, work) => work(tiles),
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
