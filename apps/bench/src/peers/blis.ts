import type { Call } from '../calls/call.js';
import { adjointACall, adjointBCall } from '../calls/everyday.js';
import { longSumCall, multiplyCall, oblongCall, vectorCall } from '../calls/multiply.js';
import type { Library } from '../lapack/bind.js';
import { lapack } from '../lapack/lapack.js';
import { product } from '../lapack/multiply.js';
import { forBlas } from './layouts.js';
import { openLibrary } from './library.js';
import type { Peer } from './peer.js';

/** BLIS's AVX2 kernels. */
const BLIS_AVX2 = 'haswell';

/** The calls that need BLAS alone go as in OpenBLAS. A long sum leaves out `syrk`, whose mirroring needs more. */
const WAYS = new Map<Call, Call['openblas']>([[longSumCall, product]]);
for (const call of [multiplyCall, vectorCall, oblongCall, adjointACall, adjointBCall])
  WAYS.set(call, call.openblas);

const open = (): Promise<Library> => openLibrary('blis', 4, 'libblis4-pthread');

/** Call it before BLIS first runs. BLIS 0.9 takes a kernel set only by its number, which differs between versions. */
export async function holdBlisToAvx2(): Promise<void> {
  const nameOf = (await open()).func('const char *bli_arch_string(int)');
  let id = 0;
  while (nameOf(id) !== BLIS_AVX2) id++;
  process.env.BLIS_ARCH_TYPE = `${id}`;
}

/** A second peer for products. It has no LAPACK. */
export const blis: Peer = {
  beside: ['native'],
  optional: true,
  async load() {
    const library = await open();
    library.func('void bli_init()')();
    const setThreads = library.func('void bli_thread_set_num_threads(int64_t)');
    const id: number = library.func('int bli_arch_query_id()')();
    const kernelSet: string = library.func('const char *bli_arch_string(int)')(id);
    const version: string = library.func('const char *bli_info_get_version_str()')();
    const [real, complex] = [lapack(library, false, 'BLIS'), lapack(library, true, 'BLIS')];
    return {
      about: { version, kernelSet },
      warnings: [],
      complete: true,
      routines(call, problem, threads) {
        setThreads(threads);
        return WAYS.get(call)?.(problem.a.imag ? complex : real, forBlas(problem)) ?? [];
      },
    };
  },
};
