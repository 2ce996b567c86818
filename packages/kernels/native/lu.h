/* The leaf of src/lu/getrf.ts and its exchanges of rows. src/loops/lu.ts gives the maths. */

static inline void swap_numbers(double *x, double *y) {
  const double held = *x;
  *x = *y, *y = held;
}

/* Row i of `pairs` names a row of a and a row of b. */
static void exchange_plane(view a, view b, view pairs) {
  const double *const of_a = pairs.p, *const of_b = pairs.p + pairs.cs;
  if (a.cs == 1 && b.cs == 1) {
    for (idx k = 0; k < pairs.rows; k++) {
      double *const x = a.p + (idx)of_a[k] * a.rs, *const y = b.p + (idx)of_b[k] * b.rs;
      for (idx j = 0; j < a.cols; j++) swap_numbers(x + j, y + j);
    }
    return;
  }
  /* A few columns at a time stay in cache through all the exchanges. */
  enum { COLUMNS = 8 };
  for (idx first = 0; first < a.cols; first += COLUMNS) {
    const idx count = imin(COLUMNS, a.cols - first);
    for (idx k = 0; k < pairs.rows; k++) {
      double *const x = a.p + (idx)of_a[k] * a.rs + first * a.cs, *const y = b.p + (idx)of_b[k] * b.rs + first * b.cs;
      for (idx j = 0; j < count; j++) {
        /* The rows of b are scattered, so the processor cannot guess them. */
        prefetch(y + (j + COLUMNS) * b.cs);
        swap_numbers(x + j * a.cs, y + j * b.cs);
      }
    }
  }
}

static void exchange(matrix a, matrix b, view pairs) {
  exchange_plane(a.re, b.re, pairs);
  if (a.sign) exchange_plane(imaginary(a), imaginary(b), pairs);
}

/* Takes the earlier columns, each times its entry of u, from `vectors` vectors of column j. */
INLINE void eliminate_rows(const int cx, const int vectors, int count, matrix a, idx i, idx j, const scalar *u) {
  pair rest[4];
  double *const target = a.re.p + i + j * a.re.cs;
  UNROLLED for (int v = 0; v < vectors; v++) rest[v] = load_pair(cx, target + v * VL, a.plane, count);
  for (idx k = 0; k < j; k++) {
    const pair factor = splat_pair(negative(u[k]));
    UNROLLED for (int v = 0; v < vectors; v++) {
      rest[v] = madd_pair(cx, load_pair(cx, a.re.p + i + k * a.re.cs + v * VL, a.plane, count), factor, rest[v]);
    }
  }
  UNROLLED for (int v = 0; v < vectors; v++) store_pair(cx, target + v * VL, a.plane, rest[v], count);
}

INLINE double size_of(const int cx, scalar x) { return __builtin_fabs(x.re) + (cx ? __builtin_fabs(x.im) : 0); }

/* Divides the entries of column j below its pivot by that pivot, which is not zero. */
INLINE void divide_below(const int cx, matrix a, idx j) {
  const double size = size_of(cx, get(cx, a, j, j));
  const scalar unit = over(get(cx, a, j, j), size), phase = over(conjugate(unit), squared(cx, unit));
  const pair factor = splat_pair(phase);
  double *const below = a.re.p + j + 1 + j * a.re.cs;
  EACH_VECTOR_OF(a.re.rows - j - 1, i, count, {
    const pair x = load_pair(cx, below + i, a.plane, count);
    store_pair(cx, below + i, a.plane, times_pair(cx, (pair){x.re / splat(size), x.im / splat(size)}, factor), count);
  })
}

INLINE void eliminate_columns(const int cx, matrix a, double *pivots) {
  const idx m = a.re.rows, n = a.re.cols;
  scalar u[MAX_PANEL];
  for (idx j = 0; j < n; j++) {
    for (idx i = 0; i < j; i++) {
      u[i] = get(cx, a, i, j);
      for (idx k = 0; k < i; k++) u[i] = minus(u[i], times(cx, get(cx, a, i, k), u[k]));
      put(cx, a, i, j, u[i]);
    }
    idx i = j, best = j;
    for (; i + 4 * VL <= m; i += 4 * VL) eliminate_rows(cx, 4, VL, a, i, j, u);
    for (; i + VL <= m; i += VL) eliminate_rows(cx, 1, VL, a, i, j, u);
    if (i < m) eliminate_rows(cx, 1, (int)(m - i), a, i, j, u);
    double most = 0;
    for (i = j; i < m; i++) {
      const double size = size_of(cx, get(cx, a, i, j));
      if (__builtin_expect(size > most, 0)) most = size, best = i;
    }
    pivots[j] = (double)best;
    for (idx k = 0; k < n; k++) {
      const scalar held = get(cx, a, j, k);
      put(cx, a, j, k, get(cx, a, best, k));
      put(cx, a, best, k, held);
    }
    if (most > 0) divide_below(cx, a, j);
  }
}

static TARGET void eliminate(matrix a, double *pivots) { BY_KIND(a.sign, eliminate_columns, a, pivots); }
