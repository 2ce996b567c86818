import type { Contender, Matrix, Problem } from '../problem.js';
import type { Peer, Routine } from './peer.js';

/** When its heap is full, numpy-ts falls back to plain JavaScript. The default is 256 MiB. */
const HEAP_BYTES = 2 ** 30;

export const numpyTs: Peer = {
  beside: ['wasm', 'small'],
  async load() {
    const np = await import('numpy-ts');
    np.configureWasm({ maxMemory: HEAP_BYTES });
    type NDArray = ReturnType<typeof np.linalg.cholesky>;
    type Call = (a: NDArray, b: NDArray) => NDArray;

    const own = ({ rows, cols, data }: Matrix, vector: boolean): NDArray => {
      const array = np.empty(vector ? [rows] : [rows, cols]);
      (array.data as Float64Array).set(data);
      return array;
    };
    const operands = ({ a, b }: Problem): NDArray[] => [
      own(a, false),
      ...(b ? [own(b, b.cols < b.rows)] : []),
    ];

    const whole =
      (call: Call) =>
      (problem: Problem): Contender[] => {
        const run: Contender['run'] = async () => {
          const inputs = operands(problem);
          const result = call(inputs[0], inputs[1]);
          for (const input of inputs) input.dispose();
          return () => ({ data: result.data as Float64Array, release: () => result.dispose() });
        };
        return [{ name: 'numpy-ts', run }];
      };
    const small =
      (call: Call) =>
      (problem: Problem): Routine<NDArray>[] => {
        const [a, b] = operands(problem);
        return [
          {
            name: 'numpy-ts',
            call: () => call(a, b),
            read: (result) => ({ data: result.data as Float64Array }),
            release: (result) => result.dispose(),
          },
        ];
      };

    const { cholesky, inv, matmul, solve } = np.linalg;
    const qr: Call = (a) => np.linalg.qr(a, 'r') as NDArray;
    const lower: Call = (a) => cholesky(a);
    return {
      about: { version: np.__version__ },
      warnings: [],
      jobs: { cholesky: whole(lower), qr: whole(qr), multiply: whole(matmul), strassen: whole(matmul) },
      small: {
        multiply: small(matmul),
        cholesky: small(lower),
        qr: small(qr),
        solve: small(solve),
        inverse: small((a) => inv(a)),
      },
    };
  },
};
