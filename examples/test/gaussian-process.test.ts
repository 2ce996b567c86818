import { expect, it } from 'vitest';
import { numbersIn, outputOf } from './script.test-support.js';

it('finds the range that the signal was drawn with, and gives honest error bars', () => {
  const output = outputOf('gaussian-process.js');
  expect(output).toMatch(/^chosen +range 1$/m);

  const [actual, predicted] = numbersIn(output, /(\S+) rms .* predicts (\S+)/);
  expect(actual).toBeLessThan(0.4);
  expect(Math.abs(actual / predicted - 1)).toBeLessThan(0.1);
  // Three standard deviations of a share of 500 points.
  expect(Math.abs(numbersIn(output, /coverage +(\S+)%/)[0] - 95)).toBeLessThan(3);
});
