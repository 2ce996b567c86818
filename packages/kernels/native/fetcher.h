/* Prefetches a view that will be needed next, a few cache lines at a time. */
typedef struct {
  const double *run;
  idx runs, length, stride, at, lines;
} fetcher;

/* Spreads the view over `calls` calls of `fetch`. */
INLINE fetcher fetcher_of(view a, idx calls) {
  if (a.rs != 1) a = transposed(a);
  const idx runs = a.rs == 1 && a.rows > 0 ? a.cols : 0;
  return (fetcher){a.p, runs, a.rows, a.cs, 0, imin(48, 1 + runs * ((a.rows + 7) / 8) / imax(1, calls))};
}

INLINE void fetch(fetcher *f) {
  for (idx lines = f->lines; lines > 0 && f->runs > 0; lines--) {
    prefetch_far(f->run + f->at);
    if ((f->at += 8) >= f->length) f->at = 0, f->run += f->stride, f->runs--;
  }
}
