/*
 * The primitives, written once over the vector type and block sizes of the file that includes this one:
 * VL doubles a vector, an MR x NR block of the product in registers, KC terms summed at a time, and
 * L2_DOUBLES of the right operand kept in the second-level cache.
 * A right operand read by rows takes a first-level cache line for each term, so it has its own KC_BY_ROW <= KC.
 */
#include "primitives.h"

#define UNROLLED _Pragma("GCC unroll 24")
#define prefetch(p) __builtin_prefetch(p, 0, 3)
#define prefetch_far(p) __builtin_prefetch(p, 0, 2)

/* Runs a statement for each vector of `length` entries: `count` of them from `at`. Whole vectors get their own loop. */
#define EACH_VECTOR_OF(length, at, count, ...)                                                                \
  {                                                                                                           \
    idx at = 0;                                                                                               \
    for (const int count = VL; at + VL <= (length); at += VL) __VA_ARGS__                                     \
    const int count = (int)((length) - at) & (VL - 1);                                                        \
    if (count) __VA_ARGS__                                                                                    \
  }

INLINE vec load_some(const double *p, int count) { return count == VL ? load(p) : load_first(p, count); }

INLINE void store_some(double *p, vec v, int count) {
  if (count == VL) store(p, v);
  else store_first(p, v, count);
}

/* In order of dependence. */
#include "pairs.h"
#include "squares.h"
#include "combine.h"
#include "move.h"
#include "pack.h"
#include "sizes.h"
#include "fetcher.h"
#include "microkernel.h"
#include "unpacked.h"
#include "gemm.h"
#include "thin.h"
#include "product.h"
#include "thin-solve.h"
#include "solve.h"
#include "cholesky.h"
#include "panel.h"
#include "reflect.h"
#include "pivoted.h"
#include "lu.h"

/* In the order of `instruction_set`. */
#define PRIMITIVES \
  product, solve, combine, cholesky, factor_panel, reflect_each, pivoted_steps, eliminate, exchange, move, measure, weigh, spin
