// The tiles and threads of a Cholesky factorization, or of the inverse that follows from it.
import {
  checkTaskCount,
  evenSides,
  fastest,
  forecast,
  ONE_TILE_FLOPS,
  oneTilePlan,
  predict,
  realFlops,
  remembered,
  roughSeconds,
  settleThreads,
  threadChoices,
  type Load,
  type Machine,
  type Plan,
} from '../plan/plan.js';
import { taskSeconds } from '../plan/speeds.js';

/** The largest sides that are tried. Each is then lowered until it cuts the matrix evenly. */
const LIMITS = [576, 504, 432, 384, 336, 288, 264, 216, 192, 168, 144, 120, 96, 72];

/** The inverse's critical path is 9t + 23 to the factorization's 9t − 10, in units of which a GEMM has six. */
const INVERSE_PATH_GEMMS = 5;

/** The bytes that move in and out for each entry of the matrix: a triangle in, and for an inverse all of it out. */
const [FACTOR_BYTES, INVERSE_BYTES] = [12, 24];

function loadOf({ speeds }: Machine, n: number, tile: number, complex: boolean, inverted: boolean): Load {
  const side = Math.max(1, Math.min(n, tile));
  const t = n / side;
  const time = (kernel: string, cubes: number): number =>
    taskSeconds(speeds, kernel, realFlops(complex, cubes * side ** 3), side);
  const [potrf, trsm, syrk, gemm] = [time('potrf', 1 / 3), time('trsm', 1), time('syrk', 1), time('gemm', 2)];
  const pairs = (t * (t - 1)) / 2;
  const triples = (pairs * Math.max(0, t - 2)) / 3;
  let work = t * potrf + pairs * (trsm + syrk) + triples * gemm;
  let path = t * potrf + (t - 1) * trsm + Math.max(t - 1, 2 * t - 3) * syrk;
  if (inverted) {
    work +=
      t * (time('trtri', 1 / 3) + time('lauum', 1 / 3)) +
      pairs * (2 * trsm + syrk + time('trmm', 1)) +
      2 * triples * gemm;
    path = Math.min(work, path + INVERSE_PATH_GEMMS * gemm);
  }
  // The last k tile columns hold about k²/2 tasks at a time, so threads run short in the last √(2·threads), and
  // are idle for half of that time.
  const column = path / Math.max(1, t);
  return { work, path, ramp: (threads) => potrf + (column * Math.sqrt(2 * threads)) / 2 };
}

/** Plans to factor a matrix of order `n`, and perhaps to invert it. `given` is the caller's tile. */
export function planCholesky(
  machine: Machine,
  n: number,
  complex: boolean,
  inverted: boolean,
  given: number | undefined,
): Plan {
  const flops = realFlops(complex, (n * n * n) / (inverted ? 1 : 3));
  if (flops < ONE_TILE_FLOPS && !machine.grid && (given ?? n) >= n)
    return oneTilePlan('cholesky', given ?? n, given ?? n, flops);
  return remembered(machine, `cholesky ${n} ${complex} ${inverted} ${given}`, () => {
    const bytes = (complex ? 2 : 1) * (inverted ? INVERSE_BYTES : FACTOR_BYTES) * n * n;
    const counts = threadChoices(machine, roughSeconds(machine, flops, 0));
    const best = fastest(
      (given ? [given] : evenSides(n, LIMITS)).flatMap((tile) => {
        const load = loadOf(machine, n, tile, complex, inverted);
        return counts.map((threads) => ({ tile, threads, seconds: predict(machine, load, bytes, threads) }));
      }),
    );
    const { tile, seconds } = best;
    const side = Math.ceil(n / tile);
    checkTaskCount((n / tile) ** 3 / (inverted ? 2 : 6), tile);
    const threads = settleThreads(machine, best, side);
    const explanation = [`${side} tiles a side, of ${tile} x ${tile}.`, forecast({ threads, seconds })];
    return { method: 'cholesky', threads, seconds, tile, tileRows: tile, flops, explanation };
  });
}
