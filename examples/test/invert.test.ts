import { expect, it } from 'vitest';
import { outputOf } from './script.test-support.js';

it('prints the back end, speed and accuracy of an inverse', () => {
  const output = outputOf('invert.js', '300');
  expect(output).toMatch(/back end +(native|wasm) /);
  expect(output).toMatch(/\d GFLOP\/s/);
  expect(Number(/ε\) = (\S+);/.exec(output)[1])).toBeLessThan(30);
});

it('refuses a size that is not a whole number', () => {
  expect(() => outputOf('invert.js', 'many')).toThrow(/whole number of 1 or more, not many/);
});
