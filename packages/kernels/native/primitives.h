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

/* to = alpha from, within the band of `to`. The mirror should equal `mirror_sign` times that, or is made to. */
typedef struct {
  view to, from, mirror;
  double alpha, mirror_sign;
  int checks_mirror, writes_mirror;
  /* The absolute values in `to` are added to these. `row_sums` may be null. */
  double *col_sums, *row_sums;
} movement;

/* The widest operands of `solve` and `reflect_columns`, and the doubles of workspace that any primitive may use. */
#define MAX_SOLVE 256
#define MAX_PANEL 8
#define WORKSPACE (96 * 1024)

typedef struct {
  const char *name;
  int (*supported)(void);
  /* c = alpha a b + beta c. The columns of c are contiguous. */
  void (*gemm)(view c, double alpha, view a, view b, double beta, double *work);
  /* b = alpha b inverse(t), for a triangle t. */
  void (*solve)(view b, double alpha, view t, double *work);
  /* c = alpha a + beta b, within the band of c. */
  void (*combine)(view c, double alpha, view a, double beta, view b, double *work);
  /* Householder steps on up to MAX_PANEL columns, from column j. Returns the first column that it did not take. */
  idx (*reflect_columns)(view top, view body, view t, idx j, int single);
  idx (*small_cholesky)(view a);
  /* Returns the absolute sum of the differences from a mirror that is checked. */
  double (*move)(const movement *m, double *work);
  /* Adds each column of a into its absolute sum, in row 0 of `norms`, and into its length, in row 1. */
  void (*measure)(view norms, view a, double *work);
  /* y += |a| x. */
  void (*weigh)(view y, view a, view x, double *work);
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

static inline int is_full(view v) { return v.lo <= 1 - v.rows && v.hi >= v.cols - 1; }

/* The rows of column j that lie in the band are first_row <= i < end_row. */
static inline idx first_row(view v, idx j) { return imin(v.rows, imax(0, j - v.hi)); }
static inline idx end_row(view v, idx j) { return imax(0, imin(v.rows, j - v.lo + 1)); }

#endif
