import { expect, it } from 'vitest';
import { numbersIn, outputOf } from './script.test-support.js';

it('reaches the error that theory gives, and knows its own uncertainty', () => {
  const output = outputOf('kalman.js');
  // The steady state of this model is the alpha-beta filter of Kalata's tracking index.
  const index = (0.5 * 0.1 ** 2) / 2;
  const r = (4 + index - Math.sqrt(8 * index + index ** 2)) / 4;
  const steady = 2 * Math.sqrt(1 - r ** 2);
  const [actual, predicted] = numbersIn(output, /(\S+) rms; .* predicts (\S+)/);
  expect(predicted).toBeCloseTo(steady, 2);
  expect(Math.abs(actual / steady - 1)).toBeLessThan(0.1);
  expect(numbersIn(output, /variance (\S+)/)[0]).toBeCloseTo(1, 1);
});
