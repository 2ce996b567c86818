/*
 * The common case of src/qr/leaf.ts, which gives the maths: real columns of ordinary size. One pass over the
 * body scales a reflector, updates the columns to its right, and takes the products that the next one needs.
 */

/* Column j is scaled by f and subtracted w times. Then d gets the products of every column with column j + 1. */
INLINE void reflect_rows(const int n, const int j, const int count, double *p, idx cs, vec f, const vec *w, vec *d) {
  vec x[MAX_PANEL];
  UNROLLED for (int k = 0; k < MAX_PANEL; k++) {
    x[k] = k >= n ? splat(0) : count == VL ? load(p + k * cs) : load_first(p + k * cs, count);
  }
  if (j >= 0) x[j] *= f;
  UNROLLED for (int k = 0; k < MAX_PANEL; k++) {
    if (j < 0 || k < j || k >= n) continue;
    if (k > j) x[k] = madd(x[j], w[k], x[k]);
    if (count == VL) store(p + k * cs, x[k]);
    else store_first(p + k * cs, x[k], count);
  }
  UNROLLED for (int k = 0; k < MAX_PANEL; k++) {
    if (j + 1 < MAX_PANEL) d[k] = madd(x[k], x[j + 1], d[k]);
  }
}

INLINE void reflect_pass(const int j, view body, double f, const double *w, double *d) {
  vec factors[MAX_PANEL], sum[MAX_PANEL];
  const int n = (int)body.cols;
  UNROLLED for (int k = 0; k < MAX_PANEL; k++) factors[k] = splat(-w[k]), sum[k] = splat(0);
  idx i = 0;
  if (n == MAX_PANEL) {
    for (; i + VL <= body.rows; i += VL) reflect_rows(MAX_PANEL, j, VL, body.p + i, body.cs, splat(f), factors, sum);
  }
  for (; i < body.rows; i += VL) {
    reflect_rows(n, j, (int)imin(VL, body.rows - i), body.p + i, body.cs, splat(f), factors, sum);
  }
  UNROLLED for (int k = 0; k < MAX_PANEL; k++) d[k] = total(sum[k]);
}

/* If `single`, the part of `top` below its diagonal belongs to the reflectors too. */
static TARGET idx reflect_columns(view top, view body, view t, idx j, int single) {
#define TOP(i, k) top.p[(i) + (k) * top.cs]
  const idx n = top.cols;
  double d[MAX_PANEL], w[MAX_PANEL] = {0};
  if (j == 0) reflect_pass(-1, body, 0, w, d);
  else dots(dense(d, n, 1, n), 1, transposed(body), block(body, 0, j, body.rows, 1), 0);
  for (; j < n; j++) {
    double all = 0;
    for (idx k = 0; k < n; k++) {
      for (idx i = j + 1; single && i < n; i++) d[k] += TOP(i, k) * TOP(i, j);
      all += d[k];
    }
    const double alpha = TOP(j, j), square = d[j] + alpha * alpha;
    if (!(square > 0x1p-40 && square < 0x1p40 && d[j] > 0 && all - all == 0)) break;
    const double beta = alpha >= 0 ? -__builtin_sqrt(square) : __builtin_sqrt(square);
    const double tau = (beta - alpha) / beta, f = 1 / (alpha - beta);
    for (idx k = 0; k < n; k++) w[k] = tau * (d[k] * f + (k > j || single ? TOP(j, k) : 0));
    for (idx i = 0; i < j; i++) {
      double sum = 0;
      for (idx k = i; k < j; k++) sum -= t.p[i + k * t.cs] * w[k];
      t.p[i + j * t.cs] = sum;
    }
    t.p[j + j * t.cs] = tau;
    TOP(j, j) = beta;
    for (idx i = j + 1; single && i < n; i++) TOP(i, j) *= f;
    for (idx k = j + 1; k < n; k++) {
      TOP(j, k) -= w[k];
      for (idx i = j + 1; single && i < n; i++) TOP(i, k) -= TOP(i, j) * w[k];
    }
#define PASS(column) case column: reflect_pass(column, body, f, w, d); break;
    switch (j) { PASS(0) PASS(1) PASS(2) PASS(3) PASS(4) PASS(5) PASS(6) PASS(7) }
  }
  return j;
}
