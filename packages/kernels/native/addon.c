/* The Node-API surface: one function for each primitive, which checks that its operands' shapes fit together. */
#include <node_api.h>
#include <stdint.h>
#include <stdlib.h>
#ifdef __linux__
#include <sys/mman.h>
#endif

#include "call.h"
#include "placement.h"

#if defined(__x86_64__)
static const instruction_set *const SETS[] = {&tw_avx512, &tw_avx2};
#elif defined(__aarch64__)
static const instruction_set *const SETS[] = {&tw_neon};
#else
#error "There are native kernels for x86-64 and ARM64 only."
#endif

static const char MISMATCH[] = "The shapes of the operands do not fit together.";

static int same_shape(view a, view b) { return a.rows == b.rows && a.cols == b.cols; }
static int is_column(view a, idx rows) { return a.rows == rows && a.cols == 1 && (a.rs == 1 || rows <= 1); }

static napi_value number(napi_env env, double x) {
  napi_value value;
  return napi_create_double(env, x, &value) == napi_ok ? value : NULL;
}

static napi_value gemm(napi_env env, napi_callback_info info) {
  call k;
  if (!read_call(env, info, 3, &k)) return NULL;
  const view c = k.views[0], a = k.views[1], b = k.views[2];
  if (c.rs != 1 || a.rows != c.rows || b.cols != c.cols || a.cols != b.rows) return refuse(env, MISMATCH);
  k.isa->gemm(c, k.fields[ALPHA], a, b, k.fields[BETA], k.work);
  return NULL;
}

static napi_value solve(napi_env env, napi_callback_info info) {
  call k;
  if (!read_call(env, info, 2, &k)) return NULL;
  const view b = k.views[0], t = k.views[1];
  if (t.rows != b.cols || t.cols != b.cols || b.cols > MAX_SOLVE) return refuse(env, MISMATCH);
  if (b.cols > 0) k.isa->solve(b, k.fields[ALPHA], t, k.work);
  return NULL;
}

static napi_value combine(napi_env env, napi_callback_info info) {
  call k;
  if (!read_call(env, info, 3, &k)) return NULL;
  if (!same_shape(k.views[0], k.views[1]) || !same_shape(k.views[0], k.views[2])) return refuse(env, MISMATCH);
  k.isa->combine(k.views[0], k.fields[ALPHA], k.views[1], k.fields[BETA], k.views[2], k.work);
  return NULL;
}

static napi_value reflectColumns(napi_env env, napi_callback_info info) {
  call k;
  if (!read_call(env, info, 3, &k)) return NULL;
  const view top = k.views[0], body = k.views[1], t = k.views[2];
  const double first = k.fields[FIRST];
  if (top.cols > MAX_PANEL || top.rows != top.cols || body.cols != top.cols || !same_shape(top, t) || top.rs != 1 ||
      body.rs != 1 || t.rs != 1 || !(first >= 0 && first < (double)top.cols)) {
    return refuse(env, MISMATCH);
  }
  return number(env, (double)k.isa->reflect_columns(top, body, t, (idx)first, k.fields[SINGLE] != 0));
}

static napi_value smallCholesky(napi_env env, napi_callback_info info) {
  call k;
  if (!read_call(env, info, 1, &k)) return NULL;
  const view a = k.views[0];
  if (a.rows != a.cols || a.rows > MAX_SOLVE || a.rs != 1) return refuse(env, MISMATCH);
  return number(env, (double)k.isa->small_cholesky(a));
}

static napi_value move(napi_env env, napi_callback_info info) {
  call k;
  if (!read_call(env, info, 4, &k)) return NULL;
  const view to = k.views[0], from = k.views[1], mirror = k.views[2], sums = k.views[3];
  if (!same_shape(to, from) || !same_shape(to, mirror) || !is_column(sums, sums.rows) || sums.rows < to.cols) {
    return refuse(env, MISMATCH);
  }
  const movement m = {.to = to, .from = from, .mirror = mirror, .alpha = k.fields[ALPHA],
                      .mirror_sign = k.fields[MIRROR_SIGN],
                      .checks_mirror = k.fields[CHECKS_MIRROR] != 0, .writes_mirror = k.fields[WRITES_MIRROR] != 0,
                      .col_sums = sums.p, .row_sums = sums.rows >= to.cols + to.rows ? sums.p + to.cols : NULL};
  return number(env, k.isa->move(&m, k.work));
}

