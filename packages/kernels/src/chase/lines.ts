// Sums of vectors, and the making of a reflector, as plain loops.

/** Below this, a sum of squares may have lost digits to underflow. */
const LEAST_SQUARE = 2 ** -900;
/** Takes the least denormal to where its square is normal, and such a short vector nowhere near overflow. */
const RESCALE = 2 ** 600;

/** A vector. The imaginary parts of a real one stay zero. */
export interface Line {
  re: Float64Array;
  im: Float64Array;
}

export interface Scalar {
  re: number;
  im: number;
}

export function scale({ re, im }: Line, factorRe: number, factorIm: number, n: number): void {
  for (let i = 0; i < n; i++) {
    const x = re[i];
    re[i] = x * factorRe - im[i] * factorIm;
    im[i] = x * factorIm + im[i] * factorRe;
  }
}

/** y += factor·x */
export function addTo(y: Line, { re, im }: Scalar, x: Line, n: number): void {
  for (let i = 0; i < n; i++) {
    y.re[i] += re * x.re[i] - im * x.im[i];
    y.im[i] += re * x.im[i] + im * x.re[i];
  }
}

/** xᴴ·y, over the entries from `first` up to n. */
export function dot(x: Line, y: Line, n: number, first = 0): Scalar {
  let re = 0;
  let im = 0;
  for (let i = first; i < n; i++) {
    re += x.re[i] * y.re[i] + x.im[i] * y.im[i];
    im += x.re[i] * y.im[i] - x.im[i] * y.re[i];
  }
  return { re, im };
}

/**
 * Turns x = (α, rest) into v, where I − τ·v·vᴴ is unitary and its adjoint takes x to (β, 0). β = ∓‖x‖ is signed against
 * α, τ = (β − α)/β and v = (1, rest/(α − β)). Sets `tau` and returns β. The squares of x must not overflow.
 */
export function makeReflector(x: Line, n: number, tau: Scalar): number {
  let rest = dot(x, x, n, 1).re;
  let unscale = 1;
  if (rest + x.re[0] * x.re[0] + x.im[0] * x.im[0] < LEAST_SQUARE) {
    scale(x, RESCALE, 0, n);
    rest = dot(x, x, n, 1).re;
    unscale = 1 / RESCALE;
  }
  const re = x.re[0];
  const im = x.im[0];
  let beta = re;
  if (rest === 0 && im === 0) {
    tau.re = tau.im = 0;
    scale(x, 0, 0, n);
  } else {
    beta = (re >= 0 ? -1 : 1) * Math.sqrt(rest + re * re + im * im);
    const lead = re - beta;
    const gap = lead + im * (im / lead);
    tau.re = -lead / beta;
    tau.im = -im / beta;
    scale(x, 1 / gap, -im / lead / gap, n);
  }
  x.re[0] = 1;
  x.im[0] = 0;
  return beta * unscale;
}
