/* Reflectors applied one at a time: w = tau (head + v' body), then head -= w and body -= v w. */

/* Real columns that share each load of v. Half as many complex ones do. */
enum { SHARING = 4 };

/* Reflects n columns from column j. Each has `chains` sums, to hide the latency of an addition. */
INLINE void reflect_some(const int cx, const int n, matrix v, scalar tau, matrix head, matrix body, idx j) {
#define EACH_COLUMN UNROLLED for (int k = 0; k < n; k++)
  const int chains = n == 1 ? CHAINS : 2;
  const idx m = v.re.rows, cs = body.re.cs, whole = m - m % (chains * VL);
  double *const p = body.re.p + j * cs;
  pair sum[SHARING][CHAINS], w[SHARING];
  EACH_COLUMN UNROLLED for (int u = 0; u < chains; u++) sum[k][u] = zero_pair();
  for (idx i = 0; i < whole; i += chains * VL) {
    UNROLLED for (int u = 0; u < chains; u++) {
      const pair x = load_pair(cx, v.re.p + i + u * VL, v.plane, VL);
      EACH_COLUMN sum[k][u] = madd_conjugate(cx, x, load_pair(cx, p + k * cs + i + u * VL, body.plane, VL), sum[k][u]);
    }
  }
  EACH_VECTOR_OF(m - whole, i, count, {
    const pair x = load_pair(cx, v.re.p + whole + i, v.plane, count);
    EACH_COLUMN sum[k][0] = madd_conjugate(cx, x, load_pair(cx, p + k * cs + whole + i, body.plane, count), sum[k][0]);
  })
  EACH_COLUMN {
    UNROLLED for (int u = 1; u < chains; u++) add_pair(cx, &sum[k][0], sum[k][u]);
    const scalar before = get(cx, head, 0, j + k), change = times(cx, tau, plus(before, total_pair(cx, sum[k][0])));
    put(cx, head, 0, j + k, minus(before, change));
    w[k] = splat_pair(negative(change));
  }
  EACH_VECTOR_OF(m, i, count, {
    const pair x = load_pair(cx, v.re.p + i, v.plane, count);
    EACH_COLUMN {
      double *const out = p + k * cs + i;
      store_pair(cx, out, body.plane, madd_pair(cx, x, w[k], load_pair(cx, out, body.plane, count)), count);
    }
  })
#undef EACH_COLUMN
}

INLINE void reflect_all(const int cx, matrix v, scalar tau, matrix head, matrix body) {
  const int sharing = cx ? SHARING / 2 : SHARING;
  idx j = 0;
  for (; j + sharing <= body.re.cols; j += sharing) reflect_some(cx, sharing, v, tau, head, body, j);
  for (; j < body.re.cols; j++) reflect_some(cx, 1, v, tau, head, body, j);
}

/* Applies the reflector in the band of column j of v. Its 1 lies in row j of `top`. */
static TARGET void reflect(const matrix *v, idx j, scalar tau, const matrix *top, const matrix *body) {
  const idx first = first_row(v->re, j), rows = imax(0, end_row(v->re, j) - first), n = body->re.cols;
  BY_KIND(v->sign, reflect_all, submatrix(*v, first, j, rows, 1), tau, submatrix(*top, j, 0, 1, n),
          submatrix(*body, first, 0, rows, n));
}

static TARGET void reflect_each(matrix v, matrix t, matrix top, matrix body, int adjoint) {
  for (idx step = 0; step < v.re.cols; step++) {
    const idx j = adjoint ? step : v.re.cols - 1 - step;
    const scalar tau = get(t.sign != 0, t, j % t.re.rows, j);
    reflect(&v, j, adjoint ? conjugate(tau) : tau, &top, &body);
  }
}
