/* AVX2: 16 registers of 4 doubles hold a 12 x 4 block of the product. */
#if defined(__x86_64__)
#include <immintrin.h>

#define TARGET __attribute__((target("avx2,fma")))
#define INLINE static inline __attribute__((always_inline)) TARGET
#define IN_REGISTER "+x"
enum { VL = 4, MR = 12, NR = 4 };
typedef double vec __attribute__((vector_size(32)));

INLINE __m256i first(int n) { return _mm256_cmpgt_epi64(_mm256_set1_epi64x(n), _mm256_set_epi64x(3, 2, 1, 0)); }

INLINE vec splat(double x) { return _mm256_set1_pd(x); }
INLINE vec load(const double *p) { return _mm256_loadu_pd(p); }
INLINE void store(double *p, vec v) { _mm256_storeu_pd(p, v); }
INLINE vec load_first(const double *p, int n) { return _mm256_maskload_pd(p, first(n)); }
/* A masked store takes several times as long as these on AMD processors. */
INLINE void store_first(double *p, vec v, int n) {
  const __m128d low = _mm256_castpd256_pd128(v);
  if (n == VL) store(p, v);
  else if (n >= 2) _mm_storeu_pd(p, low);
  else if (n == 1) _mm_store_sd(p, low);
  if (n == 3) _mm_store_sd(p + 2, _mm256_extractf128_pd(v, 1));
}
INLINE vec madd(vec a, vec b, vec c) { return _mm256_fmadd_pd(a, b, c); }
INLINE vec magnitude(vec v) { return _mm256_andnot_pd(splat(-0.0), v); }
INLINE double total(vec v) { return (v[0] + v[2]) + (v[1] + v[3]); }

INLINE void transpose(vec r[VL]) {
  vec even01 = _mm256_unpacklo_pd(r[0], r[1]), odd01 = _mm256_unpackhi_pd(r[0], r[1]);
  vec even23 = _mm256_unpacklo_pd(r[2], r[3]), odd23 = _mm256_unpackhi_pd(r[2], r[3]);
  r[0] = _mm256_permute2f128_pd(even01, even23, 0x20);
  r[1] = _mm256_permute2f128_pd(odd01, odd23, 0x20);
  r[2] = _mm256_permute2f128_pd(even01, even23, 0x31);
  r[3] = _mm256_permute2f128_pd(odd01, odd23, 0x31);
}

#include "vector-code.h"

static int supported(void) { return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"); }
const instruction_set tw_avx2 = {"avx2", supported, PRIMITIVES};
#endif
