import { expect, it } from 'vitest';
import { numbersIn, outputOf } from './script.test-support.js';

it('finds the two patterns that the days were made from', () => {
  const output = outputOf('principal-components.js');
  const [level, swing, noise] = [1, 2, 3].map((k) =>
    numbersIn(output, new RegExp(`${k}: +(\\S+)% .* h +(\\S+) +(\\S+) +(\\S+)`)),
  );
  // The variances are 6²·24 and 3²·12, and the noise adds 1 in each of 24 directions.
  expect(level[0]).toBeCloseTo((100 * 865) / 996, 0);
  expect(swing[0]).toBeCloseTo((100 * 109) / 996, 0);
  expect(noise[0]).toBe(0.1);
  expect(level.slice(1)).toEqual([0.2, 0.2, 0.2]);
  expect(swing.slice(1).map(Math.abs)).toEqual([0.29, 0, 0.29]);
});
