/*
 * b = alpha inverse(t) b for a few columns, reading t once along its lines. The unknowns are found STREAMS at a time
 * by substitution, and thin products sum what those already known contribute to the other equations.
 */

/* Solves the block of `size` equations from `first`. */
INLINE void substitute_thin(const int cx, matrix x, matrix sums, matrix t, idx first, idx size, int lower) {
  const idx start = lower ? first : first + size - 1, way = lower ? 1 : -1;
  for (idx i = start; i != start + way * size; i += way) {
    for (idx j = 0; j < x.re.cols; j++) {
      scalar rest = minus(get(cx, x, i, j), get(cx, sums, i, j));
      for (idx k = start; k != i; k += way) rest = minus(rest, times(cx, get(cx, t, i, k), get(cx, x, k, j)));
      rest = over(rest, get(0, t, i, i).re);
      put(cx, x, i, j, rest);
      if (cx) negated(x).p[i + j * x.re.cs] = -rest.im;
    }
  }
}

/* b and t are of one kind. */
static TARGET void thin_solve(matrix b, double alpha, matrix t, int lower, double *work) {
  const idx n = b.re.rows, count = b.re.cols, blocks = (n + STREAMS - 1) / STREAMS;
  const matrix sums = vectors_in(work, n, count, t.sign != 0);
  const matrix x = vectors_in(work + VECTORS_SPACE, n, count, t.sign != 0);
  clear(sums);
  gather(x.re.p, x.re.cs, b.re);
  if (t.sign) assign(imaginary(x), b.sign * t.sign, imaginary(b));
  for (idx step = 0; step < blocks; step++) {
    const idx first = STREAMS * (lower ? step : blocks - 1 - step), size = imin(STREAMS, n - first), end = first + size;
    if (t.re.rs != 1 && step > 0) {
      const idx known = lower ? 0 : end, terms = lower ? first : n - end;
      add_products(submatrix(sums, first, 0, size, count), submatrix(t, first, known, size, terms),
                   submatrix(x, known, 0, terms, count));
    }
    BY_KIND(t.sign, substitute_thin, x, sums, t, first, size, lower);
    if (t.re.rs == 1 && step < blocks - 1) {
      const idx unknown = lower ? end : 0, rows = lower ? n - end : first;
      add_products(submatrix(sums, unknown, 0, rows, count), submatrix(t, unknown, first, rows, size),
                   submatrix(x, first, 0, size, count));
    }
  }
  assign(b.re, alpha, x.re);
  if (t.sign) assign(imaginary(b), alpha * b.sign * t.sign, imaginary(x));
}
