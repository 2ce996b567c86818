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

/* Keeps the compiler from making a call of memset or memcpy of a short loop. */
INLINE pair opaque(pair x) {
  __asm__("" : IN_REGISTER(x.re));
  return x;
}

INLINE void clear_line(const int cx, line x, idx n) {
  EACH_VECTOR_OF(n, i, count, { store_line(cx, x, i, opaque(zero_pair()), count); })
}

INLINE void copy_line(const int cx, line to, line from, idx n) {
  EACH_VECTOR_OF(n, i, count, { store_line(cx, to, i, opaque(load_line(cx, from, i, count)), count); })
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

/* H = I - tau v v', whose adjoint takes a vector to (beta, 0, ...). */
typedef struct {
  scalar tau;
  double beta;
} reflector;

/* Turns x into the v of its reflector. src/chase/lines.ts gives the maths and the limits. */
INLINE reflector make_reflector(const int cx, line x, idx n) {
  const line tail = line_from(x, 1);
  scalar alpha = entry_of(cx, x, 0);
  double rest = dot_lines(cx, tail, tail, n - 1).re, unscale = 1;
  if (rest + squared(cx, alpha) < 0x1p-900) {
    scale_line(cx, x, (scalar){0x1p600, 0}, n);
    alpha = entry_of(cx, x, 0);
    rest = dot_lines(cx, tail, tail, n - 1).re;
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

/* Which product of a block: a x, a' x, or that of the Hermitian matrix whose lower triangle it holds. */
enum { PLAIN_PRODUCT = 1, ADJOINT_PRODUCT = 2, HERMITIAN_PRODUCT = PLAIN_PRODUCT | ADJOINT_PRODUCT };

/* Ones in the lanes from `lane` on, and zeros before. */
INLINE vec ones_from(int lane) {
  static const double STEP[16] = {0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 1, 1, 1};
  return load(STEP + 8 - lane);
}

#define EACH_COLUMN UNROLLED for (int k = 0; k < n; k++)

/* One vector of rows from i, in n columns. On the `diagonal`, what lies above it is masked. */
INLINE void multiply_rows(const int cx, const int kind, const int n, const int diagonal, matrix a, idx i, int count,
                          line x, line y, const pair *factors, pair *sums) {
  const pair across = kind & ADJOINT_PRODUCT ? load_line(cx, x, i, count) : zero_pair();
  pair down = kind & PLAIN_PRODUCT ? load_line(cx, y, i, VL) : zero_pair();
  EACH_COLUMN {
    pair entries = load_line(cx, column_of(a, k), i, count);
    if (diagonal) entries = (pair){entries.re * ones_from(k), entries.im * ones_from(k + 1)};
    if (kind & PLAIN_PRODUCT) down = madd_pair(cx, entries, factors[k], down);
    if (diagonal) entries.re *= ones_from(k + 1);
    if (kind & ADJOINT_PRODUCT) sums[k] = madd_conjugate(cx, entries, across, sums[k]);
  }
  if (kind & PLAIN_PRODUCT) store_line(cx, y, i, down, VL);
}

/* Lane k gets the total of vector k. */
INLINE vec totals(vec sums[VL]) {
  transpose(sums);
  UNROLLED for (int half = VL / 2; half > 0; half /= 2) UNROLLED for (int k = 0; k < half; k++) sums[k] += sums[k + half];
  return sums[0];
}

/* Adds the part of columns j to j + n, where n is 1 or VL. */
INLINE void multiply_columns(const int cx, const int kind, const int n, matrix whole, idx j, line x, line y) {
  const matrix a = submatrix(whole, 0, j, whole.re.rows, n);
  pair factors[VL], sums[VL];
  EACH_COLUMN factors[k] = kind & PLAIN_PRODUCT ? splat_pair(entry_of(cx, x, j + k)) : zero_pair();
  EACH_COLUMN sums[k] = zero_pair();
  idx top = 0;
  if (kind == HERMITIAN_PRODUCT) {
    const int count = n == VL ? VL : (int)imin(VL, a.re.rows - j);
    multiply_rows(cx, kind, n, 1, a, j, count, x, y, factors, sums);
    top = j + count;
  }
  EACH_VECTOR_OF(a.re.rows - top, i, count, { multiply_rows(cx, kind, n, 0, a, top + i, count, x, y, factors, sums); })
  if (!(kind & ADJOINT_PRODUCT)) return;
  if (n == 1) {
    set_entry(cx, y, j, plus(entry_of(cx, y, j), total_pair(cx, sums[0])));
    return;
  }
  vec re[VL], im[VL];
  EACH_COLUMN re[k] = sums[k].re, im[k] = sums[k].im;
  pair sum = {totals(re), cx ? totals(im) : splat(0)};
  add_pair(cx, &sum, load_line(cx, y, j, VL));
  store_line(cx, y, j, sum, VL);
}

/* y = that product of a and x. y has room for two vectors more than its length. */
INLINE void multiply_line(const int cx, const int kind, line y, matrix a, line x) {
  clear_line(cx, y, round_up(kind == PLAIN_PRODUCT ? a.re.rows : a.re.cols, VL) + VL);
  idx j = 0;
  for (; j + VL <= a.re.cols; j += VL) multiply_columns(cx, kind, VL, a, j, x, y);
  for (; j < a.re.cols; j++) multiply_columns(cx, kind, 1, a, j, x, y);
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
