/*
 * b = alpha b inverse(t), for a triangle t. Each MR rows of b are packed once and solved NR columns at a
 * time: the microkernel subtracts the columns that are known, and substitution finishes the block.
 */

/* Substitution on `width` packed columns, `step` apart, against the upper triangle at `t`. */
INLINE void substitute(const int width, double *x, idx step, const double *t, idx rs, idx cs, const double *inverse,
                       idx direction) {
  vec known[NR][MV];
  UNROLLED for (int j = 0; j < NR; j++) {
    if (j >= width) break;
    UNROLLED for (int v = 0; v < MV; v++) known[j][v] = load(x + j * step + v * VL);
    UNROLLED for (int k = 0; k < j; k++) {
      const vec factor = splat(t[k * rs + j * cs]);
      UNROLLED for (int v = 0; v < MV; v++) known[j][v] = madd(-factor, known[k][v], known[j][v]);
    }
    const double reciprocal = inverse[j * direction];
    UNROLLED for (int v = 0; v < MV; v++) {
      known[j][v] = reciprocal != 0 ? known[j][v] * splat(reciprocal) : known[j][v] / splat(t[j * (rs + cs)]);
      store(x + j * step + v * VL, known[j][v]);
    }
  }
}

static TARGET void solve(view b, double alpha, view t, double *work) {
  const idx n = t.rows;
  const int upper = t.lo >= 0;
  double *const x = work, *const spare = work + MR * MAX_SOLVE;

  /* Zero marks a pivot to divide by: its reciprocal is out of range, or there are too few rows to repay one. */
  double inverse[MAX_SOLVE];
  for (idx j = 0; j < n; j++) {
    const double pivot = t.p[j * (t.rs + t.cs)];
    inverse[j] = b.rows > 8 && __builtin_fabs(pivot) > 1e-300 && __builtin_fabs(pivot) < 1e300 ? 1 / pivot : 0;
  }

  for (idx i = 0; i < b.rows; i += MR) {
    const idx height = imin(MR, b.rows - i);
    const view strip = block(b, i, 0, height, n);
    fetcher ahead = fetcher_of(block(b, i + height, 0, imin(MR, b.rows - i - height), n), n / NR);
    for (idx k = 0; height < MR && k < MR * n; k++) x[k] = 0;
    gather(x, MR, strip);
    for (idx done = 0; done < n; done += NR) {
      const idx width = imin(NR, n - done), j = upper ? done : n - done - width, known = upper ? 0 : j + width;
      fetch(&ahead);
      if (done > 0) {
        const view out = dense(x + j * MR, (height + VL - 1) / VL * VL, width, MR);
        const view right = block(t, known, j, done, width);
        microkernel(&out, -1, x + known * MR, &right, 1);
      }
      /* A lower triangle is an upper one with its rows and columns reversed. */
      const idx start = upper ? j : j + width - 1, way = upper ? 1 : -1;
      substitute((int)width, x + start * MR, way * MR, t.p + start * (t.rs + t.cs), way * t.rs, way * t.cs,
                 inverse + start, way);
    }
    const view solved = dense(x, height, n, MR);
    combine(strip, alpha, solved, 0, solved, spare);
  }
}
