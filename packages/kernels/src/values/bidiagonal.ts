// The singular values of a bidiagonal B, by the dqds iteration of Fernando and Parlett (1994). It works on the squares
// q of the diagonal and e of the entries beside it. A sweep with the shift τ starts from δ = q₀ − τ, and takes for each k
//
//   q′ₖ = δ + eₖ,   e′ₖ = eₖ·qₖ₊₁ / q′ₖ,   δ = δ·qₖ₊₁ / q′ₖ − τ,
//
// and the last δ as the last q′. That gives a B′ with B′ᵀ·B′ = B·Bᵀ − τ·I, and subtracts nothing but τ, so small values
// keep their digits. Every δ is positive just if τ is under the least eigenvalue of B·Bᵀ, and the least δ is an upper
// bound on what is left of that eigenvalue. As the shifts add up to it, the last e and q go to zero.
import { bisect } from './bisection.js';
import { reverse } from './tridiagonal.js';

const ROUNDING = 2 ** -53;

/** Beside a norm of 1, an e under this counts as zero, so that no quotient overflows. */
const FLOOR = 2 ** -600;

/** Stands for the e under a block that has been set aside. */
const PARTED = -1;

/** The part of the upper bound to try as a shift when the least value is not yet at the end. */
const FIRST_SHARE = 0.3;

/**
 * Writes the new q and e, and the least δ so far, into the thirds of `next`. Gives the last δ, or −∞ if an earlier one
 * is negative.
 */
function sweep(
  q: Float64Array,
  e: Float64Array,
  next: Float64Array,
  start: number,
  end: number,
  shift: number,
): number {
  const n = q.length;
  let delta = q[start] - shift;
  let least = delta;
  for (let k = start; k < end; k++) {
    if (delta < 0) return -Infinity;
    if (delta < least) least = delta;
    const sum = delta + e[k];
    const ratio = q[k + 1] / sum;
    next[k] = sum;
    next[n + k] = e[k] * ratio;
    next[2 * n + k] = least;
    delta = delta * ratio - shift;
  }
  next[end] = delta;
  next[2 * n + end] = Math.min(least, delta);
  return delta;
}

/**
 * A shift just under the eigenvalue that is gathering at the end, or 0 if none is. The z with zₖ² = zₖ₊₁²·eₖ / qₖ and a
 * last entry of 1 has ‖B·z‖² = the last q. An eigenvalue is within the residual of its Rayleigh quotient, and within the
 * residual's square over the gap to the rest, of which `above` is an estimate.
 */
function closeShift(q: Float64Array, e: Float64Array, start: number, end: number, above: number): number {
  let rest = 0;
  for (let k = end - 1, term = 1; k >= start && rest < 1 && term > 0.01 * rest; k--)
    rest += term *= e[k] / q[k];
  if (!(rest < 1)) return 0;
  const quotient = q[end] / (1 + rest);
  const residual = quotient * Math.sqrt(rest);
  const gap = above / 2 - quotient;
  return quotient * (1 - 4 * ROUNDING) - (gap > residual ? (residual * residual) / gap : residual);
}

/** The eigenvalues of a 2 x 2 block, from their sum and product without cancellation. */
function finishPair(q: Float64Array, e: number, k: number, shifted: number): void {
  const [first, second] = [q[k], q[k + 1]];
  const sum = first + second + e;
  const apart = (first - second + e) / sum;
  const larger = (sum * (1 + Math.sqrt(apart * apart + 4 * (e / sum) * (second / sum)))) / 2;
  q[k] = shifted + larger;
  q[k + 1] = shifted + (first / larger) * second;
}

/** The singular values of a block are the upper eigenvalues of the tridiagonal with a zero diagonal and q₀, e₀, q₁, … */
function finishByBisection(
  q: Float64Array,
  e: Float64Array,
  start: number,
  end: number,
  shifted: number,
): void {
  const order = end - start + 1;
  const squares = Float64Array.from({ length: 2 * order - 1 }, (_, k) => (k % 2 ? e : q)[start + (k >> 1)]);
  bisect(new Float64Array(2 * order), squares, order).forEach(
    (value, k) => (q[start + k] = shifted + value * value),
  );
}

/** Overwrites q with the squares of the singular values in any order, and spoils e. `room` has 4n zeros. */
export function bidiagonalValues(
  q: Float64Array,
  e: Float64Array,
  room: Float64Array,
  mostSweeps: number,
): void {
  const n = q.length;
  const [bounds, setAside] = [2 * n, 3 * n];
  let [shifted, share, sweeps] = [0, FIRST_SHARE, 0];
  /** The bounds of the last sweep hold for blocks that start here. */
  let sweptFrom = -1;
  for (let end = n - 1; end >= 0;) {
    if (e[end] === PARTED) {
      shifted = room[setAside + end];
      e[end] = 0;
    }
    // Dropping an e moves B·Bᵀ by e on its diagonal and by √(e·q) beside it, and B by √e.
    const slack = ROUNDING * shifted;
    const negligible = FLOOR + ROUNDING * slack;
    let start = end;
    if (
      end > 0 &&
      e[end - 1] > ROUNDING * ROUNDING * q[end] &&
      (e[end - 1] > slack || e[end - 1] * (q[end] / slack) > slack)
    )
      while (start > 0 && e[start - 1] > negligible) start--;
    if (start > 0 && e[start - 1] !== PARTED) {
      room[setAside + start - 1] = shifted;
      e[start - 1] = PARTED;
    }
    if (end - start < 2 || sweeps >= mostSweeps) {
      if (start === end) q[end] += shifted;
      else if (start === end - 1) finishPair(q, e[start], start, shifted);
      else finishByBisection(q, e, start, end, shifted);
      end = start - 1;
      share = FIRST_SHARE;
      continue;
    }

    let shift = 0;
    if (start === sweptFrom) {
      const bound = room[bounds + end];
      shift = closeShift(q, e, start, end, room[bounds + end - 1]);
      if (!(shift > 0 && shift < bound)) {
        shift = share * bound;
        share = (1 + share) / 2;
      }
    } else if (q[start] < q[end]) {
      reverse(q, start, end);
      reverse(e, start, end - 1);
    }
    // A last δ that alone is negative is more than the shift overshot by. No sweep fails with a shift of 0.
    for (let tries = 1, last; sweeps++, (last = sweep(q, e, room, start, end, shift)) < 0; tries++) {
      shift = tries > 2 ? 0 : shift + last > 0 ? (shift + last) * (1 - 4 * ROUNDING) : shift / 4;
      share = FIRST_SHARE;
    }
    for (let k = start; k < end; k++) {
      q[k] = room[k];
      e[k] = room[n + k];
    }
    q[end] = room[end];
    shifted += shift;
    sweptFrom = start;
  }
}
