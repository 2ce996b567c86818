/* A change of layout in one pass: each square is copied, summed and mirrored while it is in registers. */

/* Adds the sizes in each column to `columns`, and those of the differences from a mirror to `gaps`. */
INLINE void move_square(const int mirrored, movement m, place at, vec columns[VL], vec *gaps) {
  vec x[VL], image[VL], rows = splat(0), gap = splat(0);
  load_square(x, m.from, m.alpha != 0, at);
  UNROLLED for (int v = 0; v < VL; v++) x[v] *= splat(m.alpha);
  store_square(m.to, x, at);
  if (mirrored && m.writes_mirror) {
    UNROLLED for (int v = 0; v < VL; v++) image[v] = m.mirror_sign == 0 ? splat(0) : splat(m.mirror_sign) * x[v];
    store_square(m.mirror, image, at);
  } else if (mirrored) {
    load_square(image, m.mirror, m.mirror_sign != 0, at);
    UNROLLED for (int v = 0; v < VL; v++) image[v] = madd(splat(-m.mirror_sign), image[v], x[v]);
    keep_band(image, m.to, at);
    UNROLLED for (int v = 0; v < VL; v++) gap += magnitude(image[v]);
    *gaps += gap;
  }
  keep_band(x, m.to, at);
  UNROLLED for (int v = 0; v < VL; v++) columns[v] += magnitude(x[v]), rows += magnitude(x[v]);
  if (m.row_sums) store_some(m.row_sums + at.i, load_some(m.row_sums + at.i, at.height) + rows, at.height);
}

INLINE double move_squares(const int mirrored, const movement m) {
  const idx height = piece_height(m.to);
  const view written = mirrored && m.writes_mirror ? m.mirror : m.to;
  vec gaps = splat(0);
  for (idx top = 0; top < m.to.rows; top += height) {
    for (idx j = 0; j < m.to.cols; j += VL) {
      const strip s = strip_of(m.to, written, m.from, mirrored ? m.mirror : m.from, top, height, j);
      if (s.first >= s.end) continue;
      vec columns[VL];
      UNROLLED for (int v = 0; v < VL; v++) columns[v] = splat(0);
      EACH_SQUARE_OF(s, at, move_square(mirrored, m, at, columns, &gaps))
      if (!m.col_sums) continue;
      transpose(columns);
      UNROLLED for (int v = 1; v < VL; v++) columns[0] += columns[v];
      store_some(m.col_sums + j, load_some(m.col_sums + j, s.width) + columns[0], s.width);
    }
  }
  return total(gaps);
}

static TARGET double move(const movement *given) {
  movement m = *given;
  if (is_better_transposed(m.to)) {
    m.to = transposed(m.to), m.from = transposed(m.from), m.mirror = transposed(m.mirror);
    m.col_sums = given->row_sums, m.row_sums = given->col_sums;
  }
  return m.checks_mirror || m.writes_mirror ? move_squares(1, m) : move_squares(0, m);
}
