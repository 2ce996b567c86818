/* A change of layout, in pieces that stay in cache from their copy until their sums are taken. */

/* Adds the absolute sum of each column of a piece to `sums`. */
static TARGET void add_column_sums(view piece, double *sums, double *work) {
  double own[SIDE] = {0};
  tally_any(piece, (tally){own, NULL, NULL}, work);
  add_scaled(piece.cols, sums, 1, own, 1, sums);
}

static TARGET double move(const movement *m, double *work) {
  double *const difference = work + 2 * SIDE * SIDE;
  double gaps[SIDE] = {0}, distance = 0;
  for (idx j = 0; j < m->to.cols; j += SIDE) {
    for (idx i = 0; i < m->to.rows; i += SIDE) {
      const idx height = imin(SIDE, m->to.rows - i), width = imin(SIDE, m->to.cols - j);
      const view to = block(m->to, i, j, height, width), from = block(m->from, i, j, height, width);
      const view mirror = block(m->mirror, i, j, height, width);
      combine(to, m->alpha, from, 0, from, work);
      add_column_sums(to, m->col_sums + j, work);
      if (m->row_sums) add_column_sums(transposed(to), m->row_sums + i, work);
      if (m->writes_mirror) combine(mirror, m->mirror_sign * m->alpha, from, 0, from, work);
      if (!m->checks_mirror) continue;
      const view gap = {difference, height, width, 1, SIDE, to.lo, to.hi};
      combine(gap, 1, to, -m->mirror_sign, mirror, work);
      add_column_sums(gap, gaps, work);
    }
  }
  for (idx j = 0; j < SIDE; j++) distance += gaps[j];
  return distance;
}
