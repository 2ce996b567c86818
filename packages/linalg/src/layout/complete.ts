import type { Call } from '../call/call.js';
import type { Operand } from '../input.js';
import type { CholeskyOptions } from '../options.js';
import { loadHermitian } from './load.js';
import { store } from './store.js';

/** The matrix that the caller means: with a named triangle, its Hermitian completion. */
export function completed(call: Call, a: Operand): Operand {
  const { triangle } = call.options as CholeskyOptions;
  if (!triangle) return a;
  const { tiles } = loadHermitian(call, a, triangle, a.rows * Number.EPSILON);
  const whole = store(call, tiles, { form: 'hermitian' });
  call.discard(tiles);
  return { name: a.name, ...whole };
}
