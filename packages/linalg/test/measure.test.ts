import { expect, it } from 'vitest';
import { measureKernels } from '../src/index.js';

it('gives a time for every kernel of the inverse, QR and Strassen', async () => {
  const { tile, seconds } = await measureKernels({ tile: 24 });
  expect(tile).toBe(24);
  const kernels = 'add axpby gemm geqrt lauum merge potrf syrk trmm trsm trtri tsmqr tsqrt ttmqr ttqrt unmqr';
  expect(Object.keys(seconds).sort().join(' ')).toBe(kernels);
  expect(Object.values(seconds).every((time) => time > 0 && time < Infinity)).toBe(true);
  await expect(measureKernels({ tile: 4096 })).rejects.toMatchObject({ code: 'OPTION' });
});
