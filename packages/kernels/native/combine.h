/* c = alpha a + beta b: along columns where all three have them, and otherwise by squares. */

/* y = alpha x + beta z. A term whose factor is zero is not read. */
INLINE void add_scaled(idx n, double *y, double alpha, const double *x, double beta, const double *z) {
  const vec a = splat(alpha), b = splat(beta);
  const idx whole = n - n % VL;
  const int rest = (int)(n % VL);
  if (alpha == 0 && beta == 0) {
    for (idx i = 0; i < n; i++) y[i] = 0;
  } else if (alpha == 0 || beta == 0) {
    const double *only = beta == 0 ? x : z;
    const vec factor = beta == 0 ? a : b;
    for (idx i = 0; i < whole; i += VL) store(y + i, factor * load(only + i));
    if (rest) store_first(y + whole, factor * load_first(only + whole, rest), rest);
  } else {
    for (idx i = 0; i < whole; i += VL) store(y + i, madd(a, load(x + i), b * load(z + i)));
    if (rest) store_first(y + whole, madd(a, load_first(x + whole, rest), b * load_first(z + whole, rest)), rest);
  }
}

INLINE void combine_square(view c, double alpha, view a, double beta, view b, place at) {
  vec x[VL], y[VL];
  load_square(x, a, alpha != 0, at);
  load_square(y, b, beta != 0, at);
  UNROLLED for (int v = 0; v < VL; v++) {
    x[v] = beta == 0 ? splat(alpha) * x[v] : madd(splat(alpha), x[v], splat(beta) * y[v]);
  }
  store_square(c, x, at);
}

static TARGET void combine_squares(view c, double alpha, view a, double beta, view b) {
  const idx height = piece_height(c);
  for (idx top = 0; top < c.rows; top += height) {
    for (idx j = 0; j < c.cols; j += VL) {
      const strip s = strip_of(c, c, a, b, top, height, j);
      EACH_SQUARE_OF(s, at, combine_square(c, alpha, a, beta, b, at))
    }
  }
}

/* Whether a term has contiguous columns, with entries wherever c has. */
static inline int lines_up(view a, view c) { return a.rs == 1 && (is_full(a) || (a.lo <= c.lo && a.hi >= c.hi)); }

static TARGET void combine(view c, double alpha, view a, double beta, view b) {
  /* A term that is not read must not decide the path. */
  if (alpha == 0) a = c;
  if (beta == 0) b = c;
  if (is_better_transposed(c)) c = transposed(c), a = transposed(a), b = transposed(b);
  if (c.rs != 1 || !lines_up(a, c) || !lines_up(b, c)) {
    combine_squares(c, alpha, a, beta, b);
    return;
  }
  for (idx j = 0; j < c.cols; j++) {
    const idx i = first_row(c, j), count = end_row(c, j) - i;
    if (count > 0) add_scaled(count, c.p + i + j * c.cs, alpha, a.p + i + j * a.cs, beta, b.p + i + j * b.cs);
  }
}

/* c = alpha a. */
INLINE void assign(view c, double alpha, view a) { combine(c, alpha, a, 0, a); }
