import type { Contender, Matrix } from '../problem.js';
import type { Peer } from './peer.js';

/** When its heap is full, numpy-ts falls back to plain JavaScript. The default is 256 MiB. */
const HEAP_BYTES = 2 ** 30;

export const numpyTs: Peer = {
  beside: 'wasm',
  async load() {
    const np = await import('numpy-ts');
    np.configureWasm({ maxMemory: HEAP_BYTES });
    type NDArray = ReturnType<typeof np.linalg.cholesky>;

    const calling =
      (call: (a: NDArray) => NDArray) =>
      ({ rows, cols, data }: Matrix): Contender[] => {
        const run: Contender['run'] = async () => {
          const a = np.empty([rows, cols]);
          (a.data as Float64Array).set(data);
          const result = call(a);
          a.dispose();
          return () => ({ data: result.data as Float64Array, release: () => result.dispose() });
        };
        return [{ name: 'numpy-ts', run }];
      };

    return {
      about: { version: np.__version__ },
      warnings: [],
      jobs: {
        cholesky: calling((a) => np.linalg.cholesky(a)),
        qr: calling((a) => np.linalg.qr(a, 'r') as NDArray),
      },
    };
  },
};
