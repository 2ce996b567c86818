/*
 * The Node-API surface. Each call takes a Float64Array that describes its operands (see
 * src/primitives/call.ts), then the arrays that they lie in. Every view is checked against its array here,
 * so no argument can make the vector code leave its buffer.
 */
#include <node_api.h>
#include <stdint.h>
#include <stdlib.h>
#ifdef __linux__
#include <sys/mman.h>
#endif

#include "placement.h"
#include "transfer.h"

enum { VIEW_FIELDS = 7, CALL_FIELDS = 3 * VIEW_FIELDS + 2, MOVE_FIELDS = CALL_FIELDS + 1 };

#if defined(__x86_64__)
static const instruction_set *const SETS[] = {&tw_avx512, &tw_avx2};
#elif defined(__aarch64__)
static const instruction_set *const SETS[] = {&tw_neon};
#else
#error "There are native kernels for x86-64 and ARM64 only."
#endif

typedef struct {
  double *p;
  size_t length;
} array;

typedef struct {
  const instruction_set *isa;
  napi_value values[5];
  array arrays[4];
  view views[3];
  double alpha, beta, *work;
} call;

static napi_value refuse(napi_env env, const char *why) {
  napi_throw_range_error(env, NULL, why);
  return NULL;
}

static int read_array(napi_env env, napi_value value, array *out) {
  napi_typedarray_type type;
  return napi_get_typedarray_info(env, value, &type, &out->length, (void **)&out->p, NULL, NULL) == napi_ok &&
         type == napi_float64_array;
}

static int read_view(const volatile double *fields, array in, view *out) {
  static const double MOST[VIEW_FIELDS] = {0x1p48, 0x1p29, 0x1p29, 0x1p32, 0x1p32, 0x1p31, 0x1p31};
  idx f[VIEW_FIELDS];
  for (int k = 0; k < VIEW_FIELDS; k++) {
    const double x = fields[k];
    if (!(x >= (k < 5 ? 0 : -MOST[k]) && x <= MOST[k])) return 0;
    f[k] = (idx)x;
  }
  const int empty = f[1] == 0 || f[2] == 0;
  if (!empty && f[0] + (f[1] - 1) * f[3] + (f[2] - 1) * f[4] >= (idx)in.length) return 0;
  *out = (view){empty ? in.p : in.p + f[0], f[1], f[2], f[3], f[4], f[5], f[6]};
  return 1;
}

static int same_shape(view a, view b) { return a.rows == b.rows && a.cols == b.cols; }

static int read_arrays(napi_env env, napi_callback_info info, call *c) {
  size_t count = 5;
  if (napi_get_cb_info(env, info, &count, c->values, NULL, (void **)&c->isa) != napi_ok) return 0;
  for (int k = 0; k < 4; k++) {
    if (!read_array(env, c->values[k], &c->arrays[k])) return 0;
  }
  return 1;
}

static int read_call(napi_env env, napi_callback_info info, call *c) {
  char *memory;
  if (!read_arrays(env, info, c) || c->arrays[0].length < CALL_FIELDS) return 0;
  for (int k = 0; k < 3; k++) {
    if (!read_view(c->arrays[0].p + k * VIEW_FIELDS, c->arrays[k + 1], &c->views[k])) return 0;
  }
  c->alpha = c->arrays[0].p[3 * VIEW_FIELDS];
  c->beta = c->arrays[0].p[3 * VIEW_FIELDS + 1];
  if (napi_get_instance_data(env, (void **)&memory) != napi_ok) return 0;
  c->work = (double *)(memory + (64 - (uintptr_t)memory % 64));
  return 1;
}

static const char OUTSIDE[] = "A view is malformed, or reaches outside its array.";
static const char MISMATCH[] = "The shapes of the operands do not fit together.";

static napi_value gemm(napi_env env, napi_callback_info info) {
  call k;
  if (!read_call(env, info, &k)) return refuse(env, OUTSIDE);
  const view c = k.views[0], a = k.views[1], b = k.views[2];
  if (c.rs != 1 || a.rows != c.rows || b.cols != c.cols || a.cols != b.rows) return refuse(env, MISMATCH);
  k.isa->gemm(c, k.alpha, a, b, k.beta, k.work);
  return NULL;
}

static napi_value solve(napi_env env, napi_callback_info info) {
  call k;
  if (!read_call(env, info, &k)) return refuse(env, OUTSIDE);
  const view b = k.views[0], t = k.views[1];
  if (t.rows != b.cols || t.cols != b.cols || b.cols > MAX_SOLVE) return refuse(env, MISMATCH);
  if (b.cols > 0) k.isa->solve(b, k.alpha, t, k.work);
  return NULL;
}

static napi_value combine(napi_env env, napi_callback_info info) {
  call k;
  if (!read_call(env, info, &k)) return refuse(env, OUTSIDE);
  if (!same_shape(k.views[0], k.views[1]) || !same_shape(k.views[0], k.views[2])) return refuse(env, MISMATCH);
  k.isa->combine(k.views[0], k.alpha, k.views[1], k.beta, k.views[2], k.work);
  return NULL;
}

/* Alpha is the first column, and beta says whether the top holds reflectors too. */
static napi_value reflectColumns(napi_env env, napi_callback_info info) {
  call k;
  napi_value reached;
  if (!read_call(env, info, &k)) return refuse(env, OUTSIDE);
  const view top = k.views[0], body = k.views[1], t = k.views[2];
  if (top.cols > MAX_PANEL || top.rows != top.cols || body.cols != top.cols || !same_shape(top, t) || top.rs != 1 ||
      body.rs != 1 || t.rs != 1 || !(k.alpha >= 0 && k.alpha < (double)top.cols)) {
    return refuse(env, MISMATCH);
  }
  const idx j = k.isa->reflect_columns(top, body, t, (idx)k.alpha, k.beta != 0);
  return napi_create_int32(env, (int32_t)j, &reached) == napi_ok ? reached : NULL;
}

