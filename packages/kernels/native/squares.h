/*
 * A pass over views of any layouts and bands, a square of VL x VL entries at a time. In registers a square is always
 * VL columns, so a row-major view is transposed on its way in or out.
 */

/* A square's corner and size. If `inside`, it is known to lie within every band, in views that have lines. */
typedef struct {
  idx i, j;
  int height, width, inside;
} place;

/* Up to VL columns. The rows from `first` to `end` are visited, and those of the inner range are `inside`. */
typedef struct {
  idx j, first, end, inner_first, inner_end;
  int width;
} strip;

/* A pass goes across pieces of about this many entries, or of this many rows, which stay in the first-level cache. */
enum { PIECE_ENTRIES = 1024, PIECE_ROWS = 64 };

/* How many columns ahead of a pass its lines are fetched: two cache lines, if they are rows. */
enum { COLUMNS_AHEAD = 16 };

static inline idx piece_height(view a) { return imax(PIECE_ROWS, PIECE_ENTRIES / imax(1, a.cols) / 8 * 8); }

/* A pass runs down columns. They should be the long side of a narrow target, and the contiguous side of any other. */
static inline int is_better_transposed(view a) {
  return imin(a.rows, a.cols) < 2 * VL && imax(a.rows, a.cols) > 4 * VL ? a.cols > a.rows : a.rs != 1;
}

/* The strip at column j of a piece, for a pass that writes two views (or one twice) and reads two. */
INLINE strip strip_of(view out, view other, view a, view b, idx top, idx height, idx j) {
  const int width = (int)imin(VL, out.cols - j);
  const idx last = j + width - 1, end = imin(out.rows, top + height);
  const idx inner_lo = imax(imax(out.lo, other.lo), imax(a.lo, b.lo));
  const idx inner_hi = imin(imin(out.hi, other.hi), imin(a.hi, b.hi));
  const int lines = has_lines(out) && has_lines(other) && has_lines(a) && has_lines(b);
  return (strip){j, imax(top, j - imax(out.hi, other.hi)) & -VL, imin(end, last - imin(out.lo, other.lo) + 1),
                 last - inner_hi, lines ? imin(end, j - inner_lo + 1) : 0, width};
}

/* Runs a statement for the place of each square. Those inside get loops of their own. */
#define EACH_SQUARE_OF(s, at, ...)                                                                            \
  for (idx row = s.first; row < s.end; row += VL) {                                                           \
    if (row >= s.inner_first && s.width == VL) {                                                              \
      for (; row + VL <= s.inner_end; row += VL) {                                                            \
        const place at = {row, s.j, VL, VL, 1};                                                               \
        __VA_ARGS__;                                                                                          \
      }                                                                                                       \
    } else if (row >= s.inner_first) {                                                                        \
      for (; row + VL <= s.inner_end; row += VL) {                                                            \
        const place at = {row, s.j, VL, s.width & (VL - 1), 1};                                               \
        __VA_ARGS__;                                                                                          \
      }                                                                                                       \
    }                                                                                                         \
    if (row >= s.end) break;                                                                                  \
    const place at = {row, s.j, (int)imin(VL, s.end - row), s.width, 0};                                      \
    __VA_ARGS__;                                                                                              \
  }

INLINE view square_at(view a, place at) { return block(a, at.i, at.j, at.height, at.width); }

/* Zeroes the entries of a square that lie outside the band of a. */
INLINE void keep_band(vec r[VL], view a, place at) {
  typedef long long bits __attribute__((vector_size(sizeof(vec))));
  static const double LANES[] = {0, 1, 2, 3, 4, 5, 6, 7};
  const view s = square_at(a, at);
  if (at.inside || is_full(s)) return;
  UNROLLED for (int v = 0; v < VL; v++) {
    const vec diagonal = splat(v) - load(LANES);
    r[v] = (vec)((bits)r[v] & (bits)(diagonal >= splat((double)s.lo)) & (bits)(diagonal <= splat((double)s.hi)));
  }
}

/* Entry by entry, within the band of `to`. */
static __attribute__((noinline)) void copy_entries(view to, view from) {
  for (idx j = 0; j < to.cols; j++) {
    for (idx i = first_row(to, j); i < end_row(to, j); i++) to.p[i * to.rs + j * to.cs] = from.p[i * from.rs + j * from.cs];
  }
}

/* Fetches the square that a pass comes to later: further right, or in the next piece if the view is narrow.
 * A small view is likely to be in cache already. */
INLINE void fetch_square(view a, place at) {
  if (!at.inside || a.rows * a.cols <= cached_doubles() / 2) return;
  const idx ahead = a.cols > 2 * COLUMNS_AHEAD ? COLUMNS_AHEAD * a.cs : PIECE_ROWS * a.rs;
  UNROLLED for (int v = 0; v < VL; v++) prefetch(square_at(a, at).p + ahead + v * (a.rs == 1 ? a.cs : a.rs));
}

/* Gives zeros beyond the place and outside the band, and only zeros unless `wanted`. */
INLINE void load_square(vec r[VL], view a, int wanted, place at) {
  const view s = square_at(a, at);
  if (!wanted || (!at.inside && (s.lo >= s.cols || s.hi <= -s.rows))) {
    UNROLLED for (int v = 0; v < VL; v++) r[v] = splat(0);
    return;
  }
  fetch_square(a, at);
  if (s.rs == 1) {
    UNROLLED for (int v = 0; v < VL; v++) r[v] = v < at.width ? load_some(s.p + v * s.cs, at.height) : splat(0);
  } else if (at.inside || s.cs == 1) {
    UNROLLED for (int v = 0; v < VL; v++) r[v] = v < at.height ? load_some(s.p + v * s.rs, at.width) : splat(0);
    transpose(r);
  } else {
    double entries[VL * VL] = {0};
    copy_entries(dense(entries, s.rows, s.cols, VL), s);
    UNROLLED for (int v = 0; v < VL; v++) r[v] = load(entries + v * VL);
  }
  keep_band(r, a, at);
}

INLINE void store_square(view a, const vec r[VL], place at) {
  const view s = square_at(a, at);
  if (!at.inside && (s.lo >= s.cols || s.hi <= -s.rows)) return;
  fetch_square(a, at);
  if (!at.inside && !(is_full(s) && has_lines(s))) {
    double entries[VL * VL];
    UNROLLED for (int v = 0; v < VL; v++) store(entries + v * VL, r[v]);
    copy_entries(s, dense(entries, s.rows, s.cols, VL));
  } else if (s.rs == 1) {
    UNROLLED for (int v = 0; v < VL; v++) {
      if (v < at.width) store_some(s.p + v * s.cs, r[v], at.height);
    }
  } else {
    vec rows[VL];
    UNROLLED for (int v = 0; v < VL; v++) rows[v] = r[v];
    transpose(rows);
    UNROLLED for (int v = 0; v < VL; v++) {
      if (v < at.height) store_some(s.p + v * s.rs, rows[v], at.width);
    }
  }
}
