import { CholeskyFactor, type Matrix as OurMatrix, type SolveOptions } from '@tilewise/linalg';
import type { Matrix as MathMatrix } from 'mathjs';
import type { Matrix as MlMatrix } from 'ml-matrix';
import type { Lapack } from '../lapack/lapack.js';
import type { Matrix, Output, Problem } from '../problem.js';
import { readerOf, type Routine, type Value } from '../routine.js';
import type { Shapes, Size } from './shapes.js';

export type NumpyTs = typeof import('numpy-ts');
export type NDArray = ReturnType<NumpyTs['linalg']['cholesky']>;

/** A library's ways to get a result, by name. What is done before they are returned is not timed. */
export type Ways<Library, Operand, Result = Operand> = (
  library: Library,
  a: Operand,
  b: Operand,
) => Record<string, () => Value<Result>>;

type Own = OurMatrix | Float64Array | CholeskyFactor<Matrix>;
type Result = Value<Own>;

/** Everything that the bench knows about one call. */
export interface Call {
  shapes: Shapes;
  /** About how many flops a real case takes. It only serves to cap a case. */
  flops(size: Size): number;
  /** The cap on a drawn case, where the usual one would take too long. */
  mostFlops?: number;
  /** Whether our call takes the option `triangle`. */
  hermitian?: boolean;
  input(size: Size, complex: boolean): Problem;
  /** Our call and its twin. What is done before they are returned is not timed. */
  ours(problem: Problem, options?: SolveOptions): { promised(): Promise<Result>; sync(): Result };
  /** Its operands have real and imaginary parts in turn. */
  openblas(lapack: Lapack, problem: Problem): Iterable<Routine>;
  numpyTs?: Ways<NumpyTs, NDArray>;
  mlMatrix?: Ways<typeof import('ml-matrix'), MlMatrix>;
  mathjs?: Ways<typeof import('mathjs'), MathMatrix, { valueOf(): unknown }>;
  /** The test ratio of a result. Under 30 is right. */
  check(problem: Problem, output: Output): number;
}

/** B as users give it: one real column is a vector. */
export const operand = (b: Matrix | undefined): Matrix | Float64Array =>
  b!.cols === 1 && !b!.imag ? b!.data : b!;

/** Aᴴ in numpy-ts. */
export const adjointOf = (np: NumpyTs, a: NDArray): NDArray =>
  np.transpose(a.dtype === 'complex128' ? np.conj(a) : a);

const read = readerOf((result: Own): Output => {
  if (result instanceof Float64Array) return { data: result };
  const { data, imag } = result instanceof CholeskyFactor ? result.lowerSync() : result;
  return { data, imag };
});

export function ourRoutine(
  call: Call,
  problem: Problem,
  form: 'promised' | 'sync',
  options?: SolveOptions,
): Routine {
  return { name: 'Tilewise', call: call.ours(problem, options)[form], read };
}
