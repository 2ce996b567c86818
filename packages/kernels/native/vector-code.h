/*
 * The primitives, written once over the vector type of the file that includes this one:
 * VL doubles a vector, and an MR x NR block of the product in registers.
 */
#include "caches.h"
#include "primitives.h"

/* The most terms that a product sums at a time. */
enum { MOST_TERMS = 256 };

/*
 * How many it does: a packed panel takes up to 9/16 of the first-level cache. A right operand that is read by rows also
 * takes a cache line for each term, and then the two get 5/8.
 */
static inline idx panel_terms(int by_row) {
  return imin(MOST_TERMS, by_row ? tw_first_cache * 5 / 8 / (MR + 8) : tw_first_cache * 9 / 16 / MR);
}

/* The doubles of an operand that can stay in the second-level cache while the others stream through it. */
static inline idx cached_doubles(void) { return tw_second_cache * 37 / 64; }

/* Given a count, Clang unrolls a loop before it is inlined and its length is known, and its vectors end up in memory. */
#ifdef __clang__
#pragma clang diagnostic ignored "-Wpass-failed"
#define UNROLLED _Pragma("clang loop unroll(full)")
#else
#define UNROLLED _Pragma("GCC unroll 24")
#endif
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
#include "lines.h"
#include "chase.h"
#include "unchase.h"

/* In the order of `instruction_set`. */
#define PRIMITIVES \
  product, solve, combine, cholesky, factor_panel, reflect_each, pivoted_steps, eliminate, exchange, move, measure, weigh, \
      chase, unchase, spin
