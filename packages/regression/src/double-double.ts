// Numbers held as the sum of two doubles, which gives about 32 digits (Dekker, 1971).

export type DoubleDouble = [high: number, low: number];

/** 2²⁷ + 1 splits a double into halves whose products are exact. */
const SPLITTER = 134217729;

function upperHalf(value: number): number {
  const scaled = SPLITTER * value;
  return scaled - (scaled - value);
}

export function exactSum(a: number, b: number): DoubleDouble {
  const sum = a + b;
  const part = sum - a;
  return [sum, a - (sum - part) + (b - part)];
}

/** sum + factor·term. Near overflow it has only the precision of a double. */
export function addProduct(sum: DoubleDouble, factor: number, term: DoubleDouble): DoubleDouble {
  const product = factor * term[0];
  const [a, b] = [upperHalf(factor), upperHalf(term[0])];
  const [restA, restB] = [factor - a, term[0] - b];
  const lost = a * b - product + a * restB + restA * b + restA * restB;
  const [high, low] = exactSum(sum[0], product);
  const rest = low + lost + sum[1] + factor * term[1];
  return exactSum(high, Number.isFinite(rest) ? rest : 0);
}