static napi_value measure(napi_env env, napi_callback_info info) {
  call k;
  if (!read_call(env, info, 2, &k)) return NULL;
  const view norms = k.views[0], a = k.views[1];
  if (norms.rows != 2 || norms.cols != a.cols) return refuse(env, MISMATCH);
  k.isa->measure(norms, a, k.work);
  return NULL;
}

static napi_value weigh(napi_env env, napi_callback_info info) {
  call k;
  if (!read_call(env, info, 3, &k)) return NULL;
  const view y = k.views[0], a = k.views[1], x = k.views[2];
  if (y.rows != a.rows || y.cols != 1 || x.rows != a.cols || x.cols != 1) return refuse(env, MISMATCH);
  k.isa->weigh(y, a, x, k.work);
  return NULL;
}

/* Reads the only argument of a call. */
static int read_argument(napi_env env, napi_callback_info info, napi_value *value) {
  size_t count = 1;
  return napi_get_cb_info(env, info, &count, value, NULL, NULL) == napi_ok;
}

static napi_value lend(napi_env env, napi_callback_info info) {
  napi_value value;
  array a;
  if (!read_argument(env, info, &value) || !read_array(env, value, &a)) return refuse(env, OUTSIDE);
  return number(env, tw_lend(a, env));
}

static napi_value reclaim(napi_env env, napi_callback_info info) {
  napi_value value;
  int32_t loan;
  if (read_argument(env, info, &value) && napi_get_value_int32(env, value, &loan) == napi_ok) tw_reclaim(loan);
  return NULL;
}

static napi_value spin(napi_env env, napi_callback_info info) {
  const instruction_set *isa;
  if (napi_get_cb_info(env, info, NULL, NULL, NULL, (void **)&isa) != napi_ok) return NULL;
  return number(env, isa->spin(1 << 18));
}

/* prepare(array): asks for huge pages, and returns the number of doubles before the first whole cache line. */
static napi_value prepare(napi_env env, napi_callback_info info) {
  napi_value value;
  array a;
  if (!read_argument(env, info, &value) || !read_array(env, value, &a)) return refuse(env, OUTSIDE);
#ifdef MADV_HUGEPAGE
  const uintptr_t huge = 1 << 21, first = ((uintptr_t)a.p + huge - 1) & -huge, end = (uintptr_t)(a.p + a.length) & -huge;
  if (first < end) madvise((void *)first, end - first, MADV_HUGEPAGE);
#endif
  return number(env, (double)(-(uintptr_t)a.p % 64 / 8));
}

static napi_value stepAside(napi_env env, napi_callback_info info) {
  napi_value value;
  int32_t taken;
  if (!read_argument(env, info, &value) || napi_get_value_int32(env, value, &taken) != napi_ok) {
    return refuse(env, "A processor is a number.");
  }
  return number(env, tw_step_aside(taken));
}

static void release(napi_env env, void *memory, void *hint) {
  (void)hint;
  tw_reclaim_all(env);
  free(memory);
}

/* Exports one object of functions for each instruction set that this processor has, the best first. */
NAPI_MODULE_INIT() {
  void *memory = calloc(WORKSPACE + 8, sizeof(double));
  if (!memory || napi_set_instance_data(env, memory, release, NULL) != napi_ok) return refuse(env, "Out of memory.");
  for (size_t k = 0; k < sizeof SETS / sizeof *SETS; k++) {
    if (!SETS[k]->supported()) continue;
#define METHOD(name) {#name, NULL, name, NULL, NULL, NULL, napi_enumerable, (void *)SETS[k]}
    const napi_property_descriptor methods[] = {
        METHOD(gemm),    METHOD(solve), METHOD(combine), METHOD(reflectColumns), METHOD(smallCholesky),
        METHOD(move),    METHOD(measure), METHOD(weigh), METHOD(lend),           METHOD(reclaim),
        METHOD(prepare), METHOD(spin),  METHOD(stepAside)};
    napi_value set;
    if (napi_create_object(env, &set) != napi_ok ||
        napi_define_properties(env, set, sizeof methods / sizeof *methods, methods) != napi_ok ||
        napi_set_named_property(env, exports, SETS[k]->name, set) != napi_ok) {
      return NULL;
    }
  }
  return exports;
}
