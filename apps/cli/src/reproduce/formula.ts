/** Finds the formula behind measured values, so that a printed formula is compared with a computed one. */
import { range, round } from './table.js';

const DEGREE = 3;

/** The exponents of every monomial of exactly this degree, with the first variable's falling. */
function monomials(variables: number, degree: number): number[][] {
  if (variables === 1) return [[degree]];
  return range(0, degree).flatMap((rest) =>
    monomials(variables - 1, rest).map((others) => [degree - rest, ...others]),
  );
}

/** Gauss-Jordan elimination on rows [a | b]. The rows that give no pivot play no part in the answer. */
function solve(rows: number[][], unknowns: number): number[] {
  for (let k = 0; k < unknowns; k++) {
    for (let i = k + 1; i < rows.length; i++) {
      if (Math.abs(rows[i][k]) > Math.abs(rows[k][k])) [rows[i], rows[k]] = [rows[k], rows[i]];
    }
    const pivot = rows[k].map((entry) => entry / rows[k][k]);
    rows = rows.map((row, i) => (i === k ? pivot : row.map((entry, j) => entry - row[k] * pivot[j])));
  }
  return rows.slice(0, unknowns).map((row) => row[unknowns]);
}

function term(coefficient: number, exponents: number[], variables: string): string {
  const powers = exponents.map((n, k) => (n === 0 ? '' : variables[k] + (n > 1 ? `^${n}` : ''))).join('');
  const size = Math.abs(coefficient);
  return `${coefficient < 0 ? '-' : '+'} ${size === 1 && powers ? '' : size}${powers}`;
}

/** The polynomial, in one-letter variables and at most cubic, that gives `measure` exactly at every point. */
export function formula(
  variables: string,
  points: number[][],
  measure: (...point: number[]) => number,
): string {
  const basis = range(0, DEGREE).flatMap((lower) => monomials(variables.length, DEGREE - lower));
  const rows = points.map((point) => [
    ...basis.map((exponents) => exponents.reduce((product, n, k) => product * point[k] ** n, 1)),
    measure(...point),
  ]);
  const coefficients = solve([...rows], basis.length).map((value) => round(value, 4));
  const fits = (row: number[]): boolean =>
    coefficients.reduce((sum, value, k) => sum + value * row[k], 0) === row[basis.length];
  if (!rows.every(fits)) return 'no formula fits';
  const terms = coefficients.flatMap((value, k) => (value === 0 ? [] : term(value, basis[k], variables)));
  return terms.join(' ').replace(/^\+ /, '') || '0';
}
