// The inner loops of the secular equation. Each takes several terms a turn, and finds a term's numbers side by side
// in one array, because the engine checks every array again on every turn.

let room = new Float64Array(0);

/** An array of at least this length, until the next call. */
export function roomForTerms(length: number): Float64Array {
  if (room.length < length) room = new Float64Array(2 * length);
  return room;
}

/** a − b or a² − b², to nearly every digit. The comparison spares the engine a test for every other kind of truth. */
export const gap = (a: number, b: number, squared: boolean): number =>
  squared === true ? (a - b) * (a + b) : a - b;

/** What `sumTerms` found: the sum, and its slope. */
export const SUMS = new Float64Array(2);

/** Σ z² / (p − λ) over `count` pairs of d and z², which lie `step` apart from `at` on. λ is `x` from the origin's pole. */
export function sumTerms(
  terms: Float64Array,
  at: number,
  step: number,
  count: number,
  origin: number,
  x: number,
  squared: boolean,
): void {
  let sum = 0;
  let slope = 0;
  for (; count > 1; count -= 2) {
    const next = (at + step) | 0;
    const p = terms[at];
    const q = terms[next];
    const a = 1 / (gap(p, origin, squared) - x);
    const b = 1 / (gap(q, origin, squared) - x);
    const first = a * terms[(at + 1) | 0];
    const second = b * terms[(next + 1) | 0];
    sum += first + second;
    slope += a * first + b * second;
    at = (next + step) | 0;
  }
  if (count > 0) {
    const a = 1 / (gap(terms[at], origin, squared) - x);
    sum += a * terms[at + 1];
    slope += a * a * terms[at + 1];
  }
  SUMS[0] = sum;
  SUMS[1] = slope;
}

/** Π (λᵢ − p) / (pᵢ − p) for i from `from` to `end`, over triples of d, a root's origin and its offset. */
export function multiplyRatios(
  terms: Float64Array,
  from: number,
  end: number,
  pole: number,
  squared: boolean,
): number {
  let product = 1;
  let at = 3 * from;
  for (const last = 3 * end - 3; at < last; at = (at + 6) | 0) {
    const first = terms[(at + 2) | 0] - gap(pole, terms[(at + 1) | 0], squared);
    const second = terms[(at + 5) | 0] - gap(pole, terms[(at + 4) | 0], squared);
    product *= (first * second) / (gap(terms[at], pole, squared) * gap(terms[(at + 3) | 0], pole, squared));
  }
  if (at === 3 * end) return product;
  return (product * (terms[at + 2] - gap(pole, terms[at + 1], squared))) / gap(terms[at], pole, squared);
}

/** Writes w / (p − λ) from `at` on, for `count` pairs of d and w. Returns the sum of their squares. */
export function divideTerms(
  out: Float64Array,
  at: number,
  terms: Float64Array,
  count: number,
  origin: number,
  x: number,
  squared: boolean,
): number {
  let squares = 0;
  let k = 0;
  for (; count > 1; count -= 2, k = (k + 4) | 0, at = (at + 2) | 0) {
    const a = terms[(k + 1) | 0] / (gap(terms[k], origin, squared) - x);
    const b = terms[(k + 3) | 0] / (gap(terms[(k + 2) | 0], origin, squared) - x);
    out[at] = a;
    out[(at + 1) | 0] = b;
    squares += a * a + b * b;
  }
  if (count === 0) return squares;
  out[at] = terms[k + 1] / (gap(terms[k], origin, squared) - x);
  return squares + out[at] * out[at];
}

export function scaleRun(data: Float64Array, at: number, count: number, factor: number): void {
  const end = at + count;
  for (; at < end - 3; at = (at + 4) | 0) {
    data[at] *= factor;
    data[(at + 1) | 0] *= factor;
    data[(at + 2) | 0] *= factor;
    data[(at + 3) | 0] *= factor;
  }
  for (; at < end; at++) data[at] *= factor;
}
