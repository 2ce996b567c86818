import type { Call } from '../call/call.js';
import {
  checkTaskCount,
  chooseThreads,
  evenSides,
  fastest,
  predict,
  remembered,
  threadChoices,
  type Load,
  type Plan,
} from './plan.js';
import { taskSeconds } from './speeds.js';

const LIMITS = [576, 504, 432, 384, 336, 288, 264, 216, 192, 168, 144, 120, 96];

function loadOf(call: Call, n: number, tile: number, scale: number, inverted: boolean): Load {
  const side = Math.max(1, Math.min(n, tile));
  const t = n / side;
  const time = (kernel: string, cubes: number): number =>
    taskSeconds(call.speeds, kernel, scale * cubes * side ** 3, side);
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
    path = Math.min(work, path + 5 * gemm);
  }
  // The last k tile columns hold about k²/2 tasks at a time.
  return { work, path, ramp: (threads) => potrf + (path / Math.max(1, t)) * 0.5 * Math.sqrt(2 * threads) };
}

/** Plans to factor a matrix of order `n`, and perhaps to invert it. */
export function planCholesky(call: Call, n: number, complex: boolean, inverted: boolean): Plan {
  const plan = remembered(call, `cholesky ${n} ${complex} ${inverted}`, (): Plan => {
    const given = call.options.tile;
    const scale = complex ? 4 : 1;
    const flops = (scale * n ** 3) / (inverted ? 1 : 3);
    const bytes = (complex ? 2 : 1) * (inverted ? 24 : 12) * n * n;
    const { tile, threads, seconds } = fastest(
      (given ? [given] : evenSides(n, LIMITS)).flatMap((tile) => {
        const load = loadOf(call, n, tile, scale, inverted);
        return threadChoices(call, flops, Math.ceil(n / (given ?? n))).map((threads) => ({
          tile,
          threads,
          seconds: predict(call, load, bytes, threads),
        }));
      }),
    );
    checkTaskCount((n / tile) ** 3 / (inverted ? 2 : 6), tile);
    const explain = (): string[] => [`${Math.ceil(n / tile)} tiles a side, of ${tile} x ${tile}.`];
    return { method: 'cholesky', threads, tile, tileRows: tile, flops, seconds, explain };
  });
  return call.follow(plan);
}

/** Plans `flops` of work on tiles of a side that is already fixed. */
export function planOnTiles(call: Call, method: string, n: number, tile: number, flops: number): Plan {
  checkTaskCount(flops / (2 * tile ** 3), tile);
  return call.follow({
    method,
    threads: chooseThreads(call, flops, Math.ceil(n / tile)),
    tile,
    tileRows: tile,
    flops,
  });
}
