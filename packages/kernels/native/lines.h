/* Products of a block with vectors, and the making of a reflector: what a chase is built from. */

/* A contiguous vector, whose imaginary parts lie `plane` further on. */
typedef struct {
  double *p;
  idx plane;
} line;

INLINE line line_from(line x, idx i) { return (line){x.p + i, x.plane}; }
INLINE line column_of(matrix a, idx j) { return (line){a.re.p + j * a.re.cs, a.plane}; }
INLINE scalar entry_of(const int cx, line x, idx i) { return (scalar){x.p[i], cx ? x.p[i + x.plane] : 0}; }
INLINE pair load_line(const int cx, line x, idx i, int count) { return load_pair(cx, x.p + i, x.plane, count); }
INLINE void store_line(const int cx, line x, idx i, pair y, int count) { store_pair(cx, x.p + i, x.plane, y, count); }

INLINE void set_entry(const int cx, line x, idx i, scalar y) {
  x.p[i] = y.re;
  if (cx) x.p[i + x.plane] = y.im;
}

/*
 * Hides where x came from. Otherwise compilers turn a short loop into a call of memcpy, and negate a number before they
 * splat it, where a fused multiply-subtract would do.
 */
INLINE pair opaque(const int cx, pair x) {
  __asm__("" : IN_REGISTER(x.re));
  if (cx) __asm__("" : IN_REGISTER(x.im));
  return x;
}

INLINE void clear_line(const int cx, line x, idx n) {
  EACH_VECTOR_OF(n, i, count, { store_line(cx, x, i, opaque(cx, zero_pair()), count); })
}

INLINE void copy_line(const int cx, line to, line from, idx n) {
  EACH_VECTOR_OF(n, i, count, { store_line(cx, to, i, opaque(cx, load_line(cx, from, i, count)), count); })
}

INLINE void scale_line(const int cx, line x, scalar factor, idx n) {
  const pair f = splat_pair(factor);
  EACH_VECTOR_OF(n, i, count, { store_line(cx, x, i, times_pair(cx, load_line(cx, x, i, count), f), count); })
}

/* to = y + factor x. */
INLINE void add_lines(const int cx, line to, line y, scalar factor, line x, idx n) {
  const pair f = splat_pair(factor);
  EACH_VECTOR_OF(n, i, count, {
    store_line(cx, to, i, madd_pair(cx, load_line(cx, x, i, count), f, load_line(cx, y, i, count)), count);
  })
}

/* x' y. */
INLINE scalar dot_lines(const int cx, line x, line y, idx n) {
  pair sum = zero_pair();
  EACH_VECTOR_OF(n, i, count, { sum = madd_conjugate(cx, load_line(cx, x, i, count), load_line(cx, y, i, count), sum); })
  return total_pair(cx, sum);
}

/* Ones in the lanes from `lane` on, and zeros before. */
INLINE vec ones_from(int lane) {
  static const double STEP[16] = {0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 1, 1, 1};
  return load(STEP + 8 - lane);
}

/* The squared length of x without its first entry. Masking that one keeps the loads in line with earlier stores. */
INLINE double tail_square(const int cx, line x, idx n) {
  vec sum = splat(0), mask = ones_from(1);
  EACH_VECTOR_OF(n, i, count, {
    const pair y = load_line(cx, x, i, count);
    sum = madd(y.re * mask, y.re, sum);
    if (cx) sum = madd(y.im * mask, y.im, sum);
    mask = splat(1);
  })
  return total(sum);
}

/* H = I - tau v v', whose adjoint takes a vector to (beta, 0, ...). */
typedef struct {
  scalar tau;
  double beta;
} reflector;

