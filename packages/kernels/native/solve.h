/*
 * b = alpha b inverse(t), for a triangle t with a real diagonal. Each MR rows of b are packed once and solved NR
 * columns at a time: the microkernel subtracts the columns that are known, and substitution finishes the block.
 */

/* c -= a b, for c of at most MR x NR. Both c and a are packed, and only the sign of b counts. */
INLINE void subtract_product(matrix c, matrix a, matrix b) {
  c.re = dense(c.re.p, round_up(c.re.rows, VL), c.re.cols, c.re.cs);
  microkernel(&c.re, -1, a.re.p, a.re.cs, &b.re, 1);
  if (!b.sign) return;
  const view c_im = imaginary(c), b_im = imaginary(b);
  microkernel(&c_im, -1, a.re.p + a.plane, a.re.cs, &b.re, 1);
  microkernel(&c.re, b.sign, a.re.p + a.plane, a.re.cs, &b_im, 1);
  microkernel(&c_im, -b.sign, a.re.p, a.re.cs, &b_im, 1);
}

/* Zero marks a pivot to divide by: its reciprocal is out of range, or there are too few rows to repay one. */
static inline double reciprocal_of(double pivot, idx rows) {
  return rows > 8 && __builtin_fabs(pivot) > 1e-300 && __builtin_fabs(pivot) < 1e300 ? 1 / pivot : 0;
}

/* x = x inverse(t), for up to NR packed columns and an upper triangle. Its reciprocals are `way` apart. */
INLINE void substitute(const int cx, matrix x, matrix t, const double *reciprocals, idx way) {
  for (idx i = 0; i < x.re.rows; i += VL) {
    pair known[NR];
    UNROLLED for (int j = 0; j < NR; j++) {
      if (j >= x.re.cols) break;
      double *const column = x.re.p + i + j * x.re.cs;
      pair rest = load_pair(cx, column, x.plane, VL);
      UNROLLED for (int k = 0; k < j; k++) {
        const scalar entry = get(cx, t, k, j);
        rest = madd_pair(cx, known[k], (pair){-splat(entry.re), splat(-t.sign * entry.im)}, rest);
      }
      const vec reciprocal = splat(reciprocals[j * way]);
      if (reciprocals[j * way] != 0) known[j] = (pair){rest.re * reciprocal, rest.im * reciprocal};
      else known[j] = (pair){rest.re / splat(get(0, t, j, j).re), rest.im / splat(get(0, t, j, j).re)};
      store_pair(cx, column, x.plane, known[j], VL);
    }
  }
}

/* The same matrix with its columns, and if `rows` its rows, in the opposite order. */
INLINE matrix reversed(matrix a, int rows) {
  a.re.p += (a.re.cols - 1) * a.re.cs, a.re.cs = -a.re.cs;
  if (rows) a.re.p += (a.re.rows - 1) * a.re.rs, a.re.rs = -a.re.rs;
  return a;
}

INLINE void solve_strips(const int cx, matrix b, double alpha, matrix t, int upper, double *work) {
  const idx m = b.re.rows, n = b.re.cols;
  double reciprocals[MAX_SOLVE];
  for (idx j = 0; j < n; j++) reciprocals[j] = reciprocal_of(get(0, t, j, j).re, m);
  /* b is solved as it is stored. */
  t.sign = cx ? t.sign * b.sign : 0;

  for (idx i = 0; i < m; i += MR) {
    const idx height = imin(MR, m - i);
    const matrix strip = submatrix(b, i, 0, height, n), x = {dense(work, height, n, MR), MR * n, cx};
    fetcher ahead = fetcher_of(block(b.re, i + height, 0, imin(MR, m - i - height), n), n / NR);
    gather(work, MR, strip.re);
    if (cx) gather(work + x.plane, MR, imaginary(strip));
    for (idx done = 0; done < n; done += NR) {
      const idx width = imin(NR, n - done), j = upper ? done : n - done - width, known = upper ? 0 : j + width;
      const matrix next = submatrix(x, 0, j, height, width), corner = submatrix(t, j, j, width, width);
      fetch(&ahead);
      if (done > 0) subtract_product(next, submatrix(x, 0, known, height, done), submatrix(t, known, j, done, width));
      /* A lower triangle is an upper one with its rows and columns reversed. */
      if (upper) substitute(cx, next, corner, reciprocals + j, 1);
      else substitute(cx, reversed(next, 0), reversed(corner, 1), reciprocals + j + width - 1, -1);
    }
    assign(strip.re, alpha, x.re);
    if (cx) assign(imaginary(strip), alpha, imaginary(x));
  }
}

static TARGET void solve(matrix b, double alpha, matrix t, double *work) {
  const int upper = t.re.lo >= 0;
  if (b.sign && !t.sign) {
    solve((matrix){b.re, 0, 0}, alpha, t, work);
    solve((matrix){imaginary(b), 0, 0}, alpha, t, work);
  } else if (b.re.rows <= THIN && has_lines(t.re)) thin_solve(flipped(b), alpha, flipped(t), upper, work);
  else BY_KIND(t.sign, solve_strips, b, alpha, t, upper, work);
}
