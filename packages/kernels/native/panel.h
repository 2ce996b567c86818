/*
 * Householder steps on a few columns: src/loops/panel.ts gives the maths and the limits. One pass over the body
 * scales a reflector, updates the columns to its right, and takes the products that the next one needs.
 */

/* Vectors of one column that a pass takes at a time, between real and imaginary parts. */
enum { PASS_VECTORS = 4 };

/* With fewer rows than this, a pass gains less from aligned vectors than it loses to a partial one at its start. */
enum { WORTH_ALIGNING = 16 * VL };

/* A pass on `vectors` vectors from row i, each of `count` entries. */
INLINE void pass_rows(const int cx, const int vectors, int count, matrix a, idx i, idx next, const scalar *w,
                      pair *sums) {
#define EACH UNROLLED for (int u = 0; u < vectors; u++)
#define LOAD(k) load_pair(cx, a.re.p + i + (k) * a.re.cs + u * VL, a.plane, count)
#define STORE(k, value) store_pair(cx, a.re.p + i + (k) * a.re.cs + u * VL, a.plane, value, count)
  const idx n = a.re.cols;
  pair x[PASS_VECTORS], y[PASS_VECTORS];
  if (w) {
    const pair f = splat_pair(w[next - 1]);
    EACH x[u] = times_pair(cx, LOAD(next - 1), f);
    EACH STORE(next - 1, x[u]);
    if (next == n) return;
    const pair factor = splat_pair(w[next]);
    EACH y[u] = madd_pair(cx, x[u], factor, LOAD(next));
    EACH STORE(next, y[u]);
    for (idx k = next + 1; k < n; k++) {
      const pair factor = splat_pair(w[k]);
      pair sum = zero_pair(), z[PASS_VECTORS];
      EACH z[u] = madd_pair(cx, x[u], factor, LOAD(k));
      EACH STORE(k, z[u]);
      EACH sum = madd_conjugate(cx, z[u], y[u], sum);
      add_pair(cx, &sums[k], sum);
    }
    pair with_x = zero_pair(), with_y = zero_pair();
    EACH with_x = madd_conjugate(cx, x[u], y[u], with_x), with_y = madd_conjugate(cx, y[u], y[u], with_y);
    add_pair(cx, &sums[next - 1], with_x);
    add_pair(cx, &sums[next], with_y);
  } else {
    EACH y[u] = LOAD(next);
  }
  for (idx k = 0; k < (w ? next - 1 : n); k++) {
    pair sum = zero_pair();
    EACH sum = madd_conjugate(cx, LOAD(k), y[u], sum);
    add_pair(cx, &sums[k], sum);
  }
#undef EACH
#undef LOAD
#undef STORE
}

INLINE void pass_down(const int cx, matrix a, idx i, idx next, const scalar *w, scalar *products) {
  const int vectors = cx ? PASS_VECTORS / 2 : PASS_VECTORS;
  const idx m = a.re.rows, aligned = m - i >= WORTH_ALIGNING ? round_up(i, VL) : i;
  pair sums[MAX_PANEL];
  for (idx k = 0; k < a.re.cols; k++) sums[k] = zero_pair();
  while (i < m) {
    const int count = (int)(i < aligned ? aligned - i : imin(VL, m - i));
    if (count < VL) pass_rows(cx, 1, count, a, i, next, w, sums), i += count;
    for (; i + vectors * VL <= m; i += vectors * VL) pass_rows(cx, vectors, VL, a, i, next, w, sums);
    for (; i + VL <= m; i += VL) pass_rows(cx, 1, VL, a, i, next, w, sums);
  }
  for (idx k = 0; k < a.re.cols; k++) products[k] = total_pair(cx, sums[k]);
}

/*
 * Works on the rows from `first`. If w is given, the column before `next` is multiplied by its own w, and then added
 * w[k] times to each later column k. `products` gets the adjoint of each column times column `next`.
 */
static TARGET __attribute__((noinline)) void pass(const matrix *a, idx first, idx next, const scalar *w,
                                                  scalar *products) {
  BY_KIND(a->sign, pass_down, *a, first, next, w, products);
}

INLINE int is_safe(double square, const scalar *products, idx n) {
  double all = 0, least = 1;
  for (idx k = 0; k < n; k++) {
    const double size = __builtin_fabs(products[k].re) + __builtin_fabs(products[k].im);
    all += size;
    least = size < least ? size : least;
  }
  return square < 0x1p900 && all < __builtin_inf() && (square > 0x1p-40 || least > 0x1p-900);
}

