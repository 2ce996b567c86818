/* One function for each primitive. It runs the primitive if the operands fit together, and returns whether they do. */

static int same_shape(view a, view b) { return a.rows == b.rows && a.cols == b.cols; }
static int is_column(view a) { return a.cols == 1 && (a.rs == 1 || a.rows <= 1); }

/* Whether b has contiguous columns, and is complex just if a is. */
static int goes_with(matrix a, matrix b) { return b.re.rs == 1 && !a.sign == !b.sign; }

static int call_gemm(const call *k) {
  const matrix c = k->operands[0], a = k->operands[1], b = k->operands[2];
  if (!has_lines(c.re) || a.re.rows != c.re.rows || b.re.cols != c.re.cols || a.re.cols != b.re.rows) return 0;
  k->isa->product(c, k->fields[ALPHA], a, b, k->fields[BETA], k->work);
  return 1;
}

static int call_solve(const call *k) {
  const matrix b = k->operands[0], t = k->operands[1];
  const idx n = b.re.cols;
  if (t.re.rows != n || t.re.cols != n || n > MAX_SOLVE || (t.sign && !b.sign)) return 0;
  if (n > 0 && b.re.rows > 0) k->isa->solve(b, k->fields[ALPHA], t, k->work);
  return 1;
}

static int call_combine(const call *k) {
  const view c = k->operands[0].re, a = k->operands[1].re, b = k->operands[2].re;
  if (!same_shape(c, a) || !same_shape(c, b)) return 0;
  k->isa->combine(c, k->fields[ALPHA], a, k->fields[BETA], b);
  return 1;
}

static int call_cholesky(const call *k) {
  const matrix a = k->operands[0];
  if (a.re.rows != a.re.cols || a.re.rows > MAX_CHOLESKY || a.re.rs != 1) return 0;
  k->fields[RESULT] = (double)k->isa->cholesky(a, k->work);
  return 1;
}

static int call_factor_panel(const call *k) {
  const matrix top = k->operands[0], body = k->operands[1], t = k->operands[2];
  const idx n = top.re.cols;
  const int single = k->fields[SINGLE] != 0;
  if (n > MAX_PANEL || top.re.rows < n || body.re.cols != n || (single && body.re.rows < n) || t.re.rows != n ||
      t.re.cols != n || !goes_with(top, body) || !goes_with(top, t)) {
    return 0;
  }
  if (n > 0) k->isa->factor_panel(top, body, t, single);
  return 1;
}

static int call_reflect_each(const call *k) {
  const matrix v = k->operands[0], t = k->operands[1], top = k->operands[2], body = k->operands[3];
  if (t.re.rows < 1 || t.re.cols < v.re.cols || top.re.rows < v.re.cols || body.re.rows != v.re.rows ||
      top.re.cols != body.re.cols || !goes_with(top, v) || !goes_with(top, body) || !t.sign != !top.sign) {
    return 0;
  }
  k->isa->reflect_each(v, t, top, body, k->fields[ADJOINT] != 0);
  return 1;
}

static int call_pivoted_steps(const call *k) {
  const matrix a = k->operands[0], c = k->operands[1], labels = k->operands[2];
  const view squares = k->operands[3].re;
  const double from = k->fields[FROM], end = k->fields[END];
  if (!goes_with(c, a) || !goes_with(a, c) || !goes_with(a, labels) || c.re.rows != a.re.rows ||
      labels.re.cols != a.re.cols || !is_column(squares) || squares.rows < 2 * a.re.cols ||
      !(from >= 0 && from <= end && end <= (double)imin(a.re.rows, a.re.cols))) {
    return 0;
  }
  k->isa->pivoted_steps(a, c, labels, squares.p, (idx)from, (idx)end, k->fields[TOLERANCE]);
  return 1;
}

static int call_eliminate(const call *k) {
  const matrix a = k->operands[0];
  const view pivots = k->operands[1].re;
  if (a.re.rs != 1 || a.re.cols > imin(MAX_PANEL, a.re.rows) || !is_column(pivots) || pivots.rows != a.re.cols) return 0;
  k->isa->eliminate(a, pivots.p);
  return 1;
}

static int is_row_of(view a, double row) { return row >= 0 && row < (double)a.rows; }

static int call_exchange(const call *k) {
  const matrix a = k->operands[0], b = k->operands[1];
  const view pairs = k->operands[2].re;
  if (a.re.cols != b.re.cols || !a.sign != !b.sign || pairs.rs != 1 || pairs.cols != 2) return 0;
  for (idx i = 0; i < pairs.rows; i++) {
    if (!is_row_of(a.re, pairs.p[i]) || !is_row_of(b.re, pairs.p[i + pairs.cs])) return 0;
  }
  k->isa->exchange(a, b, pairs);
  return 1;
}

