/*
 * Rounds (head + tail)·10^power to the nearest double, where head is a whole number below 2⁵³ and 0 ≤ tail ≤ 1.
 *
 * The product is formed as a sum of two doubles, good to 2⁻⁹⁵ of its size. If that sum rounds alike when moved
 * 2⁻⁹⁰ either way, then so does the exact value. Otherwise it lies next to a tie, and the caller must decide.
 */

// Within these powers no partial product overflows, or loses more than 2⁻¹¹⁰ of the result to underflow.
const MIN_POWER = -290;
const MAX_POWER = 290;
const MARGIN = 2 ** -90;
/** Veltkamp's constant, which splits a double into two halves whose products are exact. */
const SPLITTER = 2 ** 27 + 1;

/** 10^power is HIGH + LOW, to 2⁻¹⁰⁵ of its size. */
const HIGH = new Float64Array(MAX_POWER - MIN_POWER + 1);
const LOW = new Float64Array(HIGH.length);

/** Fills in one power on first use, since a file seldom needs more than a few. */
function tabulate(power: number): void {
  const shift = 160 - Math.floor(power * Math.log2(10));
  const [ten, two] = [10n ** BigInt(Math.abs(power)), 1n << BigInt(Math.abs(shift))];
  const scaled =
    ((power > 0 ? ten : 1n) * (shift > 0 ? two : 1n)) / ((power > 0 ? 1n : ten) * (shift > 0 ? 1n : two));
  // 2^shift itself can overflow, so it is taken out in two steps.
  const step = Number(1n << BigInt(Math.abs(shift - 160)));
  const unscale = (x: number): number => (shift > 160 ? x / 2 ** 160 / step : (x / 2 ** 160) * step);
  const high = Number(scaled);
  HIGH[power - MIN_POWER] = unscale(high);
  LOW[power - MIN_POWER] = unscale(Number(scaled - BigInt(high)));
}

/** The nearest double, or NaN where that is in doubt. `tail` is zero unless `head` is at least 10¹⁴. */
export function roundDecimal(head: number, tail: number, power: number): number {
  if (head === 0) return 0;
  if (power < MIN_POWER || power > MAX_POWER) return NaN;
  if (HIGH[power - MIN_POWER] === 0) tabulate(power);
  const high = HIGH[power - MIN_POWER];

  const a1 = SPLITTER * head - (SPLITTER * head - head);
  const a2 = head - a1;
  const b1 = SPLITTER * high - (SPLITTER * high - high);
  const b2 = high - b1;
  const product = head * high;
  const lost = a1 * b1 - product + a1 * b2 + a2 * b1 + a2 * b2;
  const rest = lost + head * LOW[power - MIN_POWER] + tail * high;

  const rounded = product + (rest + product * MARGIN);
  return rounded === product + (rest - product * MARGIN) ? rounded : NaN;
}
