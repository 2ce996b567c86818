/* The steps of src/qr/pivoted.ts, which says what they do, without a call from JavaScript for each. */

/* A squared length kept by subtraction has lost half its digits when it falls by this much. */
static const double STALE = 0x1p-26;

INLINE void swap_columns(view a, idx j, idx k) {
  double *const one = a.p + j * a.cs, *const other = a.p + k * a.cs;
  EACH_VECTOR_OF(a.rows, i, count, {
    const vec held = load_some(one + i, count);
    store_some(one + i, load_some(other + i, count), count);
    store_some(other + i, held, count);
  })
}

static TARGET void swap(matrix a, idx j, idx k) {
  swap_columns(a.re, j, k);
  if (a.sign) swap_columns(imaginary(a), j, k);
}

/* Returns the column from j on that is longest from row j down, after measuring again those that need it. */
static TARGET idx longest_column(matrix a, idx j, double *squares, double *measured) {
  idx best = j;
  for (idx k = j; k < a.re.cols; k++) {
    if (!(squares[k] >= STALE * measured[k])) {
      const matrix column = submatrix(a, 0, k, a.re.rows, 1);
      scalar product;
      pass(&column, j, 0, NULL, &product);
      squares[k] = measured[k] = product.re;
    }
    if (squares[k] > squares[best]) best = k;
  }
  return best;
}

static TARGET void pivoted_steps(matrix a, matrix c, matrix labels, double *squares, idx from, idx end,
                                 double tolerance) {
  const idx m = a.re.rows, n = a.re.cols;
  const int cx = a.sign != 0;
  double *const measured = squares + n;
  for (idx k = 0; k < n; k++) squares[k] = 0, measured[k] = __builtin_inf();
  matrix v = a;
  v.re.hi = -1;
  for (idx j = from; j < end; j++) {
    const idx best = longest_column(a, j, squares, measured);
    if (!(__builtin_sqrt(squares[best]) > tolerance)) {
      const matrix rest = submatrix(a, j, j, m - j, n - j);
      assign(rest.re, 0, rest.re);
      if (cx) assign(imaginary(rest), 0, rest.re);
      return;
    }
    swap(a, j, best);
    swap(labels, j, best);
    squares[best] = squares[j], measured[best] = measured[j];
    double tau[2] = {0};
    const matrix column = submatrix(a, j, j, m - j, 1), right = submatrix(a, 0, j + 1, m, n - j - 1);
    factor_panel(column, column, (matrix){dense(tau, 1, 1, 1), 1, a.sign}, 1);
    reflect(&v, j, (scalar){tau[0], -tau[1]}, &right, &right);
    reflect(&v, j, (scalar){tau[0], -tau[1]}, &c, &c);
    for (idx k = j + 1; k < n; k++) squares[k] -= squared(cx, get(cx, a, j, k));
  }
}
