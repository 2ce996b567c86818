import { expect, it, vi } from 'vitest';
import { solveIntegerProgram } from '../src/optimum/integer-program/solve.js';

// What the solver's loader throws under ulimit -v.
vi.mock('highs', () => ({
  default: () => Promise.reject(new Error('Aborted(RangeError: WebAssembly.instantiate(): Out of memory)')),
}));

it("gives TOO_LARGE if the solver's WebAssembly cannot reserve its memory", async () => {
  await expect(solveIntegerProgram({ rows: 3, cols: 2 })).rejects.toMatchObject({
    code: 'TOO_LARGE',
    message: expect.stringContaining('ulimit -v'),
  });
});
