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

/* In order of dependence. */
#include "combine.h"
#include "fetcher.h"
#include "microkernel.h"
#include "thin.h"
#include "gemm.h"
#include "solve.h"
#include "panel.h"
#include "small-cholesky.h"
