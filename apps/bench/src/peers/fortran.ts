/** Fortran's conventions for calls and for arrays. */
import type { Matrix } from '../problem.js';

export type Library = ReturnType<typeof import('koffi').load>;

/** A LAPACK routine, less its `info`. Integers go by reference, and the length of a string goes last. */
export function bind(library: Library, name: string): (...args: (string | number | Float64Array)[]) => void {
  let routine: ReturnType<Library['func']> | undefined;
  const status = Int32Array.of(0);
  return (...args) => {
    const lengths = args.filter((arg) => typeof arg === 'string').map((text) => text.length);
    const types = args.map((arg) => (typeof arg === 'string' ? 'const char *' : 'void *'));
    routine ??= library.func(`${name}_`, 'void', [...types, 'int *', ...lengths.map(() => 'size_t')]);
    routine(...args.map((arg) => (typeof arg === 'number' ? Int32Array.of(arg) : arg)), status, ...lengths);
    if (status[0] !== 0) throw new Error(`OpenBLAS's ${name} returned info = ${status[0]}.`);
  };
}

/** Column-major, with real and imaginary parts in turn. */
export function byColumn({ rows: m, cols: n, data, imag }: Matrix): Float64Array {
  const width = imag ? 2 : 1;
  const columns = new Float64Array(width * m * n);
  for (let i = 0; i < m; i++) {
    for (let j = 0; j < n; j++) {
      columns[width * (j * m + i)] = data[i * n + j];
      if (imag) columns[2 * (j * m + i) + 1] = imag[i * n + j];
    }
  }
  return columns;
}
