import { info } from '@tilewise/linalg';
import type { Library } from '../lapack/bind.js';
import { lapack } from '../lapack/lapack.js';
import type { Matrix } from '../problem.js';
import { interleaved } from './layouts.js';
import type { Peer } from './peer.js';

const AVX512_KERNEL_SETS = /skylakex|cooperlake|sapphirerapids/i;

/** The threaded getrf is recursive with large frames, and overflows koffi's usual 2 MiB. This is koffi's limit. */
const STACK_BYTES = 2 ** 24;

async function open(): Promise<Library> {
  const { default: koffi } = await import('koffi');
  koffi.config({ sync_stack_size: STACK_BYTES });
  try {
    return koffi.load(process.platform === 'darwin' ? 'libopenblas.dylib' : 'libopenblas.so.0');
  } catch (cause) {
    const advice = 'On Debian or Ubuntu: apt-get install libopenblas0-pthread';
    throw new Error(`${(cause as Error).message}. ${advice}`, { cause });
  }
}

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
    const library = await open();
    const setThreads = library.func('void openblas_set_num_threads(int)');
    const kernelSet: string = library.func('const char *openblas_get_corename()')();
    const version: string = library.func('const char *openblas_get_config()')();
    const [real, complex] = [lapack(library, false), lapack(library, true)];
    const held = (a: Matrix, data = interleaved(a)): Matrix => ({ ...a, data, imag: undefined });
    return {
      about: { version, kernelSet },
      warnings: handicaps(kernelSet),
      complete: true,
      routines(call, { a, b }, threads) {
        setThreads(threads);
        const first = held(a);
        // Two views of one array stay so.
        const second = b && held(b, b.data === a.data ? first.data : undefined);
        return call.openblas(a.imag ? complex : real, { a: first, b: second });
      },
    };
  },
};
