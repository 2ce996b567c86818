// What can be done with a positive definite matrix, as steps for either driver.
import * as dag from '@tilewise/dag';
import type { DenseMatrix, TileMatrix } from '@tilewise/tiles';
import type { Call, Steps } from '../call/call.js';
import { scaleRows, times } from '../dense.js';
import type { Operator } from '../condition/estimate.js';
import { judge, reciprocalCondition } from '../condition/judge.js';
import type { Operand } from '../input.js';
import { load, loadHermitian, type Hermitian } from '../layout/load.js';
import { store } from '../layout/store.js';
import { deliver } from '../layout/write.js';
import type { Matrix } from '../matrix.js';
import type { CholeskyOptions, InverseOptions } from '../options.js';
import { planCholesky } from '../plan/cholesky.js';

/** A complex operation is four real ones. */
export const realFlops = (complex: unknown, flops: number): number => (complex ? 4 * flops : flops);

/** Plans to factor A, or to invert it, and tiles its lower triangle. */
export function prepare(call: Call, a: Operand, inverted: boolean, tolerance: number): Hermitian {
  planCholesky(call, a.rows, !!a.imag, inverted);
  return loadHermitian(call, a, (call.options as CholeskyOptions).triangle, tolerance);
}

export function* factorize(call: Call, { tiles }: Hermitian): Steps<void> {
  yield* call.run({ A: tiles }, (graph, { A }) => dag.cholesky(graph, A), { key: 'cholesky' });
}

/** A⁻¹·B. NaN and infinity pass through unchecked. */
export function* solveFactored(call: Call, l: TileMatrix, b: DenseMatrix): Steps<DenseMatrix> {
  const { tiles } = load(
    call,
    { name: 'B', ...b },
    { tileRows: call.plan.tile, complex: l.complex, unchecked: true },
  );
  yield* call.run({ L: call.borrow(l), B: tiles }, (graph, { L, B }) => dag.choleskySolve(graph, L, B), {
    key: 'solve',
  });
  const x = store(call, tiles, { unchecked: true });
  call.discard(tiles);
  return x;
}

function inverseOperator(call: Call, l: TileMatrix): Operator {
  return (x) => solveFactored(call, l, x);
}

export function rcond(call: Call, { tiles, norm }: Hermitian): Steps<number> {
  return reciprocalCondition(tiles.rows, norm, inverseOperator(call, tiles));
}

/** The inverse of A scaled to a unit diagonal. */
function scaled(inverse: Operator, roots: ArrayLike<number>): Operator {
  const scale = (x: DenseMatrix): DenseMatrix => scaleRows(x, (i) => roots[i]);
  return function* (x, adjoint) {
    return scale(yield* inverse(scale(x), adjoint));
  };
}

export function* judgeFactor(call: Call, factor: Hermitian): Steps<void> {
  const inverse = scaled(inverseOperator(call, factor.tiles), factor.roots);
  yield* judge(call, factor.tiles.rows, yield* rcond(call, factor), inverse);
}

function renaming(call: Call, tiles: TileMatrix): ((graph: dag.Graph) => dag.Graph) | undefined {
  const { placement, maxWorkspace } = call.options as InverseOptions;
  if (placement !== 'out-of-place') return undefined;
  const tileBytes = (tiles.complex ? 16 : 8) * call.plan.tile * (call.plan.tile + 15);
  const side = tiles.rowStarts.length - 1;
  const maxTiles =
    maxWorkspace === undefined
      ? (side * (side + 1)) / 2
      : Math.min(side ** 3, Math.floor(maxWorkspace / tileBytes));
  return (graph) => {
    const renamed = dag.rename(graph, { maxTiles });
    const [before, after] = [graph, renamed].map((each) => dag.criticalPath(each, 'flops'));
    call.explain(
      `Out of place: ${renamed.spares.length} spare tiles take the critical path from ${before} to ${after}.`,
    );
    return renamed;
  };
}

/** Inverts A, or the A whose factor the tiles already hold, overwriting the tiles. */
export function* invert(call: Call, { tiles, norm, roots }: Hermitian, factored: boolean): Steps<Matrix> {
  const { variant, loops, pipelined } = call.options as InverseOptions;
  const order = `variant ${variant ?? 'chosen by size'}, loops ${loops ?? 'of that variant'}`;
  call.explain(`The inverse: ${order}, ${pipelined === false ? 'with barriers' : 'pipelined'}.`);
  const list = (graph: dag.GraphBuilder, { A }: { A: dag.TileGrid }): void => {
    if (!factored) return dag.inverse(graph, A, { variant, loops, pipelined });
    dag.triangularInverse(graph, A, { variant, loop: loops?.[1] as 'U' | 'D' | undefined });
    if (pipelined === false) graph.barrier();
    dag.triangularProduct(graph, A, { loop: loops?.[2] as 'U' | 'D' | undefined });
  };
  yield* call.run({ A: tiles }, list, {
    key: `inverse ${factored} ${variant} ${loops} ${pipelined}`,
    pass: renaming(call, tiles),
  });
  const x = deliver(call, tiles, { form: 'hermitian' });
  let whole: DenseMatrix | undefined;
  const apply: Operator = function* (y) {
    yield* [];
    return times((whole ??= x.whole()), y);
  };
  yield* judge(call, tiles.rows, 1 / (norm * x.norm), scaled(apply, roots));
  return x.matrix;
}
