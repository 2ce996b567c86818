/* NEON: 32 registers of 2 doubles hold a 6 x 8 block of the product. */
#if defined(__aarch64__)
#include <arm_neon.h>

#define TARGET
#define INLINE static inline __attribute__((always_inline))
#define IN_REGISTER "+w"
enum { VL = 2, MR = 6, NR = 8 };
typedef float64x2_t vec;

INLINE vec splat(double x) { return vdupq_n_f64(x); }
INLINE vec load(const double *p) { return vld1q_f64(p); }
INLINE void store(double *p, vec v) { vst1q_f64(p, v); }
INLINE vec load_first(const double *p, int n) { return (vec){n > 0 ? p[0] : 0, n > 1 ? p[1] : 0}; }
INLINE void store_first(double *p, vec v, int n) {
  if (n > 0) p[0] = v[0];
  if (n > 1) p[1] = v[1];
}
INLINE vec madd(vec a, vec b, vec c) { return vfmaq_f64(c, a, b); }
INLINE vec magnitude(vec v) { return vabsq_f64(v); }
INLINE double total(vec v) { return vaddvq_f64(v); }

INLINE void transpose(vec r[VL]) {
  vec even = vzip1q_f64(r[0], r[1]);
  r[1] = vzip2q_f64(r[0], r[1]);
  r[0] = even;
}

#include "vector-code.h"

static int supported(void) { return 1; }
const instruction_set tw_neon = {"neon", supported, PRIMITIVES};
#endif
