import { allocate } from '@tilewise/tiles';
import { CALL_FIELDS, writeCall } from '../primitives/call.js';
import { sumCount, type Primitives } from '../primitives/primitives.js';
import { Scratch } from '../primitives/scratch.js';

type Call<Result = void> = (
  fields: Float64Array,
  x: Float64Array,
  y: Float64Array,
  z: Float64Array,
) => Result;

interface Functions {
  gemm: Call;
  solve: Call;
  combine: Call;
  reflectColumns: Call<number>;
  smallCholesky: Call<number>;
  transfer(
    moves: Float64Array,
    to: Float64Array,
    from: Float64Array,
    sums: Float64Array,
    threads: number,
  ): void;
  prepare(array: Float64Array): number;
  spin(): number;
  stepAside(taken: number): number;
}

/** The functions for each instruction set that this processor has, the best first. */
export type Addon = Record<string, Functions>;

export function nativePrimitives(functions: Functions): Primitives {
  const { gemm, solve, combine, reflectColumns, smallCholesky, transfer, prepare, spin } = functions;
  const fields = new Float64Array(CALL_FIELDS);
  return {
    gemm(c, alpha, a, b, beta) {
      writeCall(fields, 0, c, a, b, alpha, beta);
      gemm(fields, c.store.data, a.store.data, b.store.data);
    },
    solve(b, alpha, t) {
      writeCall(fields, 0, b, t, t, alpha, 0);
      solve(fields, b.store.data, t.store.data, t.store.data);
    },
    combine(c, alpha, a, beta, b) {
      writeCall(fields, 0, c, a, b, alpha, beta);
      combine(fields, c.store.data, a.store.data, b.store.data);
    },
    reflectColumns(top, body, t, first, single) {
      writeCall(fields, 0, top, body, t, first, single ? 1 : 0);
      return reflectColumns(fields, top.store.data, body.store.data, t.store.data);
    },
    smallCholesky(a) {
      writeCall(fields, 0, a, a, a, 0, 0);
      return smallCholesky(fields, a.store.data, a.store.data, a.store.data);
    },
    scratch: new Scratch((length) => {
      const data = allocate(Math.ceil(1.5 * length) + 4096, "A kernel's workspace");
      return { store: { data }, base: prepare(data) };
    }),
    reach: (tiles, _outputs, work) => work(tiles),
    transfer(moves, threads) {
      const sums = new Float64Array(sumCount(moves));
      const list = new Float64Array((CALL_FIELDS + 1) * moves.length);
      moves.forEach(({ to, from, alpha, mirror }, k) => {
        const at = (CALL_FIELDS + 1) * k;
        writeCall(list, at, to, from, mirror?.view ?? to, alpha, mirror?.sign ?? 0);
        list[at + CALL_FIELDS] = mirror?.write ? 1 : 0;
      });
      if (moves.length > 0) transfer(list, moves[0].to.store.data, moves[0].from.store.data, sums, threads);
      return sums;
    },
    prepare,
    spin,
    stepAside: functions.stepAside,
  };
}
