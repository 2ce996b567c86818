/* Real products that use each entry too seldom to gain from packing it. */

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
    UNROLLED for (int r = 0; r < NR; r += VL) {
      if (r >= c.rows) break;
      transpose(sum[j] + r);
      UNROLLED for (int v = 1; v < VL; v++) sum[j][r] += sum[j][r + v];
      const vec totals = splat(alpha) * sum[j][r];
      const int height = (int)imin(VL, c.rows - r);
      double *const out = c.p + r + j * c.cs;
      store_some(out, beta == 0 ? totals : madd(splat(beta), load_some(out, height), totals), height);
    }
  }
}

INLINE void dot_blocks(const int count, view c, double alpha, view a, view b, double beta) {
  for (idx i = 0; i < c.rows; i += NR) {
    const idx m = imin(NR, c.rows - i);
    dot_block(count, block(c, i, 0, m, count), alpha, block(a, i, 0, m, a.cols), b, beta);
  }
}

/* The same for any number of rows and columns. The columns of c are contiguous. */
static TARGET void dots(view c, double alpha, view a, view b, double beta) {
  for (idx j = 0, n; j < c.cols; j += n) {
    /* Four columns go as two and two, since one alone makes poor use of what is loaded. */
    n = c.cols - j == 4 ? 2 : imin(MV, c.cols - j);
    const view out = block(c, 0, j, c.rows, n), right = block(b, 0, j, b.rows, n);
    if (n == 3) dot_blocks(3, out, alpha, a, right, beta);
    else if (n == 2) dot_blocks(2, out, alpha, a, right, beta);
    else dot_blocks(1, out, alpha, a, right, beta);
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
INLINE int unpacked_product(view c, double alpha, view a, view b, double beta) {
  if (!is_full(a) || !is_full(b) || !is_full(c)) return 0;
  const int along = a.cs == 1 && b.rs == 1;
  if (a.cols == 1 && a.rs == 1 && beta == 1) rank_one(c, alpha, a, b);
  else if (along && imin(c.rows, c.cols) < MR && a.cols >= 16 * VL) dots(c, alpha, a, b, beta);
  else return 0;
  return 1;
}
