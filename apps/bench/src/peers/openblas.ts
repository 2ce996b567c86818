import { info } from '@tilewise/linalg';
import { lapack } from '../lapack/lapack.js';
import { forBlas } from './layouts.js';
import { openLibrary } from './library.js';
import type { Peer } from './peer.js';

const AVX512_KERNEL_SETS = /skylakex|cooperlake|sapphirerapids/i;

function handicaps(kernelSet: string): string[] {
  const forced = process.env.OPENBLAS_CORETYPE;
  const hasAvx512 = info().backends.some(({ instructionSets }) => instructionSets.join().includes('512'));
  const warnings: string[] = [];
  if (forced) warnings.push(`OPENBLAS_CORETYPE=${forced} overrides the kernels that OpenBLAS would choose.`);
  if (process.env.OPENBLAS_L2_SIZE)
    warnings.push('OPENBLAS_L2_SIZE may override the blocks that OpenBLAS would choose.');
  if (hasAvx512 && !AVX512_KERNEL_SETS.test(kernelSet)) {
    warnings.push(
      `This CPU has AVX-512 but OpenBLAS runs its ${kernelSet} kernels, which is below its best.`,
    );
  }
  return warnings;
}

export const openblas: Peer = {
  beside: ['native'],
  async load() {
    const library = await openLibrary('openblas', 0, 'libopenblas0-pthread');
    const setThreads = library.func('void openblas_set_num_threads(int)');
    const kernelSet: string = library.func('const char *openblas_get_corename()')();
    const version: string = library.func('const char *openblas_get_config()')();
    const [real, complex] = [lapack(library, false), lapack(library, true)];
    return {
      about: { version, kernelSet },
      warnings: handicaps(kernelSet),
      complete: true,
      routines(call, problem, threads) {
        setThreads(threads);
        return call.openblas(problem.a.imag ? complex : real, forBlas(problem));
      },
    };
  },
};
