/*
 * x = Q x, for the reflectors of a chase; src/chase/sweeps.ts gives their order. Those of one step in BUNDLE
 * neighbouring sweeps are I + Y V', with so few columns that V has hardly any zeros, and V' x stays in registers.
 * x is copied into strips, each a few vectors wide and stored by rows, so every vector that is loaded is aligned.
 */

/* The vectors across a strip, in each plane. */
INLINE int strip_vectors(const int cx) { return cx ? NR / 4 : MR / VL; }

/* Copies the columns of x into a strip of so many vectors, or `back`. */
INLINE void copy_strip(const int cx, const int back, matrix x, double *strip, int vectors) {
  const idx stride = (cx + 1) * vectors * VL;
  for (int part = 0; part <= cx; part++) {
    for (int u = 0; u < vectors; u++) {
      double *const columns = x.re.p + part * x.plane + u * VL * x.re.cs, *const rows = strip + (part * vectors + u) * VL;
      const idx width = x.re.cols - u * VL;
      EACH_VECTOR_OF(x.re.rows, i, count, {
        vec r[VL];
        UNROLLED for (int k = 0; k < VL; k++) {
          if (back) r[k] = load(rows + (i + k) * stride);
          else r[k] = k < width ? load_some(columns + k * x.re.cs + i, count) : splat(0);
        }
        transpose(r);
        UNROLLED for (int k = 0; k < VL; k++) {
          if (!back) store(rows + (i + k) * stride, r[k]);
          else if (k < width) store_some(columns + k * x.re.cs + i, r[k], count);
        }
      })
    }
  }
}

#define EACH_REFLECTOR UNROLLED for (int k = 0; k < BUNDLE; k++)
#define EACH UNROLLED for (int u = 0; u < vectors; u++)

/* A bundle holds the columns of V and then those of Y, each `length` long in each plane. */
INLINE line bundle_column(const int cx, double *bundle, idx length, int k) {
  return (line){bundle + (cx + 1) * k * length, length};
}

/* Copies in the V of step t of the sweeps from s. A reflector that does not exist is zero. */
INLINE void gather_bundle(const int cx, double *bundle, scalar *taus, matrix stored, sweep_range sweeps, idx n, idx s, idx t) {
  const idx b = sweeps.width, length = line_room(b), r = s + 1 + t * b;
  for (int k = 0; k < BUNDLE; k++) {
    const line v = bundle_column(cx, bundle, length, k);
    const idx size = s + k < sweeps.end ? imax(0, imin(b, n - r - k)) : 0;
    clear_line(cx, v, round_up(BUNDLE, VL));
    clear_line(cx, line_from(v, size), round_up(2 * BUNDLE + VL, VL));
    taus[k] = (scalar){0, 0};
    if (size == 0) {
      clear_line(cx, v, length);
      continue;
    }
    const line slot = line_from(column_of(stored, 0), sweep_start(sweeps, n, s + k) + t * b);
    taus[k] = entry_of(cx, slot, 0);
    copy_line(cx, line_from(v, k), slot, size);
    set_entry(cx, v, k, (scalar){1, 0});
    /* The next step of this sweep. */
    for (idx i = 0; i < b; i += 8) prefetch_far(slot.p + b + i);
  }
}

/* Column k of Y is -tau (v + Y V' v), over the columns before it. */
INLINE void complete_bundle(const int cx, double *bundle, idx length, const scalar *taus, idx height) {
  pair products[BUNDLE][BUNDLE], v[BUNDLE], y[BUNDLE];
#define EACH_EARLIER UNROLLED for (int j = 0; j < k; j++)
  EACH_REFLECTOR EACH_EARLIER products[k][j] = zero_pair();
  for (idx i = 0; i < height; i += VL) {
    EACH_REFLECTOR v[k] = load_line(cx, bundle_column(cx, bundle, length, k), i, VL);
    EACH_REFLECTOR EACH_EARLIER products[k][j] = madd_conjugate(cx, v[j], v[k], products[k][j]);
  }
  EACH_REFLECTOR EACH_EARLIER products[k][j] = splat_pair(total_pair(cx, products[k][j]));
  for (idx i = 0; i < height; i += VL) {
    EACH_REFLECTOR {
      y[k] = load_line(cx, bundle_column(cx, bundle, length, k), i, VL);
      EACH_EARLIER y[k] = madd_pair(cx, y[j], products[k][j], y[k]);
      y[k] = times_pair(cx, y[k], splat_pair(negative(taus[k])));
      store_line(cx, bundle_column(cx, bundle, length, BUNDLE + k), i, y[k], VL);
    }
  }
#undef EACH_EARLIER
}

