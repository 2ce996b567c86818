/* What the Node-API glue and the vector code agree on. */
#ifndef TILEWISE_PRIMITIVES_H
#define TILEWISE_PRIMITIVES_H

#include <stddef.h>

typedef ptrdiff_t idx;

/* Entry (i, j) is p[i * rs + j * cs]. It counts where lo <= j - i <= hi, and is zero elsewhere. */
typedef struct {
  double *p;
  idx rows, cols, rs, cs, lo, hi;
} view;

/* Real if `sign` is 0. Otherwise each imaginary part is `sign` times the number `plane` after the real part. */
typedef struct {
  view re;
  idx plane;
  double sign;
} matrix;

/* to = alpha from, within the band of `to`. The mirror should equal `mirror_sign` times that, or is made to. */
typedef struct {
  view to, from, mirror;
  double alpha, mirror_sign;
  int checks_mirror, writes_mirror;
  /* The absolute values in `to` are added to these. `row_sums` may be null. */
  double *col_sums, *row_sums;
} movement;

/* Some sweeps of a chase down a band of this width. */
typedef struct {
  idx width, from, end;
} sweep_range;

/* Some waves of them. The reflectors of a Hermitian band are all `right` ones. */
typedef struct {
  matrix band, right, left;
  sweep_range sweeps;
  idx first_wave, end_wave;
  int hermitian, keep;
} chasing;

/* The widest operands of three primitives, and the doubles of workspace that any primitive may use. */
#define MAX_SOLVE 256
#define MAX_CHOLESKY 192
#define MAX_PANEL 32
#define WORKSPACE (96 * 1024)

/* src/primitives/primitives.ts says what each primitive does. */
typedef struct {
  const char *name;
  int (*supported)(void);
  void (*product)(matrix c, double alpha, matrix a, matrix b, double beta, double *work);
  void (*solve)(matrix b, double alpha, matrix t, double *work);
  void (*combine)(view c, double alpha, view a, double beta, view b);
  idx (*cholesky)(matrix a, double *work);
  void (*factor_panel)(matrix top, matrix body, matrix t, int single);
  void (*reflect_each)(matrix v, matrix t, matrix top, matrix body, int adjoint);
  /* `squares` has room for two numbers for each column of a. */
  void (*pivoted_steps)(matrix a, matrix c, matrix labels, double *squares, idx from, idx end, double tolerance);
  void (*eliminate)(matrix a, double *pivots);
  void (*exchange)(matrix a, matrix b, view pairs);
  /* Returns the absolute sum of the differences from a mirror that is checked. */
  double (*move)(const movement *m);
  /* Adds each column of a into its absolute sum, in row 0 of `norms`, and into its length, in row 1. */
  void (*measure)(view norms, view a, double *work);
  /* y += |a| x. */
  void (*weigh)(view y, view a, view x, double *work);
  /* `room` starts at a cache line, and has `chase_room` or `unchase_room` doubles. */
  void (*chase)(const chasing *c, double *room);
  void (*unchase)(matrix x, matrix stored, sweep_range sweeps, double *room);
  /* Runs `count` rounds of independent fused multiply-adds, and returns their flops. */
  double (*spin)(idx count);
} instruction_set;

extern const instruction_set tw_avx512, tw_avx2, tw_neon;

static inline idx imin(idx a, idx b) { return a < b ? a : b; }
static inline idx imax(idx a, idx b) { return a > b ? a : b; }

static inline view block(view v, idx i, idx j, idx rows, idx cols) {
  return (view){v.p + i * v.rs + j * v.cs, rows, cols, v.rs, v.cs, v.lo + i - j, v.hi + i - j};
}

static inline view transposed(view v) { return (view){v.p, v.cols, v.rows, v.cs, v.rs, -v.hi, -v.lo}; }

static inline view dense(double *p, idx rows, idx cols, idx cs) { return (view){p, rows, cols, 1, cs, -rows, cols}; }

static inline view imaginary(matrix a) {
  a.re.p += a.plane;
  return a.re;
}

static inline matrix submatrix(matrix a, idx i, idx j, idx rows, idx cols) {
  return (matrix){block(a.re, i, j, rows, cols), a.plane, a.sign};
}

/* The transpose, which conjugates nothing. */
static inline matrix flipped(matrix a) { return (matrix){transposed(a.re), a.plane, a.sign}; }

static inline idx round_up(idx n, idx unit) { return (n + unit - 1) / unit * unit; }

/* A distance between columns in the workspace: an odd number of cache lines, so that they fall in different sets. */
static inline idx padded(idx rows) { return 8 * ((rows + 7) / 8 | 1); }

/* Where the kept reflectors of sweep s start, for a matrix of order n. */
static inline idx sweep_start(sweep_range r, idx n, idx s) { return (s - r.from) * (2 * n - 1 - r.from - s) / 2; }

/* How many sweeps `unchase` applies from registers, and how many while their rows are in the first-level cache. */
enum { BUNDLE = 4, DIAMOND = 16 };

/* The doubles that a reflector takes with its padding, and what the primitives of a chase need: see src/native/chase.ts. */
static inline idx line_room(idx width) { return round_up(width, 8) + 16; }
static inline idx diamond_room(idx width) { return 2 * DIAMOND * line_room(width); }
static inline idx chase_room(idx width) { return 8 * line_room(width); }
static inline idx unchase_room(matrix x, sweep_range r) {
  return (x.sign ? 2 : 1) * (diamond_room(r.width) + round_up(x.re.rows - r.from, 8) * round_up(x.re.cols, 8));
}

static inline int has_lines(view v) { return v.rs == 1 || v.cs == 1; }

static inline int is_full(view v) { return v.lo <= 1 - v.rows && v.hi >= v.cols - 1; }

/* The rows of column j that lie in the band are first_row <= i < end_row. */
static inline idx first_row(view v, idx j) { return imin(v.rows, imax(0, j - v.hi)); }
static inline idx end_row(view v, idx j) { return imax(0, imin(v.rows, j - v.lo + 1)); }

#endif
