/* AVX-512: 32 registers of 8 doubles hold a 24 x 8 block of the product. */
#if defined(__x86_64__)
#include <immintrin.h>

#define TARGET __attribute__((target("avx512f")))
#define INLINE static inline __attribute__((always_inline)) TARGET
#define IN_REGISTER "+v"
enum { VL = 8, MR = 24, NR = 8 };
typedef double vec __attribute__((vector_size(64)));

INLINE vec splat(double x) { return _mm512_set1_pd(x); }
INLINE vec load(const double *p) { return _mm512_loadu_pd(p); }
INLINE void store(double *p, vec v) { _mm512_storeu_pd(p, v); }
INLINE vec load_first(const double *p, int n) { return _mm512_maskz_loadu_pd((__mmask8)((1u << n) - 1), p); }
INLINE void store_first(double *p, vec v, int n) { _mm512_mask_storeu_pd(p, (__mmask8)((1u << n) - 1), v); }
INLINE vec madd(vec a, vec b, vec c) { return _mm512_fmadd_pd(a, b, c); }
INLINE vec magnitude(vec v) { return _mm512_abs_pd(v); }
INLINE double total(vec v) { return _mm512_reduce_add_pd(v); }

INLINE void transpose(vec r[VL]) {
  vec t[8], u[8];
  for (int i = 0; i < 8; i += 2) {
    t[i] = _mm512_unpacklo_pd(r[i], r[i + 1]);
    t[i + 1] = _mm512_unpackhi_pd(r[i], r[i + 1]);
  }
  for (int i = 0; i < 8; i += 4) {
    for (int k = i; k < i + 2; k++) {
      u[k] = _mm512_shuffle_f64x2(t[k], t[k + 2], 0x88);
      u[k + 2] = _mm512_shuffle_f64x2(t[k], t[k + 2], 0xdd);
    }
  }
  for (int k = 0; k < 4; k++) {
    r[k] = _mm512_shuffle_f64x2(u[k], u[k + 4], 0x88);
    r[k + 4] = _mm512_shuffle_f64x2(u[k], u[k + 4], 0xdd);
  }
}

#include "vector-code.h"

static int supported(void) { return __builtin_cpu_supports("avx512f"); }
const instruction_set tw_avx512 = {"avx512", supported, PRIMITIVES};
#endif
