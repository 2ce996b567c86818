import * as dag from '@tilewise/dag';
import { cost, strassen, type Choice } from '@tilewise/strassen';
import { TilewiseError, type TileMatrix } from '@tilewise/tiles';
import type { Call, Steps } from './call/call.js';
import { isDefault, perform, performSync, type Driver } from './call/perform.js';
import { zeros } from './dense.js';
import {
  toAnswer,
  toColumns,
  toMatrix,
  type Answer,
  type MatrixInput,
  type Operand,
  type Columns,
} from './input.js';
import { load } from './layout/load.js';
import { deliver, deliverWhole } from './layout/write.js';
import type { Matrix } from './matrix.js';
import * as oneTile from './one-tile.js';
import type { MultiplyOptions } from './options.js';
import { planProduct } from './plan/product.js';

type Operands = Record<'A' | 'B' | 'C', TileMatrix>;

/** Only the order of tasks depends on these. */
const WEIGHTS = { gemm: 20, add: 1, axpby: 1, merge: 2 };

function* recurse(call: Call, operands: Operands, choice: Choice): Steps<void> {
  const { tile } = choice;
  const { workspace } = cost(choice.tiles, choice);
  const strip = (count: number, tileRows: number, tileCols: number): TileMatrix =>
    call.tiles({ rows: count * tileRows, cols: tileCols, tileRows, tileCols, complex: operands.C.complex });
  const temporaries = {
    SA: strip(workspace.A, tile.rows, tile.terms),
    SB: strip(workspace.B, tile.terms, tile.cols),
    SC: strip(workspace.C, tile.rows, tile.cols),
  };
  yield* call.run(operands, (graph, { A, B, C }) => strassen(graph, A, B, C, choice), {
    weights: WEIGHTS,
    temporaries,
  });
  for (const tiles of Object.values(temporaries)) call.discard(tiles);
}

function* steps<B, A>(call: Call, a: Operand, b: Operand): Steps<Answer<B, A>> {
  call.honour('into');
  const complex = !!(a.imag || b.imag);
  const answer = (c: Matrix): Answer<B, A> => (call.options.into ? (c as Answer<B, A>) : toAnswer(b, c));
  const choice = planProduct(call, { rows: a.rows, terms: a.cols, cols: b.cols }, complex);
  if (a.rows * a.cols * b.cols === 0) return answer(deliverWhole(call, zeros(a.rows, b.cols, complex)));

  const { tile, tiles, levels } = choice;
  const [rows, terms, cols] =
    levels > 0
      ? [tile.rows * tiles.rows, tile.terms * tiles.terms, tile.cols * tiles.cols]
      : [a.rows, a.cols, b.cols];
  const A = load(call, a, {
    tileRows: tile.rows,
    tileCols: tile.terms,
    padTo: [rows, terms],
    unchecked: true,
  });
  const B = load(call, b, {
    tileRows: tile.terms,
    tileCols: tile.cols,
    padTo: [terms, cols],
    unchecked: true,
  });
  const operands = {
    A: A.tiles,
    B: B.tiles,
    C: call.tiles({ rows, cols, tileRows: tile.rows, tileCols: tile.cols, complex }),
  };

  // Strassen's sums grow up to fourfold a level on each side, and would spread a NaN or an overflow everywhere.
  const growth = 4 ** levels;
  if (levels > 0 && Number.isFinite(8 * (growth * A.norm) * (growth * B.norm)))
    yield* recurse(call, operands, choice);
  else {
    if (levels > 0) {
      call.follow({ ...call.plan, method: 'classical', explain: undefined });
      call.warn('the input holds NaN, infinity or numbers near overflow, so it got the classical product.');
    }
    yield* call.run(operands, (graph, grids) => dag.multiply(graph, grids.A, grids.B, grids.C), {
      key: 'multiply',
    });
  }
  call.discard(A.tiles);
  call.discard(B.tiles);
  return answer(deliver(call, operands.C, { rows: a.rows, cols: b.cols, unchecked: true }).matrix);
}

function start<B, A, R>(
  left: MatrixInput,
  right: B,
  options: MultiplyOptions,
  drive: Driver<Answer<B, A>, R>,
): Answer<B, A> | R {
  const [a, b] = [toMatrix('A', left), toColumns('B', right)];
  if (a.cols !== b.rows) {
    throw new TilewiseError(
      'SHAPE',
      `A has ${a.cols} columns, so B must have as many rows, but has ${b.rows}.`,
    );
  }
  // Recursion never pays on one tile.
  const plain =
    isDefault(options) ||
    (options?.strassen === 'auto' && isDefault({ ...options, strassen: undefined } as MultiplyOptions));
  const c = plain && oneTile.multiply(a, b);
  return c ? toAnswer<B, A>(b, c) : drive(options, (call) => steps(call, a, b));
}

/** A·B. NaN and infinity are allowed, and spread as they do in plain arithmetic. */
export async function multiply<B extends Columns, A extends MatrixInput = MatrixInput>(
  a: A,
  b: B,
  options: MultiplyOptions = {},
): Promise<Answer<B, A>> {
  return start(a, b, options, perform<Answer<B, A>>);
}

export function multiplySync<B extends Columns, A extends MatrixInput = MatrixInput>(
  a: A,
  b: B,
  options: MultiplyOptions = {},
): Answer<B, A> {
  return start(a, b, options, performSync<Answer<B, A>>);
}
