/*
 * A matrix times a few vectors, which reads the matrix once, where it lies. The vectors and the sums are in the
 * workspace, so their own layouts and bands do not matter.
 *
 * Complex vectors x + iy are kept as the real columns [-y, x, y]. The real plane of the matrix times [x, y], plus its
 * imaginary plane times [-y, x], is then [real, imaginary] of the product.
 */

/* The most vectors. Beyond this the microkernel repays its packing. */
enum { THIN = 4 };

/* Columns that are read side by side: few enough for the processor to fetch each ahead. */
enum { STREAMS = 8 };

/* Rows and terms taken at a time, so that the vectors and sums stay in cache. */
enum { THIN_SIDE = 1024 };

/* Rows shorter than this make poor dot products, so SHORT_ROWS of them at a time are turned into columns. */
enum { SHORT_ROW = 3 * VL, SHORT_ROWS = 256 };

/* `vectors` vectors from row i of sums += a x, for n columns of x. Each has `count` entries in a. */
INLINE void add_rows(const int n, const int vectors, int count, idx i, view sums, view a, view x) {
  vec sum[THIN][MV];
  UNROLLED for (int j = 0; j < n; j++) UNROLLED for (int v = 0; v < vectors; v++) sum[j][v] = splat(0);
  for (idx k = 0; k < a.cols; k++) {
    vec column[MV];
    UNROLLED for (int v = 0; v < vectors; v++) column[v] = load_some(a.p + k * a.cs + i + v * VL, count);
    UNROLLED for (int j = 0; j < n; j++) {
      const vec factor = splat(x.p[k + j * x.cs]);
      UNROLLED for (int v = 0; v < vectors; v++) sum[j][v] = madd(column[v], factor, sum[j][v]);
    }
  }
  UNROLLED for (int j = 0; j < n; j++) UNROLLED for (int v = 0; v < vectors; v++) {
    double *const out = sums.p + j * sums.cs + i + v * VL;
    store(out, load(out) + sum[j][v]);
  }
}

INLINE void add_columns(const int n, view sums, view a, view x) {
  /* Short columns are one stream between them. */
  const idx streams = a.cs <= MR ? 4 * STREAMS : STREAMS;
  for (idx k = 0; k < a.cols; k += streams) {
    const idx terms = imin(streams, a.cols - k);
    const view left = block(a, 0, k, a.rows, terms), right = block(x, k, 0, terms, n);
    idx i = 0;
    for (; i + MR <= a.rows; i += MR) add_rows(n, MV, VL, i, sums, left, right);
    for (; i < a.rows; i += VL) add_rows(n, 1, (int)imin(VL, a.rows - i), i, sums, left, right);
  }
}

/* sums += a x, where a has lines and no band, and the sums have room for whole vectors. */
static TARGET void add_real_products(view sums, view a, view x) {
  if (a.cs == 1 && (a.rs != 1 || a.rows == 1)) {
    /* Dot products take a few columns at a time, so they are given few enough rows to stay in cache. */
    const idx height = x.cols > MV ? round_up(imax(1, 2 * THIN_SIDE / imax(1, a.cols)), NR) : a.rows;
    for (idx i = 0; i < a.rows; i += height) {
      const idx m = imin(height, a.rows - i);
      dots(block(sums, i, 0, m, x.cols), 1, block(a, i, 0, m, a.cols), x, 1);
    }
    return;
  }
  for (idx j = 0; j < x.cols; j += THIN) {
    const idx n = imin(THIN, x.cols - j);
    const view out = block(sums, 0, j, a.rows, n), right = block(x, 0, j, a.cols, n);
    if (n == 1) add_columns(1, out, a, right);
    else if (n == 2) add_columns(2, out, a, right);
    else if (n == 3) add_columns(3, out, a, right);
    else add_columns(4, out, a, right);
  }
}

/* Room for n vectors, whose imaginary columns follow the real ones, with as many columns spare before them. */
INLINE matrix vectors_in(double *work, idx rows, idx n, int cx) {
  const idx plane = n * padded(rows);
  return (matrix){dense(work + plane, rows, n, padded(rows)), plane, cx};
}

/* The doubles that those take at most. */
enum { VECTORS_SPACE = 3 * THIN * (THIN_SIDE + 8) };

/* The spare columns of x, which hold minus its imaginary parts. */
INLINE view negated(matrix x) { return imaginary((matrix){x.re, -x.plane, x.sign}); }

INLINE view both_planes(view a) { return dense(a.p, a.rows, 2 * a.cols, a.cs); }

INLINE void clear(matrix sums) {
  for (idx i = 0; i < (sums.sign ? 2 : 1) * sums.plane; i += VL) store(sums.re.p + i, splat(0));
}

/* sums += a x, on the numbers as stored. The sums are complex if either factor is. */
INLINE void add_products(matrix sums, matrix a, matrix x) {
  if (x.sign) {
    add_real_products(both_planes(sums.re), a.re, both_planes(x.re));
    if (a.sign) add_real_products(both_planes(sums.re), imaginary(a), both_planes(negated(x)));
  } else {
    add_real_products(sums.re, a.re, x.re);
    if (a.sign) add_real_products(imaginary(sums), imaginary(a), x.re);
  }
}

/* A copy of a in the workspace, with contiguous columns. */
INLINE matrix gathered(double *work, matrix a) {
  const idx cs = padded(a.re.rows);
  const matrix copy = {dense(work, a.re.rows, a.re.cols, cs), cs * a.re.cols, a.sign};
  gather(work, cs, a.re);
  if (a.sign) gather(work + copy.plane, cs, imaginary(a));
  return copy;
}

/* Whether a can be the matrix of a product with n vectors. */
static inline int is_thin(view a, idx n) { return n <= THIN && is_full(a) && has_lines(a); }

static TARGET void thin_product(matrix c, double alpha, matrix a, matrix b, double beta, double *work) {
  const idx m = c.re.rows, n = c.re.cols, depth = a.re.cols;
  /* If a is stored conjugated, so are the vectors and the sums. */
  const double sign = a.sign ? a.sign : 1;
  const int turned = a.re.rs != 1 && depth < SHORT_ROW;
  const idx height = turned ? SHORT_ROWS : THIN_SIDE;
  for (idx i = 0; i < m; i += height) {
    const idx rows = imin(height, m - i);
    const matrix sums = vectors_in(work, rows, n, a.sign || b.sign || c.sign), out = submatrix(c, i, 0, rows, n);
    clear(sums);
    for (idx k = 0; k < depth; k += THIN_SIDE) {
      const idx terms = imin(THIN_SIDE, depth - k);
      const matrix x = vectors_in(work + VECTORS_SPACE, terms, n, b.sign != 0);
      const matrix left = submatrix(a, i, k, rows, terms), right = submatrix(b, k, 0, terms, n);
      if (i == 0 || terms < depth) {
        pack(x.re.p, x.re.cs, right.re);
        if (b.sign) assign(imaginary(x), sign * b.sign, imaginary(right));
        if (b.sign && a.sign) assign(negated(x), -1, imaginary(x));
      }
      add_products(sums, turned ? gathered(work + 2 * VECTORS_SPACE, left) : left, x);
    }
    combine(out.re, alpha, sums.re, beta, out.re);
    if (c.sign) combine(imaginary(out), alpha * sign * c.sign, imaginary(sums), beta, imaginary(out));
  }
}
