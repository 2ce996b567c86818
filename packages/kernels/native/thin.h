/* Products with a vector or a few, which use each entry too seldom to gain from packing it. */

/* Up to NR rows and `count` columns of c = alpha a b + beta c, where the rows of a and columns of b are contiguous. */
INLINE void dot_block(const int count, view c, double alpha, view a, view b, double beta) {
  const idx whole = a.cols - a.cols % VL;
  const int rest = (int)(a.cols % VL);
  const double *rows[NR];
  vec sum[MV][NR];
  UNROLLED for (int r = 0; r < NR; r++) {
    rows[r] = a.p + imin(r, c.rows - 1) * a.rs;
    const vec x = load_first(rows[r] + whole, rest);
    UNROLLED for (int j = 0; j < count; j++) sum[j][r] = x * load_first(b.p + j * b.cs + whole, rest);
  }
  for (idx k = 0; k < whole; k += VL) {
    vec y[MV];
    UNROLLED for (int j = 0; j < count; j++) y[j] = load(b.p + j * b.cs + k);
    UNROLLED for (int r = 0; r < NR; r++) {
      vec x = load(rows[r] + k);
      /* Keeps the compiler from loading it again for each product. */
      __asm__("" : IN_REGISTER(x));
      UNROLLED for (int j = 0; j < count; j++) sum[j][r] = madd(x, y[j], sum[j][r]);
    }
  }
  UNROLLED for (int j = 0; j < count; j++) {
    double totals[NR];
    UNROLLED for (int r = 0; r < NR; r += VL) {
      transpose(sum[j] + r);
      UNROLLED for (int v = 1; v < VL; v++) sum[j][r] += sum[j][r + v];
      store(totals + r, splat(alpha) * sum[j][r]);
    }
    double *out = c.p + j * c.cs;
    for (idx r = 0; r < c.rows; r++, out += c.rs) *out = totals[r] + (beta == 0 ? 0 : beta * *out);
  }
}

static TARGET void dots(view c, double alpha, view a, view b, double beta) {
  for (idx j = 0; j < c.cols; j += MV) {
    for (idx i = 0; i < c.rows; i += NR) {
      const idx m = imin(NR, c.rows - i), n = imin(MV, c.cols - j);
      const view out = block(c, i, j, m, n), left = block(a, i, 0, m, a.cols), right = block(b, 0, j, b.rows, n);
      if (n == 3) dot_block(3, out, alpha, left, right, beta);
      else if (n == 2) dot_block(2, out, alpha, left, right, beta);
      else dot_block(1, out, alpha, left, right, beta);
    }
  }
}

/* Whole blocks of c = alpha a b + beta c, with the columns of a read where they lie. */
static TARGET void unpacked(view c, double alpha, view a, view b, double beta) {
  for (idx i = 0; i < c.rows; i += MR) {
    for (idx j = 0; j < c.cols; j += NR) {
      sums sum;
      double *const out = c.p + i + j * c.cs;
      accumulate(MV, 0, sum, a.p + i, a.cs, b.p + j * b.cs, a.cols, b.rs, b.cs, NR, out + MR, c.cs);
      update_whole(MV, out, c.cs, alpha, sum, beta);
    }
  }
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
  const int along = a.cs == 1 && b.rs == 1;
  if (a.cols == 1 && a.rs == 1 && beta == 1) rank_one(c, alpha, a, b);
  else if (along && c.rows == 1) dots(transposed(c), alpha, transposed(b), transposed(a), beta);
  else if (along && (c.cols == 1 || (imin(c.rows, c.cols) < MR && a.cols >= 16 * VL))) dots(c, alpha, a, b, beta);
  else if (c.cols == 1 && a.rs == 1) add_columns(c, alpha, a, b, beta);
  else return 0;
  return 1;
}
