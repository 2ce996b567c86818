/* Passes that touch each entry once: copies, transposes and scaled sums. */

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

/* Copies all of a, band or not, to columns `cs` apart, and pads each column with zeros to a whole vector. */
static TARGET void gather(double *to, idx cs, view a) {
  const idx whole = a.rows - a.rows % VL;
  const int rest = (int)(a.rows % VL);
  if (a.rs == 1) {
    for (idx j = 0; j < a.cols; j++) {
      const double *from = a.p + j * a.cs;
      if (a.rows == MR) {
        UNROLLED for (int i = 0; i < MR; i += VL) store(to + j * cs + i, load(from + i));
        continue;
      }
      for (idx i = 0; i < whole; i += VL) store(to + j * cs + i, load(from + i));
      if (rest) store(to + j * cs + whole, load_first(from + whole, rest));
    }
    return;
  }
  for (idx i = 0; i < a.rows; i += VL) {
    const idx height = imin(VL, a.rows - i);
    idx j = 0;
    for (; a.cs == 1 && j + VL <= a.cols; j += VL) {
      vec r[VL];
      UNROLLED for (int v = 0; v < VL; v++) r[v] = v < height ? load(a.p + (i + v) * a.rs + j) : splat(0);
      transpose(r);
      UNROLLED for (int v = 0; v < VL; v++) store(to + (j + v) * cs + i, r[v]);
    }
    for (; j < a.cols; j++) {
      for (int v = 0; v < VL; v++) to[j * cs + i + v] = v < height ? a.p[(i + v) * a.rs + j * a.cs] : 0;
    }
  }
}

/* As `gather`, with zeros outside the band. */
static TARGET void pack(double *to, idx cs, view a) {
  gather(to, cs, a);
  if (is_full(a)) return;
  for (idx j = 0; j < a.cols; j++) {
    const idx first = first_row(a, j), end = end_row(a, j);
    for (idx i = 0; i < first; i += VL) store_first(to + j * cs + i, splat(0), (int)imin(VL, first - i));
    for (idx i = end; i < a.rows; i += VL) store_first(to + j * cs + i, splat(0), (int)imin(VL, a.rows - i));
  }
}

enum { SIDE = 64 };

/* Whether a term can be read where it lies. */
static inline int is_ready(double factor, view a) { return factor == 0 || (a.rs == 1 && is_full(a)); }

static TARGET void combine(view c, double alpha, view a, double beta, view b, double *work) {
  if (c.rs != 1 && c.cs == 1) c = transposed(c), a = transposed(a), b = transposed(b);
  /* Whole columns where nothing needs rearranging, else blocks that fit the first-level cache. */
  const idx height = c.rs == 1 && is_ready(alpha, a) && is_ready(beta, b) ? imax(1, c.rows) : SIDE;
  for (idx j0 = 0; j0 < c.cols; j0 += SIDE) {
    for (idx i0 = 0; i0 < c.rows; i0 += height) {
      const idx m = imin(height, c.rows - i0), n = imin(SIDE, c.cols - j0);
      view z = block(c, i0, j0, m, n), x = block(a, i0, j0, m, n), y = block(b, i0, j0, m, n);
      if (z.lo >= n || z.hi <= -m) continue;
      if (!is_ready(alpha, x)) pack(work, SIDE, x), x = dense(work, m, n, SIDE);
      if (!is_ready(beta, y)) pack(work + SIDE * SIDE, SIDE, y), y = dense(work + SIDE * SIDE, m, n, SIDE);
      for (idx j = 0; j < n; j++) {
        const idx i = first_row(z, j), count = end_row(z, j) - i;
        if (count <= 0) continue;
        double line[SIDE], *out = z.p + i * z.rs + j * z.cs;
        add_scaled(count, z.rs == 1 ? out : line, alpha, x.p + i + j * x.cs, beta, y.p + i + j * y.cs);
        for (idx k = 0; z.rs != 1 && k < count; k++) out[k * z.rs] = line[k];
      }
    }
  }
}
