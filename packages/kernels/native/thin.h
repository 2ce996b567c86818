/* Products with a vector, which use each entry of the matrix once and so gain nothing from packing it. */

/* Entries i to i + count of the column c = alpha a b + beta c, where the rows of a and the column b are contiguous. */
INLINE void dot_rows(const int count, idx i, view c, double alpha, view a, view b, double beta) {
  const idx whole = a.cols - a.cols % VL;
  const int rest = (int)(a.cols % VL);
  const double *rows = a.p + i * a.rs;
  vec sum[8];
  UNROLLED for (int r = 0; r < count; r++) sum[r] = splat(0);
  for (idx k = 0; k < whole; k += VL) {
    const vec x = load(b.p + k);
    UNROLLED for (int r = 0; r < count; r++) sum[r] = madd(load(rows + r * a.rs + k), x, sum[r]);
  }
  UNROLLED for (int r = 0; r < count; r++) {
    if (rest) sum[r] = madd(load_first(rows + r * a.rs + whole, rest), load_first(b.p + whole, rest), sum[r]);
    double *out = c.p + (i + r) * c.rs;
    *out = alpha * total(sum[r]) + (beta == 0 ? 0 : beta * *out);
  }
}

static TARGET void dots(view c, double alpha, view a, view b, double beta) {
  idx i = 0;
  for (; i + 8 <= c.rows; i += 8) dot_rows(8, i, c, alpha, a, b, beta);
  if (i + 4 <= c.rows) dot_rows(4, i, c, alpha, a, b, beta), i += 4;
  if (i + 2 <= c.rows) dot_rows(2, i, c, alpha, a, b, beta), i += 2;
  if (i < c.rows) dot_rows(1, i, c, alpha, a, b, beta);
}

/* The column c = alpha a b + beta c, where the columns of a are contiguous. */
static TARGET void add_columns(view c, double alpha, view a, view b, double beta) {
  idx k = 0;
  if (beta != 1) add_scaled(c.rows, c.p, 0, c.p, beta, c.p);
  for (; k + 8 <= a.cols; k += 8) {
    vec factor[8];
    UNROLLED for (int r = 0; r < 8; r++) factor[r] = splat(b.p[(k + r) * b.rs]);
    for (idx i = 0; i < c.rows; i += VL) {
      const int n = (int)imin(VL, c.rows - i);
      vec sum = splat(0);
      UNROLLED for (int r = 0; r < 8; r++) sum = madd(load_first(a.p + (k + r) * a.cs + i, n), factor[r], sum);
      store_first(c.p + i, madd(splat(alpha), sum, load_first(c.p + i, n)), n);
    }
  }
  for (; k < a.cols; k++) {
    const vec factor = splat(alpha * b.p[k * b.rs]);
    for (idx i = 0; i < c.rows; i += VL) {
      const int n = (int)imin(VL, c.rows - i);
      store_first(c.p + i, madd(load_first(a.p + k * a.cs + i, n), factor, load_first(c.p + i, n)), n);
    }
  }
}

/* c += alpha a b, for a contiguous column a and a row b. */
static TARGET void rank_one(view c, double alpha, view a, view b) {
  const idx whole = c.rows - c.rows % VL;
  const int rest = (int)(c.rows % VL);
  for (idx j = 0; j < c.cols; j++) {
    const vec factor = splat(alpha * b.p[j * b.cs]);
    double *out = c.p + j * c.cs;
    _Pragma("GCC unroll 4") for (idx i = 0; i < whole; i += VL) store(out + i, madd(load(a.p + i), factor, load(out + i)));
    if (rest) store_first(out + whole, madd(load_first(a.p + whole, rest), factor, load_first(out + whole, rest)), rest);
  }
}

/* Does the product, and returns true, if it has one of these shapes. */
INLINE int thin_product(view c, double alpha, view a, view b, double beta) {
  if (!is_full(a) || !is_full(b) || !is_full(c)) return 0;
  if (a.cols == 1 && a.rs == 1 && beta == 1) rank_one(c, alpha, a, b);
  else if (c.cols == 1 && a.cs == 1 && b.rs == 1) dots(c, alpha, a, b, beta);
  else if (c.rows == 1 && a.cs == 1 && b.rs == 1) dots(transposed(c), alpha, transposed(b), transposed(a), beta);
  else if (c.cols == 1 && a.rs == 1) add_columns(c, alpha, a, b, beta);
  else return 0;
  return 1;
}
