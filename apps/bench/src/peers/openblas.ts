import { info } from '@tilewise/linalg';
import type { Contender, Matrix } from '../problem.js';
import { qrRoutines, type Library } from './openblas-qr.js';
import type { Peer } from './peer.js';

const AVX512_KERNEL_SETS = /skylakex|cooperlake|sapphirerapids/i;

async function open(): Promise<Library> {
  const { default: koffi } = await import('koffi');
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
  if (hasAvx512 && !AVX512_KERNEL_SETS.test(kernelSet)) {
    warnings.push(
      `This CPU has AVX-512 but OpenBLAS runs its ${kernelSet} kernels, which is below its best.`,
    );
  }
  return warnings;
}

export const openblas: Peer = {
  beside: 'native',
  async load() {
    const library = await open();
    const setThreads = library.func('void openblas_set_num_threads(int)');
    const kernelSet: string = library.func('const char *openblas_get_corename()')();
    const version: string = library.func('const char *openblas_get_config()')();

    /** Routines of the form (uplo, n, a, lda, info), run in turn on a copy of the symmetric matrix. */
    const inTurn =
      (...names: string[]) =>
      ({ rows: n, data }: Matrix, threads: number): Contender[] => {
        // Fortran passes the length of a string as a hidden last argument.
        const routines = names.map((name) =>
          library.func(`void ${name}_(const char *, int *, double *, int *, int *, size_t)`),
        );
        const [copy, order, status] = [new Float64Array(data.length), Int32Array.of(n), Int32Array.of(0)];
        setThreads(threads);
        const run: Contender['run'] = async () => {
          copy.set(data);
          for (const routine of routines) {
            routine('L', order, copy, order, status, 1);
            if (status[0] !== 0) throw new Error(`OpenBLAS returned info = ${status[0]}.`);
          }
          return () => ({ data: copy, order: 'column', lowerOnly: true });
        };
        return [{ name: `OpenBLAS ${names.join('+')}`, run }];
      };

    return {
      about: { version, kernelSet },
      warnings: handicaps(kernelSet),
      jobs: {
        cholesky: inTurn('dpotrf'),
        inverse: inTurn('dpotrf', 'dpotri'),
        qr(a, threads) {
          setThreads(threads);
          return qrRoutines(library, a);
        },
      },
    };
  },
};