/* The values of the field MIRROR. */
enum { NO_MIRROR, CHECKS_MIRROR, WRITES_MIRROR };

static int call_move(const call *k) {
  const view to = k->operands[0].re, from = k->operands[1].re, mirror = k->operands[2].re, sums = k->operands[3].re;
  if (!same_shape(to, from) || !same_shape(to, mirror) || !is_column(sums) || sums.rows < to.cols) return 0;
  const movement m = {.to = to, .from = from, .mirror = mirror, .alpha = k->fields[ALPHA],
                      .mirror_sign = k->fields[MIRROR_SIGN],
                      .checks_mirror = k->fields[MIRROR] == CHECKS_MIRROR,
                      .writes_mirror = k->fields[MIRROR] == WRITES_MIRROR,
                      .col_sums = sums.p, .row_sums = sums.rows >= to.cols + to.rows ? sums.p + to.cols : NULL};
  k->fields[RESULT] = k->isa->move(&m);
  return 1;
}

static int call_measure(const call *k) {
  const view norms = k->operands[0].re, a = k->operands[1].re;
  if (norms.rows != 2 || norms.cols != a.cols) return 0;
  k->isa->measure(norms, a, k->work);
  return 1;
}

static int call_weigh(const call *k) {
  const view y = k->operands[0].re, a = k->operands[1].re, x = k->operands[2].re;
  if (y.rows != a.rows || y.cols != 1 || x.rows != a.cols || x.cols != 1) return 0;
  k->isa->weigh(y, a, x, k->work);
  return 1;
}

/* Reads the sweeps of a matrix of n rows, and returns whether it has them. */
static int read_sweeps(const call *k, idx n, sweep_range *sweeps) {
  const double width = k->fields[WIDTH], from = k->fields[FROM], end = k->fields[END];
  if (!(width >= 1 && width < (double)n && from >= 0 && from + 1 <= end && end < (double)n)) return 0;
  *sweeps = (sweep_range){(idx)width, (idx)from, (idx)end};
  return 1;
}

static int has_room(view a, idx length) { return is_column(a) && a.rows >= length; }

static int call_chase(const call *k) {
  chasing c = {.band = k->operands[0], .right = k->operands[1], .left = k->operands[2],
               .hermitian = k->fields[SINGLE] != 0, .keep = k->fields[KEEP] != 0};
  const view room = k->operands[3].re;
  const idx n = c.band.re.rows;
  const double first = k->fields[FIRST_WAVE], end = k->fields[END_WAVE];
  if (c.band.re.cols != n || !read_sweeps(k, n, &c.sweeps) || !(first >= 0 && first <= end && end <= (double)n)) return 0;
  const idx length = c.keep ? sweep_start(c.sweeps, n, c.sweeps.end) : (c.sweeps.end - c.sweeps.from) * c.sweeps.width;
  if (!goes_with(c.right, c.band) || !goes_with(c.left, c.band) || !has_room(c.right.re, length) ||
      !has_room(c.left.re, length) || !has_room(room, chase_room(c.sweeps.width))) {
    return 0;
  }
  c.first_wave = (idx)first;
  c.end_wave = (idx)end;
  k->isa->chase(&c, room.p);
  return 1;
}

static int call_unchase(const call *k) {
  const matrix x = k->operands[0], stored = k->operands[1];
  const view room = k->operands[2].re;
  sweep_range sweeps;
  if (!read_sweeps(k, x.re.rows, &sweeps) || !goes_with(stored, x) ||
      !has_room(stored.re, sweep_start(sweeps, x.re.rows, sweeps.end)) || !has_room(room, unchase_room(x, sweeps))) {
    return 0;
  }
  if (x.re.cols > 0) k->isa->unchase(x, stored, sweeps, room.p);
  return 1;
}

static int dispatch(const call *k) {
  /* In the order of `Primitive` in src/native/call.ts. */
  static const struct {
    int (*run)(const call *k);
    int views;
  } TABLE[] = {{call_gemm, 3},          {call_solve, 2},        {call_combine, 3},
               {call_cholesky, 1},      {call_factor_panel, 3}, {call_reflect_each, 4},
               {call_pivoted_steps, 4}, {call_move, 4},         {call_measure, 2},
               {call_weigh, 3},         {call_eliminate, 2},    {call_exchange, 3},
               {call_chase, 4},         {call_unchase, 3}};
  const double which = k->fields[PRIMITIVE];
  const int known = which >= 0 && which < sizeof TABLE / sizeof *TABLE;
  return known && TABLE[(int)which].views == k->count && TABLE[(int)which].run(k);
}
