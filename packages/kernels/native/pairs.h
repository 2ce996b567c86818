/*
 * Numbers and vectors that may be complex, so that a leaf is written once for both kinds. `cx` says which, and is a
 * constant wherever speed matters: the real version then has no trace of the imaginary parts.
 * These work on the numbers as stored, whatever the sign of their matrix.
 */
typedef struct {
  double re, im;
} scalar;

typedef struct {
  vec re, im;
} pair;

/* Calls the complex or the real version of an inlined function. */
#define BY_KIND(sign, function, ...) ((sign) ? function(1, __VA_ARGS__) : function(0, __VA_ARGS__))

INLINE scalar get(const int cx, matrix a, idx i, idx j) {
  const double *const p = a.re.p + i * a.re.rs + j * a.re.cs;
  return (scalar){*p, cx ? p[a.plane] : 0};
}

INLINE void put(const int cx, matrix a, idx i, idx j, scalar x) {
  double *const p = a.re.p + i * a.re.rs + j * a.re.cs;
  *p = x.re;
  if (cx) p[a.plane] = x.im;
}

INLINE scalar conjugate(scalar x) { return (scalar){x.re, -x.im}; }
INLINE scalar negative(scalar x) { return (scalar){-x.re, -x.im}; }
INLINE scalar plus(scalar x, scalar y) { return (scalar){x.re + y.re, x.im + y.im}; }
INLINE scalar minus(scalar x, scalar y) { return (scalar){x.re - y.re, x.im - y.im}; }
INLINE scalar over(scalar x, double y) { return (scalar){x.re / y, x.im / y}; }
INLINE double squared(const int cx, scalar x) { return cx ? x.re * x.re + x.im * x.im : x.re * x.re; }

INLINE scalar times(const int cx, scalar x, scalar y) {
  return cx ? (scalar){x.re * y.re - x.im * y.im, x.re * y.im + x.im * y.re} : (scalar){x.re * y.re, 0};
}

INLINE pair zero_pair(void) { return (pair){splat(0), splat(0)}; }
INLINE pair splat_pair(scalar x) { return (pair){splat(x.re), splat(x.im)}; }
INLINE scalar total_pair(const int cx, pair x) { return (scalar){total(x.re), cx ? total(x.im) : 0}; }

INLINE pair load_pair(const int cx, const double *p, idx plane, int count) {
  return (pair){load_some(p, count), cx ? load_some(p + plane, count) : splat(0)};
}

INLINE void store_pair(const int cx, double *p, idx plane, pair x, int count) {
  store_some(p, x.re, count);
  if (cx) store_some(p + plane, x.im, count);
}

INLINE void add_pair(const int cx, pair *sum, pair x) {
  sum->re += x.re;
  if (cx) sum->im += x.im;
}

INLINE pair times_pair(const int cx, pair x, pair y) {
  if (!cx) return (pair){x.re * y.re, x.im};
  return (pair){madd(-x.im, y.im, x.re * y.re), madd(x.im, y.re, x.re * y.im)};
}

/* x y + z. */
INLINE pair madd_pair(const int cx, pair x, pair y, pair z) {
  if (!cx) return (pair){madd(x.re, y.re, z.re), z.im};
  return (pair){madd(-x.im, y.im, madd(x.re, y.re, z.re)), madd(x.im, y.re, madd(x.re, y.im, z.im))};
}

/* The same with the conjugate of x. */
INLINE pair madd_conjugate(const int cx, pair x, pair y, pair z) { return madd_pair(cx, (pair){x.re, -x.im}, y, z); }
