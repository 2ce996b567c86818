/** Finds the formula behind measured values, so that a printed formula is compared with a computed one. */
import { lstsqSync } from '@tilewise/linalg';
import { range, round } from './table.js';

const DEGREE = 3;
/** Coefficients are rounded to this many decimals, and must then fit exactly. */
const DECIMALS = 4;

interface Term {
  coefficient: number;
  exponents: number[];
}

type Measure = (...point: number[]) => number;

/** The exponents of every monomial of exactly this degree, with the first variable's falling. */
function monomials(variables: number, degree: number): number[][] {
  if (variables === 1) return [[degree]];
  return range(0, degree).flatMap((rest) =>
    monomials(variables - 1, rest).map((others) => [degree - rest, ...others]),
  );
}

/** The polynomial, at most cubic, that gives `measure` exactly at every point, if any. Its highest terms come first. */
export function polynomial(points: number[][], measure: Measure): Term[] | undefined {
  const basis = range(0, DEGREE).flatMap((lower) => monomials(points[0].length, DEGREE - lower));
  const rows = points.map((point) =>
    basis.map((exponents) => exponents.reduce((product, n, k) => product * point[k] ** n, 1)),
  );
  const values = points.map((point) => measure(...point));
  const coefficients = Array.from(lstsqSync(rows, values).x, (value) => round(value, DECIMALS));
  const fits = (row: number[], i: number): boolean =>
    coefficients.reduce((sum, value, k) => sum + value * row[k], 0) === values[i];
  if (!rows.every(fits)) return undefined;
  return basis.map((exponents, k) => ({ coefficient: coefficients[k], exponents }));
}

function describeTerm({ coefficient, exponents }: Term, variables: string): string {
  const powers = exponents.map((n, k) => (n === 0 ? '' : variables[k] + (n > 1 ? `^${n}` : ''))).join('');
  const size = Math.abs(coefficient);
  return `${coefficient < 0 ? '-' : '+'} ${size === 1 && powers ? '' : size}${powers}`;
}

/** That polynomial as text, in one-letter variables. */
export function formula(variables: string, points: number[][], measure: Measure): string {
  const terms = polynomial(points, measure)?.filter(({ coefficient }) => coefficient !== 0);
  if (!terms) return 'no formula fits';
  const text = terms.map((term) => describeTerm(term, variables)).join(' ');
  return text.replace(/^\+ /, '') || '0';
}
