/* The innermost product: a packed panel of A, MR rows tall, times NR columns of B read where they lie. */

enum { MV = MR / VL };

typedef vec sums[NR][MV];

/* `vectors` and `by_row` are constants at each call, so each combination compiles to its own loop. */
INLINE void accumulate(const int vectors, const int by_row, sums sum, const double *a, idx lda, const double *b,
                       idx depth, idx rs, idx cs, idx width, const double *c, idx ldc) {
  idx column[NR];
  UNROLLED for (int j = 0; j < NR; j++) {
    /* A narrow block repeats its last column, and drops the extra sums. */
    column[j] = by_row ? j : imin(j, width - 1) * cs;
    UNROLLED for (int v = 0; v < vectors; v++) {
      sum[j][v] = splat(0);
      if (v * VL % 8 == 0) prefetch(c + j * ldc + v * VL);
    }
  }
  _Pragma("GCC unroll 2") for (idx k = depth; k > 0; k--) {
    vec x[MV];
    UNROLLED for (int v = 0; v < vectors; v++) x[v] = load(a + v * VL);
    /* One line of the next NR columns. */
    prefetch(by_row ? b + 8 : b + (NR + (k & (NR - 1))) * cs);
    UNROLLED for (int j = 0; j < NR; j++) {
      const vec y = splat(b[column[j]]);
      UNROLLED for (int v = 0; v < vectors; v++) sum[j][v] = madd(x[v], y, sum[j][v]);
    }
    a += lda;
    b += rs;
  }
}

INLINE void update_whole(const int vectors, double *c, idx ldc, double alpha, sums sum, double beta) {
  const vec scale = splat(alpha), keep = splat(beta);
#define EACH_VECTOR UNROLLED for (int j = 0; j < NR; j++, c += ldc) UNROLLED for (int v = 0; v < vectors; v++)
  if (beta == 1) {
    EACH_VECTOR store(c + v * VL, madd(scale, sum[j][v], load(c + v * VL)));
  } else if (beta == 0) {
    EACH_VECTOR store(c + v * VL, scale * sum[j][v]);
  } else {
    EACH_VECTOR store(c + v * VL, madd(scale, sum[j][v], keep * load(c + v * VL)));
  }
}

/* The same where the last vector is not whole, or there are fewer than NR columns. */
INLINE void update_ragged(const int vectors, double *c, idx ldc, idx rows, idx cols, double alpha, sums sum,
                          double beta) {
  const vec scale = splat(alpha), keep = splat(beta);
  UNROLLED for (int j = 0; j < NR; j++, c += ldc) {
    if (j >= cols) break;
    UNROLLED for (int v = 0; v < vectors; v++) {
      const int count = v < vectors - 1 ? VL : (int)rows - v * VL;
      double *const out = c + v * VL;
      store_some(out, beta == 0 ? scale * sum[j][v] : madd(scale, sum[j][v], keep * load_some(out, count)), count);
    }
  }
}

INLINE void one_block(const int vectors, const int by_row, const view *c, double alpha, const double *a, idx lda,
                      const view *b, double beta) {
  sums sum;
  accumulate(vectors, by_row, sum, a, lda, b->p, b->rows, b->rs, b->cs, c->cols, c->p, c->cs);
  if (c->rows == vectors * VL && c->cols == NR && is_full(*c)) {
    update_whole(vectors, c->p, c->cs, alpha, sum, beta);
    return;
  }
  if (is_full(*c)) {
    update_ragged(vectors, c->p, c->cs, c->rows, c->cols, alpha, sum, beta);
    return;
  }
  double spill[NR * MR];
  update_whole(vectors, spill, MR, 1, sum, 0);
  for (idx j = 0; j < c->cols; j++) {
    const idx i = first_row(*c, j), count = end_row(*c, j) - i;
    double *const out = c->p + j * c->cs + i;
    if (count > 0) add_scaled(count, out, alpha, spill + j * MR + i, beta, out);
  }
}

INLINE void many_blocks(const int vectors, const int by_row, const view *c, double alpha, const double *a,
                        const view *b, double beta, fetcher *ahead) {
  const idx depth = b->rows, rs = b->rs, cs = b->cs, ldc = c->cs;
  const double *right = b->p;
  double *out = c->p;
  for (idx left = c->cols; left > 0; left -= NR, out += NR * ldc, right += NR * cs) {
    sums sum;
    fetch(ahead);
    accumulate(vectors, by_row, sum, a, MR, right, depth, rs, cs, NR, out, ldc);
    if (__builtin_expect(c->rows == vectors * VL, 1)) update_whole(vectors, out, ldc, alpha, sum, beta);
    else update_ragged(vectors, out, ldc, c->rows, NR, alpha, sum, beta);
  }
}

#define SPECIALISE(function, by_row, ...)                                                                     \
  (c->rows > 2 * VL ? function(3, by_row, __VA_ARGS__)                                                        \
   : c->rows > VL   ? function(2, by_row, __VA_ARGS__)                                                        \
                    : function(1, by_row, __VA_ARGS__))

/* c = alpha a b + beta c, for c of at most MR x NR, with any band. The columns of a are `lda` apart. */
static TARGET __attribute__((noinline)) void microkernel(const view *c, double alpha, const double *a, idx lda,
                                                         const view *b, double beta) {
  if (b->cs == 1 && b->cols == NR) SPECIALISE(one_block, 1, c, alpha, a, lda, b, beta);
  else SPECIALISE(one_block, 0, c, alpha, a, lda, b, beta);
}

/* The same for a row of blocks of NR columns with no band, which is nearly all of the work. */
static TARGET __attribute__((noinline)) void microkernel_row(const view *c, double alpha, const double *a,
                                                             const view *b, double beta, fetcher *ahead) {
  if (b->cs == 1) SPECIALISE(many_blocks, 1, c, alpha, a, b, beta, ahead);
  else SPECIALISE(many_blocks, 0, c, alpha, a, b, beta, ahead);
}

static TARGET double spin(idx count) {
  volatile double seed = 0.5, sink;
  const vec half = splat(seed);
  vec sum[12];
  UNROLLED for (int v = 0; v < 12; v++) sum[v] = splat(seed + v);
  for (idx k = 0; k < count; k++) {
    UNROLLED for (int v = 0; v < 12; v++) sum[v] = madd(sum[v], half, half);
  }
  UNROLLED for (int v = 0; v < 12; v++) sink = total(sum[v]);
  (void)sink;
  return 2.0 * 12 * VL * (double)count;
}
