// A product of tiled copies: the way for operands that are read many times, or that are not in memory.
import { cost, strassen, type Choice } from '@tilewise/strassen';
import type { View } from '@tilewise/tiles';
import type { Reporter } from '../call/reporter.js';
import type { Job, Steps } from '../call/steps.js';
import type { Workspace } from '../call/workspace.js';
import type { Operand } from '../input/operand.js';
import { cut, Tiles } from '../input/tiles.js';
import { isLower, load, loadDiagonal } from '../layout/load.js';
import { continued } from '../plan/plan.js';
import { classicalJob, lowerOnly, partialsOf } from './classical.js';
import type { Symmetry } from './in-place.js';
import type { TiledPlan } from './plan.js';

/** Only the order of tasks depends on these. */
const WEIGHTS = { gemm: 20, add: 1, axpby: 1, merge: 2 };

/** Strassen-Winograd's sums grow up to fourfold a level on each side, and up to eight products are added. */
const [GROWTH_A_LEVEL, MOST_ADDED] = [4, 8];

const UNCHECKED = { unchecked: true };

function* recurse(work: Workspace, operands: Tiles[], choice: Choice, plan: TiledPlan): Steps<void> {
  const { tile } = choice;
  const { workspace } = cost(choice.tiles, choice);
  const strip = (count: number, rows: number, cols: number): Tiles =>
    work.memory.tiles({
      rowStarts: cut(count * rows, rows),
      colStarts: [0, cols],
      complex: operands[2].complex,
    });
  const temporaries = [
    strip(workspace.A, tile.rows, tile.terms),
    strip(workspace.B, tile.terms, tile.cols),
    strip(workspace.C, tile.rows, tile.cols),
  ];
  const job: Job = {
    names: ['A', 'B', 'C', 'SA', 'SB', 'SC'],
    ownGrids: temporaries.length,
    weights: WEIGHTS,
    list: (graph, [A, B, C]) => strassen(graph as Parameters<typeof strassen>[0], A, B, C, choice),
  };
  yield* work.run(job, [...operands, ...temporaries], plan);
  for (const tiles of temporaries) work.memory.discard(tiles);
}

/** The same tiles, as the matrix's transpose or adjoint. */
function mirrorOf(b: Tiles, symmetry: Symmetry): Tiles {
  const views = b.views.map((_, k) =>
    b.at(Math.floor(k / b.across), k % b.across)?.[symmetry === 'hermitian' ? 'adjoint' : 'transpose'](),
  );
  return new Tiles(b.colStarts, b.rowStarts, views, b.complex, b.replicated);
}

/** Tiles that are each row-major. */
function tilesByRows(work: Workspace, a: Operand, rowStarts: number[], colStarts: number[]): Tiles {
  const tiles = mirrorOf(
    work.memory.tiles({ rowStarts: colStarts, colStarts: rowStarts, complex: a.complex }),
    'symmetric',
  );
  load(work, a, tiles, UNCHECKED);
  return tiles;
}

/** The classical product, by threads that borrow the new result and sum into it. That saves a matrix, and a pass. */
export function* multiplyInto(
  work: Workspace,
  a: Operand,
  b: Operand,
  result: View,
  plan: TiledPlan,
): Steps<void> {
  const [rowStarts, termStarts, colStarts] = [
    cut(a.rows, plan.tileRows),
    cut(a.cols, plan.depth),
    cut(b.cols, plan.tile),
  ];
  work.prepareFor(plan);
  const C = Tiles.over(result, rowStarts, colStarts);
  const matrices = [
    tilesByRows(work, a, rowStarts, termStarts),
    tilesByRows(work, b, termStarts, colStarts),
    C,
  ];
  if (plan.runs > 1) matrices.push(partialsOf(work, C, plan.runs, true, false));
  yield* work.run(classicalJob(false), matrices, plan);
}

/** A·B in tiles, which Strassen-Winograd pads with zeros. With a symmetry, only its lower triangle. */
export function* multiplyTiled(
  work: Workspace,
  reporter: Reporter,
  a: Operand,
  b: Operand,
  plan: TiledPlan,
  symmetry: Symmetry,
): Steps<Tiles> {
  const { tile, tiles, levels } = plan.choice;
  const rowStarts = cut(levels > 0 ? tile.rows * tiles.rows : a.rows, tile.rows);
  const termStarts = cut(levels > 0 ? tile.terms * tiles.terms : a.cols, tile.terms);
  const colStarts = cut(levels > 0 ? tile.cols * tiles.cols : b.cols, tile.cols);
  const half = symmetry !== undefined;
  work.prepareFor(plan);
  const B = work.memory.tiles({ rowStarts: termStarts, colStarts, complex: b.complex });
  const normOfB = load(work, b, B, UNCHECKED);
  const isMirror = half && B.replicated;
  const A = isMirror
    ? mirrorOf(B, symmetry)
    : work.memory.tiles({ rowStarts, colStarts: termStarts, complex: a.complex });
  const normOfA = isMirror ? normOfB : load(work, a, A, UNCHECKED);
  const C = work.memory.tiles({
    rowStarts,
    colStarts,
    complex: a.complex || b.complex,
    keep: half ? isLower : undefined,
  });

  const growth = GROWTH_A_LEVEL ** levels;
  if (a.rows * a.cols * b.cols === 0) loadDiagonal(work, C, 0);
  // Strassen's sums would spread a NaN or an overflow everywhere.
  else if (levels > 0 && Number.isFinite(MOST_ADDED * (growth * normOfA) * (growth * normOfB)))
    yield* recurse(work, [A, B, C], plan.choice, plan);
  else {
    if (levels > 0) {
      reporter.follow(continued({ ...plan, method: 'classical' }, plan.flops));
      reporter.warn(
        'the input holds NaN, infinity or numbers near overflow, so it got the classical product.',
      );
    }
    const partials = plan.runs > 1 ? [partialsOf(work, C, plan.runs, false, half)] : [];
    yield* work.run(classicalJob(half), [A, B, half ? lowerOnly(C) : C, ...partials], plan);
  }
  work.memory.discard(A);
  work.memory.discard(B);
  return C;
}
