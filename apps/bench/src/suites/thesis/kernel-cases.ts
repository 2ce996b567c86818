// Each kernel's operands, and an identity that its result must satisfy along a vector v.
import type { KernelArgs } from '@tilewise/kernels';
import type { View } from '@tilewise/tiles';
import { hermitian, inner, plus, times, type Vector } from './vectors.js';

/** `definite` is diagonally dominant with a real diagonal, and `factors` holds T, of inner block height. */
export type Operand = 'general' | 'definite' | 'factors';

export interface KernelCase {
  name: string;
  /** Flops in units of nb³/3. */
  weight: number;
  operands: Operand[];
  args?: KernelArgs;
  /** How many of them the kernel takes, where the rest serve the check. */
  takes?: number;
  /** Makes the reflectors that an update applies. */
  prepare?(tiles: View[], run: (name: string, tiles: View[]) => void): void;
  /** Two vectors that must agree, from the operands before and after the call. */
  sides(before: View[], after: View[], v: Vector): [got: Vector, wanted: Vector];
}

const gram = (v: Vector, ...blocks: View[]): Vector => blocks.map((a) => inner(a, a, v)).reduce(plus);

/** Qᴴ turns the matrix that it came from into R over zeros, so that matrix is what the update is given. */
function updated(r: View, got: View[], v: Vector): [Vector, Vector] {
  const stacked = Float64Array.from(got.flatMap((c) => [...times(c, v)]));
  const wanted = new Float64Array(stacked.length);
  wanted.set(times(r.upper(), v));
  return [stacked, wanted];
}

function pair(kind: 'ts' | 'tt', weights: [number, number]): KernelCase[] {
  const band = (a: View): View => (kind === 'tt' ? a.upper() : a);
  return [
    {
      name: `${kind}qrt`,
      weight: weights[0],
      operands: ['general', 'general', 'factors'],
      sides: ([top, body], [r], v) => [gram(v, r.upper()), gram(v, top.upper(), band(body))],
    },
    {
      name: `${kind}mqr`,
      weight: weights[1],
      operands: ['general', 'factors', 'general', 'general', 'general'],
      takes: 4,
      args: { adjoint: true },
      prepare([reflectors, t, top, body, r], run) {
        run('copy', [r.upper(), top]);
        run('copy', [band(reflectors), body]);
        run(`${kind}qrt`, [r, reflectors, t]);
      },
      sides: (before, [, , top, body], v) => updated(before[4], [top, body], v),
    },
  ];
}

export const QR_CASES: KernelCase[] = [
  {
    name: 'geqrt',
    weight: 4,
    operands: ['general', 'factors'],
    sides: ([a], [r], v) => [gram(v, r.upper()), gram(v, a)],
  },
  {
    name: 'unmqr',
    weight: 6,
    operands: ['general', 'factors', 'general'],
    args: { adjoint: true },
    prepare([a, t, c], run) {
      run('copy', [a, c]);
      run('geqrt', [a, t]);
    },
    sides: ([r], [, , c], v) => updated(r, [c], v),
  },
  ...pair('ts', [6, 12]),
  ...pair('tt', [2, 6]),
];

export const CHOLESKY_CASES: KernelCase[] = [
  {
    name: 'gemm',
    weight: 6,
    operands: ['general', 'general', 'general'],
    args: { adjointB: true },
    sides: ([a, b, c], [, , sum], v) => [times(sum, v), plus(times(c, v), times(a, times(b.adjoint(), v)))],
  },
  {
    name: 'syrk',
    weight: 3,
    operands: ['general', 'definite'],
    sides: ([a, c], [, sum], v) => [hermitian(sum, v), plus(hermitian(c, v), gram(v, a.adjoint()))],
  },
  {
    name: 'trsm',
    weight: 3,
    operands: ['definite', 'general'],
    args: { side: 'right', adjoint: true },
    sides: ([l, b], [, x], v) => [times(x, times(l.lower().adjoint(), v)), times(b, v)],
  },
  {
    name: 'trmm',
    weight: 3,
    operands: ['definite', 'general'],
    args: { adjoint: true },
    sides: ([l, b], [, x], v) => [times(x, v), inner(l.lower(), b, v)],
  },
  {
    name: 'potrf',
    weight: 1,
    operands: ['definite'],
    sides: ([a], [l], v) => [gram(v, l.lower().adjoint()), hermitian(a, v)],
  },
  {
    name: 'trtri',
    weight: 1,
    operands: ['definite'],
    sides: ([l], [x], v) => [times(l.lower(), times(x.lower(), v)), v],
  },
  {
    name: 'lauum',
    weight: 1,
    operands: ['definite'],
    sides: ([l], [x], v) => [hermitian(x, v), gram(v, l.lower())],
  },
];