/* x += Y V' x, on `height` rows of a strip. Meanwhile fetches half a cache line for each row, from `ahead` on. */
INLINE void apply_bundle(const int cx, const int vectors, double *bundle, idx length, double *x, idx height,
                         const double *ahead) {
  const idx plane = vectors * VL, stride = (cx + 1) * plane;
  pair sums[BUNDLE][MR / VL], row[MR / VL];
  EACH_REFLECTOR EACH sums[k][u] = zero_pair();
  for (idx i = 0; i < height; i++) {
    prefetch_far(ahead + 4 * i);
    EACH row[u] = load_pair(cx, x + i * stride + u * VL, plane, VL);
    EACH_REFLECTOR {
      const pair v = opaque(cx, splat_pair(entry_of(cx, bundle_column(cx, bundle, length, k), i)));
      EACH sums[k][u] = madd_conjugate(cx, v, row[u], sums[k][u]);
    }
  }
  for (idx i = 0; i < height; i++) {
    EACH row[u] = load_pair(cx, x + i * stride + u * VL, plane, VL);
    EACH_REFLECTOR {
      const pair y = opaque(cx, splat_pair(entry_of(cx, bundle_column(cx, bundle, length, BUNDLE + k), i)));
      EACH row[u] = madd_pair(cx, y, sums[k][u], row[u]);
    }
    EACH store_pair(cx, x + i * stride + u * VL, plane, row[u], VL);
  }
}

#undef EACH
#undef EACH_REFLECTOR

/* The bundles of one step in neighbouring sweeps. Each starts BUNDLE rows below the one before. */
typedef struct {
  double *bundles;
  idx count, width, rows_left;
} diamond;

INLINE idx bundle_height(diamond d, idx k) { return imin(d.width + BUNDLE - 1, d.rows_left - k * BUNDLE); }
INLINE double *bundle_of(const int cx, diamond d, idx k) { return d.bundles + k * (cx + 1) * 2 * BUNDLE * line_room(d.width); }

INLINE void apply_bundles(const int cx, const int vectors, diamond d, double *x, const double *ahead) {
  for (idx k = d.count - 1; k >= 0; k--) {
    apply_bundle(cx, vectors, bundle_of(cx, d, k), line_room(d.width), x + k * BUNDLE * (cx + 1) * vectors * VL,
                 bundle_height(d, k), ahead + 4 * k * d.width);
  }
}

/* Not inlined, so that its loops have every register. */
static TARGET __attribute__((noinline)) void apply_diamond(int cx, int vectors, const diamond *d, double *x,
                                                           const double *ahead) {
  if (cx && vectors == 1) apply_bundles(1, 1, *d, x, ahead);
  else if (cx) apply_bundles(1, strip_vectors(1), *d, x, ahead);
  else if (vectors == 1) apply_bundles(0, 1, *d, x, ahead);
  else if (vectors == 2) apply_bundles(0, 2, *d, x, ahead);
  else apply_bundles(0, strip_vectors(0), *d, x, ahead);
}

INLINE void unchase_strips(const int cx, matrix x, matrix stored, sweep_range sweeps, double *room) {
  const idx n = x.re.rows, b = sweeps.width, top = sweeps.from + 1, cols = x.re.cols, across = strip_vectors(cx) * VL;
  const idx column_room = (cx + 1) * round_up(n - top, VL);
  double *const strips = room + (cx + 1) * diamond_room(b);
#define EACH_STRIP for (idx j = 0, vectors; vectors = (imin(across, cols - j) + VL - 1) / VL, j < cols; j += across)
#define COLUMNS submatrix(x, top, j, n - top, imin(across, cols - j))
  EACH_STRIP copy_strip(cx, 0, COLUMNS, strips + j * column_room, (int)vectors);
  for (idx s = sweeps.from + (sweeps.end - sweeps.from - 1) / DIAMOND * DIAMOND; s >= sweeps.from; s -= DIAMOND) {
    for (idx t = 0, r = s + 1; r < n; t++, r += b) {
      const diamond d = {room, (imin(DIAMOND, imin(sweeps.end - s, n - r)) + BUNDLE - 1) / BUNDLE, b, n - r};
      scalar taus[DIAMOND / BUNDLE][BUNDLE];
      for (idx k = 0; k < d.count; k++) gather_bundle(cx, bundle_of(cx, d, k), taus[k], stored, sweeps, n, s + k * BUNDLE, t);
      for (idx k = 0; k < d.count; k++) complete_bundle(cx, bundle_of(cx, d, k), line_room(b), taus[k], bundle_height(d, k));
      EACH_STRIP {
        double *const rows = strips + j * column_room + (r - top) * (cx + 1) * vectors * VL;
        const double *const ahead = j + across < cols ? rows + across * column_room : strips + (r + b - top) * (cx + 1) * across;
        apply_diamond(cx, (int)vectors, &d, rows, ahead);
      }
    }
  }
  EACH_STRIP copy_strip(cx, 1, COLUMNS, strips + j * column_room, (int)vectors);
#undef COLUMNS
#undef EACH_STRIP
}

static TARGET void unchase(matrix x, matrix stored, sweep_range sweeps, double *room) {
  BY_KIND(x.sign, unchase_strips, x, stored, sweeps, room);
}