/* Turns x into the v of its reflector. assembly/lines.ts gives the maths and the limits. */
INLINE reflector make_reflector(const int cx, line x, idx n) {
  scalar alpha = entry_of(cx, x, 0);
  double rest = tail_square(cx, x, n), unscale = 1;
  if (rest + squared(cx, alpha) < 0x1p-900) {
    scale_line(cx, x, (scalar){0x1p600, 0}, n);
    alpha = entry_of(cx, x, 0);
    rest = tail_square(cx, x, n);
    unscale = 0x1p-600;
  }
  reflector h = {{0, 0}, alpha.re * unscale};
  scalar factor = {0, 0};
  if (rest != 0 || alpha.im != 0) {
    const double length = __builtin_sqrt(rest + squared(cx, alpha)), beta = alpha.re >= 0 ? -length : length;
    const double lead = alpha.re - beta, gap = cx ? lead + alpha.im * (alpha.im / lead) : lead;
    h = (reflector){{-lead / beta, cx ? -alpha.im / beta : 0}, beta * unscale};
    factor = (scalar){1 / gap, cx ? -alpha.im / lead / gap : 0};
  }
  scale_line(cx, x, factor, n);
  set_entry(cx, x, 0, (scalar){1, 0});
  return h;
}

/* y = factor a x, for so many vectors of rows from i, which stay in registers. Two sums hide each other's latency. */
INLINE void multiply_rows(const int cx, const int vectors, int count, line y, scalar factor, matrix a, idx i, line x) {
#define EACH UNROLLED for (int u = 0; u < vectors; u++)
#define ADD_COLUMN(sums, j)                                                                                   \
  {                                                                                                           \
    const pair f = opaque(cx, splat_pair(entry_of(cx, x, j)));                                                \
    EACH sums[u] = madd_pair(cx, f, load_line(cx, column_of(a, j), i + u * VL, count), sums[u]);              \
  }
  pair even[4], odd[4];
  EACH even[u] = odd[u] = zero_pair();
  idx j = 0;
  for (; j + 2 <= a.re.cols; j += 2) {
    ADD_COLUMN(even, j)
    ADD_COLUMN(odd, j + 1)
  }
  if (j < a.re.cols) ADD_COLUMN(even, j)
  EACH add_pair(cx, &even[u], odd[u]);
  EACH store_line(cx, y, i + u * VL, times_pair(cx, even[u], splat_pair(factor)), VL);
#undef ADD_COLUMN
#undef EACH
}

/* y = factor a x. Like the other products, it may write two vectors past the end of y. */
INLINE void multiply_line(const int cx, line y, scalar factor, matrix a, line x) {
  const idx m = a.re.rows;
  idx i = 0;
  for (; !cx && i + 4 * VL <= m; i += 4 * VL) multiply_rows(cx, 4, VL, y, factor, a, i, x);
  for (; i + 2 * VL <= m; i += 2 * VL) multiply_rows(cx, 2, VL, y, factor, a, i, x);
  EACH_VECTOR_OF(m - i, at, count, { multiply_rows(cx, 1, count, y, factor, a, i + at, x); })
}

#define EACH_COLUMN UNROLLED for (int k = 0; k < n; k++)

/*
 * Adds one vector of rows from i to the `sums` of n columns. If a is `hermitian`, also adds the columns times their
 * `factors` to y, and on the `diagonal` masks what lies above it.
 */
INLINE void sum_rows(const int cx, const int hermitian, const int n, const int diagonal, matrix a, idx i, int count,
                     line x, line y, const pair *factors, pair *sums) {
  const pair across = load_line(cx, x, i, count);
  pair down = hermitian ? load_line(cx, y, i, VL) : zero_pair();
  EACH_COLUMN {
    pair entries = load_line(cx, column_of(a, k), i, count);
    if (hermitian) entries = opaque(cx, entries);
    if (diagonal) entries = (pair){entries.re * ones_from(k), entries.im * ones_from(k + 1)};
    if (hermitian) down = madd_pair(cx, entries, factors[k], down);
    if (diagonal) entries.re *= ones_from(k + 1);
    sums[k] = madd_conjugate(cx, entries, across, sums[k]);
  }
  if (hermitian) store_line(cx, y, i, down, VL);
}

