import { info } from '@tilewise/linalg';
import type { Contender, Problem } from '../problem.js';
import { bind, byColumn, type Library } from './fortran.js';
import { qrRoutines } from './openblas-qr.js';
import type { Dropped, Peer } from './peer.js';

const AVX512_KERNEL_SETS = /skylakex|cooperlake|sapphirerapids/i;
const [ROW_MAJOR, NO_TRANSPOSE] = [101, 111];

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

/** Routines of the form (uplo, n, a, lda), run in turn on a copy of the Hermitian matrix. */
function inTurn(library: Library, { a }: Problem, names: string[]): Contender[] {
  const routines = names.map((name) => bind(library, name));
  // A real symmetric matrix is the same in either order.
  const columns = a.imag ? byColumn(a) : a.data;
  const copy = new Float64Array(columns.length);
  const run: Contender['run'] = async () => {
    copy.set(columns);
    for (const routine of routines) routine('L', a.rows, copy, a.rows);
    return () => ({ data: copy, order: 'column', lowerOnly: true, interleaved: !!a.imag });
  };
  return [{ name: `OpenBLAS ${names.join('+')}`, warmUps: 1, run }];
}

/** dgemm overwrites no input, so it needs no copy, and its C is allocated once. */
function product(library: Library, { a, b }: Problem): Contender[] {
  const gemm = library.func(
    'void cblas_dgemm(int, int, int, int, int, int, double, double *, int, double *, int, double, double *, int)',
  );
  const [m, k, n] = [a.rows, a.cols, b!.cols];
  const c = new Float64Array(m * n);
  const run: Contender['run'] = async () => {
    gemm(ROW_MAJOR, NO_TRANSPOSE, NO_TRANSPOSE, m, n, k, 1, a.data, k, b!.data, n, 0, c, n);
    return () => ({ data: c });
  };
  return [{ name: 'OpenBLAS dgemm', warmUps: 1, run }];
}

export const openblas: Peer = {
  beside: ['native'],
  async load() {
    const library = await open();
    const setThreads = library.func('void openblas_set_num_threads(int)');
    const kernelSet: string = library.func('const char *openblas_get_corename()')();
    const version: string = library.func('const char *openblas_get_config()')();
    const job =
      (prepare: (problem: Problem) => (Contender | Dropped)[]) => (problem: Problem, threads: number) => {
        setThreads(threads);
        return prepare(problem);
      };
    const qr = job(({ a }) => qrRoutines(library, a));
    const multiply = job((problem) => product(library, problem));
    return {
      about: { version, kernelSet },
      warnings: handicaps(kernelSet),
      jobs: {
        cholesky: job((problem) => inTurn(library, problem, ['dpotrf'])),
        inverse: job((problem) => inTurn(library, problem, ['dpotrf', 'dpotri'])),
        qr,
        multiply,
        strassen: multiply,
        'complex-cholesky': job((problem) => inTurn(library, problem, ['zpotrf'])),
        'complex-qr': qr,
      },
    };
  },
};