static napi_value smallCholesky(napi_env env, napi_callback_info info) {
  call k;
  napi_value pivot;
  if (!read_call(env, info, &k)) return refuse(env, OUTSIDE);
  const view a = k.views[0];
  if (a.rows != a.cols || a.rows > MAX_SOLVE || a.rs != 1) return refuse(env, MISMATCH);
  return napi_create_int32(env, (int32_t)k.isa->small_cholesky(a), &pivot) == napi_ok ? pivot : NULL;
}

/* transfer(moves, to, from, sums, threads). A mirror lies in `to` if it is written, else in `from`. */
static napi_value transfer(napi_env env, napi_callback_info info) {
  call k;
  int32_t threads;
  if (!read_arrays(env, info, &k) || napi_get_value_int32(env, k.values[4], &threads) != napi_ok) {
    return refuse(env, OUTSIDE);
  }
  const array to = k.arrays[1], from = k.arrays[2], sums = k.arrays[3];
  const idx count = (idx)(k.arrays[0].length / MOVE_FIELDS);
  move *moves = calloc((size_t)count + 1, sizeof(move));
  const char *problem = moves ? NULL : "Out of memory.";
  for (idx i = 0, used = 0; i < count && !problem; i++) {
    const double *fields = k.arrays[0].p + i * MOVE_FIELDS;
    move *m = moves + i;
    m->alpha = fields[3 * VIEW_FIELDS];
    m->mirror_sign = fields[3 * VIEW_FIELDS + 1];
    m->writes_mirror = fields[CALL_FIELDS] != 0;
    m->sums = sums.p + used;
    if (!read_view(fields, to, &m->to) || !read_view(fields + VIEW_FIELDS, from, &m->from) ||
        (m->mirror_sign != 0 && !read_view(fields + 2 * VIEW_FIELDS, m->writes_mirror ? to : from, &m->mirror))) {
      problem = OUTSIDE;
    } else if (!same_shape(m->to, m->from) || (m->mirror.p && !same_shape(m->to, m->mirror)) ||
               (used += m->to.rows + m->to.cols + 1) > (idx)sums.length) {
      problem = MISMATCH;
    }
  }
  if (!problem && !tw_transfer(k.isa, moves, count, threads)) problem = "Out of memory.";
  free(moves);
  return problem ? refuse(env, problem) : NULL;
}

static napi_value spin(napi_env env, napi_callback_info info) {
  const instruction_set *isa;
  napi_value flops;
  if (napi_get_cb_info(env, info, NULL, NULL, NULL, (void **)&isa) != napi_ok) return NULL;
  return napi_create_double(env, isa->spin(1 << 18), &flops) == napi_ok ? flops : NULL;
}

/* prepare(array): asks for huge pages, and returns the number of doubles before the first whole cache line. */
static napi_value prepare(napi_env env, napi_callback_info info) {
  size_t count = 1;
  napi_value value, skip;
  array a;
  if (napi_get_cb_info(env, info, &count, &value, NULL, NULL) != napi_ok || !read_array(env, value, &a)) {
    return refuse(env, OUTSIDE);
  }
#ifdef MADV_HUGEPAGE
  const uintptr_t huge = 1 << 21, first = ((uintptr_t)a.p + huge - 1) & -huge, end = (uintptr_t)(a.p + a.length) & -huge;
  if (first < end) madvise((void *)first, end - first, MADV_HUGEPAGE);
#endif
  return napi_create_uint32(env, (uint32_t)(-(uintptr_t)a.p % 64 / 8), &skip) == napi_ok ? skip : NULL;
}

static napi_value stepAside(napi_env env, napi_callback_info info) {
  size_t count = 1;
  napi_value value;
  int32_t taken;
  if (napi_get_cb_info(env, info, &count, &value, NULL, NULL) != napi_ok ||
      napi_get_value_int32(env, value, &taken) != napi_ok) {
    return refuse(env, "A processor is a number.");
  }
  return napi_create_int32(env, tw_step_aside(taken), &value) == napi_ok ? value : NULL;
}

static void release(napi_env env, void *memory, void *hint) {
  (void)env, (void)hint;
  free(memory);
}

/* Exports one object of functions for each instruction set that this processor has, the best first. */
NAPI_MODULE_INIT() {
  void *memory = calloc(WORKSPACE + 8, sizeof(double));
  if (!memory || napi_set_instance_data(env, memory, release, NULL) != napi_ok) return refuse(env, "Out of memory.");
  for (size_t k = 0; k < sizeof SETS / sizeof *SETS; k++) {
    if (!SETS[k]->supported()) continue;
#define METHOD(name) {#name, NULL, name, NULL, NULL, NULL, napi_enumerable, (void *)SETS[k]}
    const napi_property_descriptor methods[] = {METHOD(gemm),     METHOD(solve), METHOD(combine),
                                                METHOD(transfer), METHOD(spin),  METHOD(prepare),
                                                METHOD(reflectColumns), METHOD(smallCholesky), METHOD(stepAside)};
    napi_value set;
    if (napi_create_object(env, &set) != napi_ok ||
        napi_define_properties(env, set, sizeof methods / sizeof *methods, methods) != napi_ok ||
        napi_set_named_property(env, exports, SETS[k]->name, set) != napi_ok) {
      return NULL;
    }
  }
  return exports;
}
