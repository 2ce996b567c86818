import { expect, it } from 'vitest';
import { numbersIn, outputOf } from './script.test-support.js';

it('recovers the coefficients and the noise of a million rows', () => {
  const output = outputOf('regression.js');
  expect(output).toContain('to 1000000 rows');
  expect(output).toMatch(/rank +6 of 6/);

  const rows = output.match(/^ {2}\S.*/gm).map((line) => numbersIn(line, /(\S+) +(\S+) +(\S+)$/));
  expect(rows.map(([, , truth]) => truth)).toEqual([12, -7, -25, 4300, -29, 0.05]);
  for (const [estimate, error, truth] of rows) expect(Math.abs(estimate - truth)).toBeLessThan(4 * error);
  // The sine is all but orthogonal to the other terms, and its mean square is 1/2.
  expect(rows[0][1]).toBeCloseTo(5 / Math.sqrt(1e6 / 2), 4);
  expect(numbersIn(output, /noise +(\S+),/)[0]).toBeCloseTo(5, 1);
});