/* Lane k gets the total of vector k. */
INLINE vec totals(vec sums[VL]) {
  transpose(sums);
  vec even = sums[0], odd = sums[1];
  UNROLLED for (int k = 2; k < VL; k += 2) even += sums[k], odd += sums[k + 1];
  return even + odd;
}

/* The part of columns j to j + n, where n is 1 or VL. */
INLINE void sum_columns(const int cx, const int hermitian, const int n, matrix whole, idx j, line x, line y) {
  const matrix a = submatrix(whole, 0, j, whole.re.rows, n);
  pair factors[VL], sums[VL];
  EACH_COLUMN factors[k] = hermitian ? splat_pair(entry_of(cx, x, j + k)) : zero_pair();
  EACH_COLUMN sums[k] = zero_pair();
  idx top = 0;
  if (hermitian) {
    const int count = n == VL ? VL : (int)(a.re.rows - j);
    sum_rows(cx, 1, n, 1, a, j, count, x, y, factors, sums);
    top = j + count;
  }
  EACH_VECTOR_OF(a.re.rows - top, i, count, { sum_rows(cx, hermitian, n, 0, a, top + i, count, x, y, factors, sums); })
  if (n == 1) {
    const scalar sum = total_pair(cx, sums[0]);
    set_entry(cx, y, j, hermitian ? plus(entry_of(cx, y, j), sum) : sum);
    return;
  }
  vec re[VL], im[VL];
  EACH_COLUMN re[k] = sums[k].re, im[k] = sums[k].im;
  pair sum = {totals(re), cx ? totals(im) : splat(0)};
  if (hermitian) add_pair(cx, &sum, load_line(cx, y, j, VL));
  store_line(cx, y, j, sum, VL);
}

/* y = a' x, where a may be `hermitian` and stored in its lower triangle. */
INLINE void multiply_adjoint(const int cx, const int hermitian, line y, matrix a, line x) {
  if (hermitian) clear_line(cx, y, round_up(a.re.cols, VL) + VL);
  idx j = 0;
  for (; j + VL <= a.re.cols; j += VL) sum_columns(cx, hermitian, VL, a, j, x, y);
  for (; j < a.re.cols; j++) sum_columns(cx, hermitian, 1, a, j, x, y);
}

INLINE void update_columns(const int cx, const int n, matrix a, idx top, idx j, line w, line v, line u, line z) {
  pair of_w[VL], of_u[VL];
  EACH_COLUMN of_w[k] = splat_pair(conjugate(entry_of(cx, v, j + k)));
  EACH_COLUMN of_u[k] = splat_pair(conjugate(entry_of(cx, z, j + k)));
  EACH_VECTOR_OF(a.re.rows - top, i, count, {
    const pair x = load_line(cx, w, top + i, count), y = load_line(cx, u, top + i, count);
    pair entries[VL];
    EACH_COLUMN entries[k] = load_line(cx, column_of(a, j + k), top + i, count);
    EACH_COLUMN entries[k] = madd_pair(cx, y, of_u[k], madd_pair(cx, x, of_w[k], entries[k]));
    EACH_COLUMN store_line(cx, column_of(a, j + k), top + i, entries[k], count);
  })
}

/* a += w v' + u z'. With `lower`, only in the lower triangle and fewer than VL diagonals above it. */
INLINE void add_two_products(const int cx, const int lower, matrix a, line w, line v, line u, line z) {
  const int n = cx ? VL / 2 : VL;
  idx j = 0;
  for (; j + n <= a.re.cols; j += n) update_columns(cx, n, a, lower ? j & -VL : 0, j, w, v, u, z);
  for (; j < a.re.cols; j++) update_columns(cx, 1, a, lower ? j & -VL : 0, j, w, v, u, z);
}

#undef EACH_COLUMN
