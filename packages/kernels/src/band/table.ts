// The kernels of the reduction to a band: those of QR, on the part of a tile that lies past a narrow panel.
// The reflectors always act from the left. A tile that gets them from the right is taken as its adjoint, which
// `adjointA` says of the first tile that is changed and `adjointB` of the second. `row` and `col` then say where the
// work starts. T has one block, as wide as V.
import { TilewiseError, type View } from '@tilewise/tiles';
import { copy, zero } from '../blas/add.js';
import type { KernelArgs } from '../definition.js';
import { PASS, REFLECTING, type Given } from '../kinds.js';
import { reflectBlock } from '../qr/reflect.js';
import { reflectCorner, reflectDiagonal } from './hermitian.js';

/** The block from entry (row, col) on, of at most so many rows and columns. */
function from(a: View, row = 0, col = 0, rows = Infinity, cols = Infinity): View {
  if (!(
    Number.isInteger(row) &&
    Number.isInteger(col) &&
    row >= 0 &&
    col >= 0 &&
    row <= a.rows &&
    col <= a.cols
  ))
    throw new TilewiseError('SHAPE', `A ${a.rows} x ${a.cols} tile has no entry (${row}, ${col}).`);
  return a.block(row, col, Math.min(rows, a.rows - row), Math.min(cols, a.cols - col));
}

/** The leading block, which must be there. */
function leading(a: View, rows: number, cols: number): View {
  if (rows <= a.rows && cols <= a.cols) return a.block(0, 0, rows, cols);
  throw new TilewiseError('SHAPE', `A ${a.rows} x ${a.cols} tile has no block of ${rows} x ${cols}.`);
}

const facing = (a: View, adjoint?: boolean): View => (adjoint ? a.adjoint() : a);

const panelOf = (a: View, v: View, { row, col, adjointA }: KernelArgs): View =>
  from(facing(a, adjointA), row, col, v.rows, v.cols);

/** The V and T of a GEQRT on so many rows. Its tile may have had zeros below them. */
function ofGeqrt(v: View, t: View, rows: number): View[] {
  const count = Math.min(rows, v.cols);
  return [leading(v, rows, count).lower(-1), leading(t, count, count)];
}

const square = (v: View): View => v;
const triangle = (v: View): View => from(v, 0, 0, v.cols).upper();

function updating(shape: (v: View) => View): Given {
  return {
    ...REFLECTING,
    inputs: 2,
    outputs: 2,
    narrow([whole, t, a, b], { row, col, adjointA, adjointB }) {
      const v = shape(whole);
      const body = from(facing(b, adjointB), 0, col);
      const top = from(facing(a, adjointA), row, col);
      return [
        v,
        leading(t, v.cols, v.cols),
        leading(top, v.cols, body.cols),
        leading(body, v.rows, body.cols),
      ];
    },
    run: (ops, { adjoint = false }, v, t, top, body) => reflectBlock(ops, v, 0, t, top, body, adjoint),
  };
}

function updatingCorner(shape: (v: View) => View): Given {
  return {
    ...REFLECTING,
    inputs: 2,
    outputs: 3,
    narrow([whole, t, pivot, b, last], { row }) {
      const v = shape(whole);
      const between = from(b, 0, row);
      leading(between, v.rows, v.cols);
      const first = leading(from(pivot, row, row), between.cols, v.cols);
      return [v, leading(t, v.cols, v.cols), first, between, leading(last, between.rows, v.rows)];
    },
    runAll: (ops, [v, t, pivot, between, last]) => reflectCorner(ops, v, t, pivot, between, last),
  };
}

export const BAND_KERNELS: Record<string, Given> = {
  takePanel: {
    ...PASS,
    inputs: 1,
    outputs: 1,
    narrow: ([a, v], args) => [panelOf(a, v, args), v],
    run(ops, _, panel, v) {
      // Zeros change no reflector, and let one shape of tile serve every panel.
      if (panel.rows < v.rows || panel.cols < v.cols) zero(ops, v);
      copy(ops, v.block(0, 0, panel.rows, panel.cols), panel);
    },
  },
  putPanel: {
    ...PASS,
    inputs: 1,
    outputs: 1,
    narrow([v, a], args) {
      const r = from(panelOf(a, v, args), 0, 0, v.cols);
      return [leading(v, r.rows, r.cols), r.upper()];
    },
    run: (ops, _, r, to) => copy(ops, to, r),
  },
  bandUnmqr: {
    ...REFLECTING,
    inputs: 2,
    outputs: 1,
    narrow([v, t, a], { row, col, adjointA }) {
      const c = from(facing(a, adjointA), row, col);
      return [...ofGeqrt(v, t, c.rows), c];
    },
    run: (ops, { adjoint = false }, v, t, c) => reflectBlock(ops, v, 0, t, c, c, adjoint),
  },
  bandTsmqr: updating(square),
  bandTtmqr: updating(triangle),
  twoSidedUnmqr: {
    ...REFLECTING,
    inputs: 4,
    outputs: 1,
    narrow([leftV, leftT, rightV, rightT, a], { col }) {
      const c = from(a, 0, col);
      return [...ofGeqrt(leftV, leftT, c.rows), ...ofGeqrt(rightV, rightT, c.cols), c];
    },
    runAll(ops, [leftV, leftT, rightV, rightT, c]) {
      reflectBlock(ops, leftV, 0, leftT, c, c, true);
      reflectBlock(ops, rightV, 0, rightT, c.adjoint(), c.adjoint(), true);
    },
  },
  hermitianUnmqr: {
    ...REFLECTING,
    inputs: 2,
    outputs: 1,
    narrow([v, t, a], { row }) {
      const m = from(a, row, row);
      return [...ofGeqrt(v, t, m.rows), leading(m, m.rows, m.rows)];
    },
    run: (ops, _, v, t, m) => reflectDiagonal(ops, v, t, m),
  },
  hermitianTsmqr: updatingCorner(square),
  hermitianTtmqr: updatingCorner(triangle),
};
