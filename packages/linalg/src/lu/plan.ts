// The tiles and threads of an LU factorization, or of the inverse that follows from it.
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

/** The largest sides that are tried. */
const LIMITS = [384, 288, 240, 192, 144, 120, 96, 72, 48];

/** A tall and narrow matrix may be one tile up to this height. */
const TALLEST = 4096;

/** The bytes that move on the way in, for each real entry. */
const LOAD_BYTES = 16;

function loadOf(
  { speeds }: Machine,
  m: number,
  n: number,
  tile: number,
  complex: boolean,
  inverted: boolean,
): Load {
  const side = Math.max(1, Math.min(tile, m, n));
  const time = (kernel: string, cubes: number): number =>
    taskSeconds(speeds, kernel, realFlops(complex, cubes * side ** 3), side);
  // A column's exchanges are a task that does next to no arithmetic.
  const [swap, trsm, gemm] = [time('gemm', 0), time('trsm', 1), time('gemm', 2)];
  let work = 0;
  let path = 0;
  for (let k = 0; k * tile < Math.min(m, n); k++) {
    const [below, right] = [m, n].map((length) => Math.max(0, length / side - k - 1));
    // A panel is about as efficient as a Cholesky tile.
    const panel = time('potrf', 2 / 3 + below);
    work += panel + k * swap + right * (swap + trsm + below * gemm);
    path += panel + Math.min(1, right) * (swap + trsm + gemm);
  }
  const factored = work;
  if (inverted) work += (2 / 3) * (n / side) ** 3 * gemm;
  // The first panel has nothing beside it, and in the last few columns there is little but panels.
  const first = time('potrf', m / side);
  return {
    work,
    path: Math.min(factored, path),
    ramp: (threads) => first + threads * (time('potrf', 1) + trsm),
  };
}

/** Plans to factor an m x n matrix, and perhaps to invert it. `given` is the caller's tile. */
export function planLu(
  machine: Machine,
  m: number,
  n: number,
  complex: boolean,
  inverted: boolean,
  given: number | undefined,
): Plan {
  const [short, long] = [Math.min(m, n), Math.max(m, n)];
  const flops = realFlops(complex, inverted ? 2 * n * n * n : short * short * (long - short / 3));
  if (flops < ONE_TILE_FLOPS && !machine.grid && (given ?? TALLEST) >= long)
    return oneTilePlan('lu', given ?? long, given ?? long, flops);
  return remembered(machine, `lu ${m} ${n} ${complex} ${inverted} ${given}`, () => {
    const counts = threadChoices(machine, roughSeconds(machine, flops, 0));
    const best = fastest(
      (given ? [given] : evenSides(long, LIMITS)).flatMap((tile) => {
        const load = loadOf(machine, m, n, tile, complex, inverted);
        return counts.map((threads) => ({
          tile,
          threads,
          seconds: predict(machine, load, (complex ? 2 : 1) * LOAD_BYTES * m * n, threads),
        }));
      }),
    );
    const { tile, seconds } = best;
    checkTaskCount(flops / realFlops(complex, 2 * tile ** 3), tile);
    const [down, across] = [Math.ceil(m / tile), Math.ceil(n / tile)];
    const threads = settleThreads(machine, best, across);
    const explanation = [
      `${down} x ${across} tiles of ${tile} x ${tile}, with partial pivoting.`,
      forecast({ threads, seconds }),
    ];
    return { method: 'lu', threads, seconds, tile, tileRows: tile, flops, explanation };
  });
}
