/** LAPACK's three QR routines, each at its best: column-major input and all workspace are ready beforehand. */
import type { Contender, Matrix } from '../problem.js';

export type Library = ReturnType<typeof import('koffi').load>;

const BLOCK_SIZES = [32, 64, 128];
const TRIALS = 2;
/** As a length, this asks a routine for the best one. */
const QUERY = -1;

type Routine = (...args: (number | Float64Array)[]) => void;

/** Fortran takes integers by reference. Every routine here ends with `info`. */
function bind(library: Library, name: string): Routine {
  let routine: ReturnType<Library['func']> | undefined;
  const status = Int32Array.of(0);
  return (...args) => {
    routine ??= library.func(`void ${name}_(${'void *, '.repeat(args.length)}int *)`);
    routine(...args.map((arg) => (typeof arg === 'number' ? Int32Array.of(arg) : arg)), status);
    if (status[0] !== 0) throw new Error(`OpenBLAS's ${name} returned info = ${status[0]}.`);
  };
}

export function qrRoutines(library: Library, { rows: m, cols: n, data }: Matrix): Contender[] {
  const [geqrf, geqrt, geqr] = ['dgeqrf', 'dgeqrt', 'dgeqr'].map((name) => bind(library, name));
  const columns = new Float64Array(m * n);
  for (let i = 0; i < m; i++) for (let j = 0; j < n; j++) columns[j * m + i] = data[i * n + j];
  const a = columns.slice();

  const plain = (): (() => void) => {
    const [tau, size] = [new Float64Array(n), new Float64Array(1)];
    geqrf(m, n, a, m, tau, size, QUERY);
    const work = new Float64Array(size[0]);
    return () => geqrf(m, n, a, m, tau, work, work.length);
  };
  const blocked = (block: number): (() => void) => {
    const [t, work] = [new Float64Array(block * n), new Float64Array(block * n)];
    return () => geqrt(m, n, block, a, m, t, block, work);
  };
  const tallSkinny = (): (() => void) => {
    const [sizeOfT, size] = [new Float64Array(5), new Float64Array(1)];
    geqr(m, n, a, m, sizeOfT, QUERY, size, QUERY);
    const [t, work] = [new Float64Array(sizeOfT[0]), new Float64Array(size[0])];
    return () => geqr(m, n, a, m, t, t.length, work, work.length);
  };

  const blocks = [...new Set(BLOCK_SIZES.map((block) => Math.min(block, n)))];
  let best = { block: blocks[0], time: Infinity };
  for (let trial = 0; trial < TRIALS; trial++) {
    for (const block of blocks) {
      const factor = blocked(block);
      a.set(columns);
      const start = performance.now();
      factor();
      const time = performance.now() - start;
      if (time < best.time) best = { block, time };
    }
  }

  const contender = (name: string, factor: () => void): Contender => ({
    name: `OpenBLAS ${name}`,
    async run() {
      a.set(columns);
      factor();
      return () => ({ data: a, order: 'column', upperOnly: true });
    },
  });
  return [
    contender('dgeqrf', plain()),
    contender(`dgeqrt, block ${best.block}`, blocked(best.block)),
    contender('dgeqr', tallSkinny()),
  ];
}
