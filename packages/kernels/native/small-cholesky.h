/* The real leaf of src/cholesky/potrf.ts, a column at a time. Returns 0, or the pivot from 1 that is not positive. */
static TARGET idx small_cholesky(view a) {
  const idx n = a.rows, cs = a.cs;
  for (idx j = 0; j < n; j++) {
    vec pivot = splat(0);
    for (idx i = j; i < n; i += VL) {
      const int count = (int)imin(VL, n - i);
      const double *left = a.p + i, *row = a.p + j;
      vec sum[4] = {splat(0), splat(0), splat(0), splat(0)};
      idx k = 0;
      for (; k + 4 <= j; k += 4) {
        UNROLLED for (int u = 0; u < 4; u++) {
          sum[u] = madd(load_first(left + (k + u) * cs, count), splat(row[(k + u) * cs]), sum[u]);
        }
      }
      for (; k < j; k++) sum[0] = madd(load_first(left + k * cs, count), splat(row[k * cs]), sum[0]);
      const vec rest = load_first(left + j * cs, count) - ((sum[3] + sum[2]) + sum[1] + sum[0]);
      if (i == j) {
        /* Written this way round so that NaN fails too. */
        if (!(rest[0] > 0)) return j + 1;
        pivot = splat(__builtin_sqrt(rest[0]));
      }
      vec column = rest / pivot;
      if (i == j) column[0] = pivot[0];
      store_first(a.p + i + j * cs, column, count);
    }
  }
  return 0;
}
