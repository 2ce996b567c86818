/* Sums of absolute values and of squares, along rows or columns. */

/* Entry (i, j) adds |a| to `sums`, times a weight if `weights` is given, and a² to `squares` if that is. */
typedef struct {
  double *sums, *squares;
  const double *weights;
} tally;

/* The side of a block that is packed, which fits the first-level cache. */
enum { SIDE = 64 };

/* Four sums at a time hide the latency of an addition. */
enum { CHAINS = 4 };

/* A total for each contiguous column of a, with a weight for each row. */
INLINE void tally_columns(view a, tally t) {
  for (idx j = 0; j < a.cols; j += CHAINS) {
    const double *column[CHAINS];
    vec sum[CHAINS], square[CHAINS];
    UNROLLED for (int u = 0; u < CHAINS; u++) {
      column[u] = a.p + imin(j + u, a.cols - 1) * a.cs;
      sum[u] = square[u] = splat(0);
    }
    EACH_VECTOR_OF(a.rows, i, count, UNROLLED for (int u = 0; u < CHAINS; u++) {
      const vec size = magnitude(load_some(column[u] + i, count));
      if (t.weights) sum[u] = madd(size, load_some(t.weights + i, count), sum[u]);
      else sum[u] += size;
      if (t.squares) square[u] = madd(size, size, square[u]);
    })
    UNROLLED for (int u = 0; u < CHAINS; u++) {
      if (j + u < a.cols) t.sums[j + u] += total(sum[u]);
      if (j + u < a.cols && t.squares) t.squares[j + u] += total(square[u]);
    }
  }
}

INLINE void tally_rows_of(const int width, view a, idx j, tally t) {
  EACH_VECTOR_OF(a.rows, i, count, {
    vec sum = splat(0);
    vec square = splat(0);
    UNROLLED for (int u = 0; u < width; u++) {
      const vec size = magnitude(load_some(a.p + i + (j + u) * a.cs, count));
      if (t.weights) sum = madd(size, splat(t.weights[j + u]), sum);
      else sum += size;
      if (t.squares) square = madd(size, size, square);
    }
    store(t.sums + i, load(t.sums + i) + sum);
    if (t.squares) store(t.squares + i, load(t.squares + i) + square);
  })
}

/* A total for each row of the same, with a weight for each column. The totals have room for whole vectors. */
INLINE void tally_rows(view a, tally t) {
  idx j = 0;
  for (; j + 8 <= a.cols; j += 8) tally_rows_of(8, a, j, t);
  for (; j < a.cols; j++) tally_rows_of(1, a, j, t);
}

/* A total for each column of a, in any layout. A band is packed, so it is at most SIDE x SIDE. */
INLINE void tally_any(view a, tally t, double *work) {
  if (a.lo >= a.cols || a.hi <= -a.rows) return;
  if (!is_full(a) || !has_lines(a)) pack(work, SIDE, a), a = dense(work, a.rows, a.cols, SIDE);
  if (a.rs == 1) tally_columns(a, t);
  else tally_rows(transposed(a), t);
}

/* The longest side of a block whose totals stay in the first-level cache. */
enum { LONG_SIDE = 1024 };

static inline idx block_side(view a) { return is_full(a) && has_lines(a) ? LONG_SIDE : SIDE; }

/* The length of column j of a together with `before`, given the sum of their squares. src/loops/sizes.ts has the maths. */
static double length_of(view a, idx j, double before, double square) {
  if (square > 0x1p-900 && square < 0x1p900) return __builtin_sqrt(square);
  const double scale = square > 1 ? 0x1p-600 : 0x1p600;
  square = (scale * before) * (scale * before);
  for (idx i = first_row(a, j); i < end_row(a, j); i++) {
    const double x = scale * a.p[i * a.rs + j * a.cs];
    square += x * x;
  }
  return __builtin_sqrt(square) / scale;
}

static TARGET void measure(view norms, view a, double *work) {
  const idx side = block_side(a);
  double sums[LONG_SIDE], squares[LONG_SIDE];
  for (idx j = 0; j < a.cols; j += side) {
    const idx width = imin(side, a.cols - j);
    for (idx k = 0; k < width; k += VL) store(sums + k, splat(0)), store(squares + k, splat(0));
    for (idx i = 0; i < a.rows; i += side) {
      tally_any(block(a, i, j, imin(side, a.rows - i), width), (tally){sums, squares, NULL}, work);
    }
    for (idx k = 0; k < width; k++) {
      double *const sum = norms.p + (j + k) * norms.cs, *const length = sum + norms.rs;
      *sum += sums[k];
      if (sums[k] != 0) *length = length_of(a, j + k, *length, squares[k] + *length * *length);
    }
  }
}

static TARGET void weigh(view y, view a, view x, double *work) {
  const idx side = block_side(a);
  double sums[LONG_SIDE], weights[LONG_SIDE];
  for (idx i = 0; i < a.rows; i += side) {
    const idx height = imin(side, a.rows - i);
    for (idx k = 0; k < height; k += VL) store(sums + k, splat(0));
    for (idx j = 0; j < a.cols; j += side) {
      const idx width = imin(side, a.cols - j);
      for (idx k = 0; k < width; k++) weights[k] = x.p[(j + k) * x.rs];
      tally_any(transposed(block(a, i, j, height, width)), (tally){sums, NULL, weights}, work);
    }
    for (idx k = 0; k < height; k++) y.p[(i + k) * y.rs] += sums[k];
  }
}
