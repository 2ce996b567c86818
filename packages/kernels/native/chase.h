/* Bulges chased down a band. src/chase/sweeps.ts gives the maths, the order and the storage. */

/* The right reflector v, the left reflector u, and the vectors of the update a += w v' + u z'. */
typedef struct {
  line v, u, w, z;
} chase_lines;

INLINE void save_reflector(const int cx, line slot, line v, scalar tau, idx n) {
  copy_line(cx, slot, v, n);
  set_entry(cx, slot, 0, tau);
}

INLINE void reflect_both_sides(const int cx, matrix a, scalar tau, chase_lines l) {
  const idx n = a.re.rows;
  multiply_adjoint(cx, 1, l.w, a, l.v);
  scale_line(cx, l.w, negative(tau), n);
  add_lines(cx, l.w, l.w, over(times(cx, conjugate(tau), dot_lines(cx, l.v, l.w, n)), -2), l.v, n);
  add_two_products(cx, 1, a, l.w, l.v, l.v, l.w);
}

INLINE void finish_column(const int cx, line column, double beta, idx n) {
  clear_line(cx, column, n);
  column.p[0] = beta;
}

INLINE void finish_row(const int cx, matrix a, double beta) {
  for (idx j = 0; j < a.re.cols; j++) put(cx, a, 0, j, (scalar){j ? 0 : beta, 0});
}

/* Applies v from the right, and zeroes the first column with a new u. Returns its tau. */
INLINE scalar right_then_left(const int cx, matrix a, scalar tau, chase_lines l) {
  const idx m = a.re.rows, n = a.re.cols;
  multiply_line(cx, l.w, negative(tau), a, l.v);
  add_lines(cx, l.u, column_of(a, 0), (scalar){1, 0}, l.w, m);
  const reflector h = make_reflector(cx, l.u, m);
  multiply_adjoint(cx, 0, l.z, a, l.u);
  add_lines(cx, l.z, l.z, dot_lines(cx, l.w, l.u, m), l.v, n);
  scale_line(cx, l.z, negative(h.tau), n);
  add_two_products(cx, 0, a, l.w, l.v, l.u, l.z);
  finish_column(cx, column_of(a, 0), h.beta, m);
  return h.tau;
}

/* Applies u from the left, and zeroes the first row with a new v. Returns its tau. */
INLINE scalar left_then_right(const int cx, matrix a, scalar tau, chase_lines l) {
  const idx m = a.re.rows, n = a.re.cols;
  multiply_adjoint(cx, 0, l.z, a, l.u);
  scale_line(cx, l.z, negative(tau), n);
  for (idx j = 0; j < n; j++) set_entry(cx, l.v, j, plus(conjugate(get(cx, a, 0, j)), entry_of(cx, l.z, j)));
  const reflector h = make_reflector(cx, l.v, n);
  multiply_line(cx, l.w, negative(h.tau), a, l.v);
  add_lines(cx, l.w, l.w, times(cx, negative(h.tau), dot_lines(cx, l.z, l.v, n)), l.u, m);
  add_two_products(cx, 0, a, l.w, l.v, l.u, l.z);
  finish_row(cx, a, h.beta);
  return h.tau;
}

/* Makes the first reflector of sweep s, from its own column or row. */
INLINE scalar start_sweep(const int cx, const chasing *c, idx s, idx size, line v) {
  const line column = line_from(column_of(c->band, s), s + 1);
  const matrix row = submatrix(c->band, s, s + 1, 1, size);
  if (c->hermitian) copy_line(cx, v, column, size);
  else for (idx j = 0; j < size; j++) set_entry(cx, v, j, conjugate(get(cx, row, 0, j)));
  const reflector h = make_reflector(cx, v, size);
  if (c->hermitian) finish_column(cx, column, h.beta, size);
  else finish_row(cx, row, h.beta);
  return h.tau;
}

INLINE void chase_step(const int cx, const chasing *c, idx s, idx t, chase_lines l) {
  const idx n = c->band.re.rows, b = c->sweeps.width, r = s + 1 + t * b;
  const idx size = imin(b, n - r), next = imin(b, n - r - size);
  const idx at = c->keep ? sweep_start(c->sweeps, n, s) + t * b : (s - c->sweeps.from) * b;
  const line slot = line_from(column_of(c->right, 0), at), next_slot = line_from(slot, c->keep ? size : 0);
  scalar tau;
  if (t == 0) {
    tau = start_sweep(cx, c, s, size, l.v);
    if (c->keep) save_reflector(cx, slot, l.v, tau, size);
  } else {
    tau = entry_of(cx, slot, 0);
    copy_line(cx, l.v, slot, size);
    set_entry(cx, l.v, 0, (scalar){1, 0});
  }
  const matrix square = submatrix(c->band, r, r, size, size);
  if (c->hermitian) {
    reflect_both_sides(cx, square, tau, l);
    if (next == 0) return;
    tau = right_then_left(cx, submatrix(c->band, r + size, r, next, size), tau, l);
    save_reflector(cx, next_slot, l.u, tau, next);
  } else {
    tau = right_then_left(cx, square, tau, l);
    if (c->keep) save_reflector(cx, line_from(column_of(c->left, 0), at), l.u, tau, size);
    if (next == 0) return;
    tau = left_then_right(cx, submatrix(c->band, r, r + size, size, next), tau, l);
    save_reflector(cx, next_slot, l.v, tau, next);
  }
}

INLINE void chase_waves(const int cx, const chasing *c, double *room) {
  const idx n = c->band.re.rows, b = c->sweeps.width, from = c->sweeps.from, length = line_room(b);
  const chase_lines l = {{room, length}, {room + 2 * length, length}, {room + 4 * length, length}, {room + 6 * length, length}};
  for (idx wave = c->first_wave; wave < c->end_wave; wave++) {
    for (idx s = from; s < c->sweeps.end && s - from <= wave; s++) {
      const idx t = wave - (s - from);
      if (s + 1 + t * b < n) chase_step(cx, c, s, t, l);
    }
  }
}

static TARGET void chase(const chasing *c, double *room) { BY_KIND(c->band.sign, chase_waves, c, room); }