/* A power of two that brings the column x below the pivot alpha nearer to length 1, or 1 if there is none. */
static TARGET double rescaling(double square, scalar alpha, matrix x) {
  union {
    double value;
    unsigned long long bits;
  } size = {__builtin_sqrt(square)};
  if (!(size.value > 0 && size.value < __builtin_inf())) {
    size.value = 0;
    for (idx i = -1; i < x.re.rows; i++) {
      const scalar entry = i < 0 ? alpha : get(x.sign != 0, x, i, 0);
      if (__builtin_fabs(entry.re) > size.value) size.value = __builtin_fabs(entry.re);
      if (__builtin_fabs(entry.im) > size.value) size.value = __builtin_fabs(entry.im);
    }
  }
  if (!(size.value > 0 && size.value < __builtin_inf())) return 1;
  size.value = size.value < 0x1p-1000 ? 0x1p-1000 : size.value > 0x1p1000 ? 0x1p1000 : size.value;
  /* Keeps the exponent alone. */
  size.bits &= 0x7ffULL << 52;
  return 0.5 / size.value;
}

/* Column j of T is tau under T times w. `columns` keeps T as whole vectors, with zeros below its diagonal. */
INLINE void extend_factor(const int cx, matrix t, pair columns[][MAX_PANEL / VL], idx j, scalar tau, const scalar *w) {
  for (idx i = 0; i <= j; i += VL) {
    pair sum = zero_pair();
    for (idx k = i; k < j; k++) sum = madd_pair(cx, columns[k][i / VL], splat_pair(w[k]), sum);
    columns[j][i / VL] = sum;
    store_pair(cx, t.re.p + i + j * t.re.cs, t.plane, sum, (int)imin(VL, j - i));
  }
  columns[j][j / VL].re[j % VL] = tau.re;
  columns[j][j / VL].im[j % VL] = tau.im;
  put(cx, t, j, j, tau);
}

INLINE void factor_each_column(const int cx, matrix top, matrix body, matrix t, int single) {
  const idx n = top.re.cols;
  scalar products[MAX_PANEL], w[MAX_PANEL];
  pair columns[MAX_PANEL][MAX_PANEL / VL];
  for (idx j = 0, has_products = 0; j < n; j++) {
    const idx first = single ? j + 1 : 0;
    scalar alpha = get(cx, top, j, j);
    double square, unscale = 1;
    for (;; has_products = 0) {
      if (!has_products) pass(&body, first, j, NULL, products);
      square = products[j].re + squared(cx, alpha);
      if (is_safe(square, products, n)) break;
      const matrix x = submatrix(body, first, j, body.re.rows - first, 1);
      const double scale = rescaling(square, alpha, x);
      if (scale == 1) break;
      assign(x.re, scale, x.re);
      if (cx) assign(imaginary(x), scale, imaginary(x));
      alpha = (scalar){scale * alpha.re, scale * alpha.im};
      unscale /= scale;
    }
    has_products = products[j].re != 0 || alpha.im != 0;
    if (!has_products) {
      for (idx k = 0; k < j; k++) w[k] = (scalar){0, 0};
      extend_factor(cx, t, columns, j, (scalar){0, 0}, w);
      continue;
    }

    const double beta = alpha.re >= 0 ? -__builtin_sqrt(square) : __builtin_sqrt(square), lead = alpha.re - beta;
    const double gap = cx ? lead + alpha.im * alpha.im / lead : lead;
    const scalar tau = {-lead / beta, cx ? -alpha.im / beta : 0}, f = {1 / gap, cx ? -alpha.im / lead / gap : 0};
    for (idx k = 0; k < j; k++) {
      const scalar z = times(cx, products[k], f);
      w[k] = negative(times(cx, tau, single ? plus(z, conjugate(get(cx, top, j, k))) : z));
    }
    w[j] = f;
    put(cx, top, j, j, (scalar){beta * unscale, 0});
    for (idx k = j + 1; k < n; k++) {
      const scalar head = get(cx, top, j, k);
      w[k] = negative(conjugate(times(cx, tau, plus(times(cx, products[k], f), conjugate(head)))));
      put(cx, top, j, k, plus(head, w[k]));
    }
    /* In a single tile, the row of the next pivot is updated but has no part in the next products. */
    const int apart = single && j + 1 < n;
    if (apart) {
      const scalar v = times(cx, get(cx, body, first, j), f);
      put(cx, body, first, j, v);
      for (idx k = j + 1; k < n; k++) put(cx, body, first, k, plus(get(cx, body, first, k), times(cx, v, w[k])));
    }
    pass(&body, first + apart, j + 1, w, products);
    extend_factor(cx, t, columns, j, tau, w);
  }
}

static TARGET void factor_panel(matrix top, matrix body, matrix t, int single) {
  BY_KIND(top.sign, factor_each_column, top, body, t, single);
}
