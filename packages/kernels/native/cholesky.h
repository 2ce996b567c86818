/*
 * The leaf of src/cholesky/potrf.ts, NR columns at a time in the workspace. The microkernel subtracts the columns
 * that are known, the block on the diagonal is factored in scalars, and substitution finishes the rows below it.
 */

/* Returns 0, or the pivot from 1 that is not positive. */
INLINE idx factor_corner(const int cx, matrix a) {
  for (idx j = 0; j < a.re.cols; j++) {
    double pivot = 0;
    for (idx i = j; i < a.re.rows; i++) {
      scalar rest = get(cx, a, i, j);
      for (idx k = 0; k < j; k++) rest = minus(rest, times(cx, get(cx, a, i, k), conjugate(get(cx, a, j, k))));
      /* Written this way round so that NaN fails too. */
      if (i == j && !(rest.re > 0)) return j + 1;
      if (i == j) pivot = __builtin_sqrt(rest.re);
      put(cx, a, i, j, i == j ? (scalar){pivot, 0} : over(rest, pivot));
    }
  }
  return 0;
}

INLINE matrix adjoint_of(matrix a) { return (matrix){transposed(a.re), a.plane, -a.sign}; }

INLINE idx factor_columns(const int cx, matrix a, double *work) {
  const idx n = a.re.rows, cs = padded(n);
  const matrix l = {dense(work, n, n, cs), cs * n, cx};
  a.re.hi = imin(a.re.hi, 0);
  for (idx j = 0; j < n; j += NR) {
    const idx width = imin(NR, n - j), below = n - j - width;
    const matrix given = submatrix(a, j, j, n - j, width), panel = submatrix(l, j, j, n - j, width);
    gather(panel.re.p, cs, given.re);
    if (cx) gather(panel.re.p + l.plane, cs, imaginary(given));
    for (idx i = j; j > 0 && i < n; i += MR) {
      const idx height = imin(MR, n - i);
      subtract_product(submatrix(l, i, j, height, width), submatrix(l, i, 0, height, j),
                       adjoint_of(submatrix(l, j, 0, width, j)));
    }
    const matrix corner = submatrix(l, j, j, width, width);
    const idx failed = factor_corner(cx, corner);
    if (failed) return j + failed;
    double reciprocals[NR] = {0};
    for (idx k = 0; k < width; k++) reciprocals[k] = reciprocal_of(get(0, corner, k, k).re, below);
    substitute(cx, submatrix(l, j + width, j, below, NR), adjoint_of(corner), reciprocals, 1);
    assign(given.re, 1, panel.re);
    if (cx) assign(imaginary(given), 1, imaginary(panel));
  }
  return 0;
}

static TARGET idx cholesky(matrix a, double *work) { return BY_KIND(a.sign, factor_columns, a, work); }
