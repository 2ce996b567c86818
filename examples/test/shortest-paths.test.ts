import { expect, it } from 'vitest';
import { outputOf } from './script.test-support.js';

it('finds every distance with its own kernels, on threads and with a ragged last tile', () => {
  const output = outputOf('shortest-paths.js', '15');
  // On t x t tiles there are t³ tasks, and each of the t rounds is three deep.
  expect(output).toContain('64 tasks, 12 on the critical path');
  expect(output).toMatch(/^threads +4$/m);
  expect(output).toContain(` 0 of ${15 ** 4} distances are wrong`);
});
