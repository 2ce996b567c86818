/* The innermost product: a packed panel of A, MR rows tall, times NR columns of B read where they lie. */

enum { MV = MR / VL };

/* `vectors` and `by_row` are constants at each call, so each combination compiles to its own loop. */
INLINE void multiply_block(const int vectors, const int by_row, const view *c, double alpha, const double *a,
                           const view *b, double beta) {
  vec sum[NR][MV];
  idx column[NR];
  const idx rs = b->rs, cs = b->cs, ldc = c->cs;
  UNROLLED for (int j = 0; j < NR; j++) {
    /* A narrow block repeats its last column, and drops the extra sums. */
    column[j] = by_row ? j : imin(j, c->cols - 1) * cs;
    UNROLLED for (int v = 0; v < vectors; v++) {
      sum[j][v] = splat(0);
      if (v * VL % 8 == 0) prefetch(c->p + j * ldc + v * VL);
    }
  }

  const double *row = b->p;
  _Pragma("GCC unroll 2") for (idx k = b->rows; k > 0; k--) {
    vec x[MV];
    UNROLLED for (int v = 0; v < vectors; v++) x[v] = load(a + v * VL);
    /* One line of the next NR columns. */
    prefetch(by_row ? row + 8 : row + (NR + (k & (NR - 1))) * cs);
    UNROLLED for (int j = 0; j < NR; j++) {
      const vec y = splat(row[column[j]]);
      UNROLLED for (int v = 0; v < vectors; v++) sum[j][v] = madd(x[v], y, sum[j][v]);
    }
    a += MR;
    row += rs;
  }

  if (c->rows == vectors * VL && c->cols == NR && is_full(*c)) {
    double *const out = c->p;
    const vec scale = splat(alpha), keep = splat(beta);
    if (beta == 0) {
      UNROLLED for (int j = 0; j < NR; j++) {
        UNROLLED for (int v = 0; v < vectors; v++) store(out + j * ldc + v * VL, scale * sum[j][v]);
      }
      return;
    }
    UNROLLED for (int j = 0; j < NR; j++) {
      UNROLLED for (int v = 0; v < vectors; v++) {
        double *const at = out + j * ldc + v * VL;
        store(at, madd(scale, sum[j][v], keep * load(at)));
      }
    }
    return;
  }
  double spill[NR * MR];
  UNROLLED for (int j = 0; j < NR; j++) {
    UNROLLED for (int v = 0; v < vectors; v++) store(spill + j * MR + v * VL, sum[j][v]);
  }
  for (idx j = 0; j < c->cols; j++) {
    const idx i = first_row(*c, j), count = end_row(*c, j) - i;
    if (count > 0) add_scaled(count, c->p + j * ldc + i, alpha, spill + j * MR + i, beta, c->p + j * ldc + i);
  }
}

/* c = alpha a b + beta c, for c of at most MR x NR. */
static TARGET __attribute__((noinline)) void microkernel(const view *c, double alpha, const double *a, const view *b,
                                                         double beta) {
  if (b->cs == 1 && b->cols == NR) {
    if (c->rows > 2 * VL) multiply_block(3, 1, c, alpha, a, b, beta);
    else if (c->rows > VL) multiply_block(2, 1, c, alpha, a, b, beta);
    else multiply_block(1, 1, c, alpha, a, b, beta);
  } else {
    if (c->rows > 2 * VL) multiply_block(3, 0, c, alpha, a, b, beta);
    else if (c->rows > VL) multiply_block(2, 0, c, alpha, a, b, beta);
    else multiply_block(1, 0, c, alpha, a, b, beta);
  }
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
