/* The Node-API surface. */
#include <node_api.h>
#include <stdint.h>
#include <stdlib.h>
#ifdef __linux__
#include <sys/mman.h>
#endif

#include "call.h"
#include "dispatch.h"
#include "placement.h"

#if defined(__x86_64__)
static const instruction_set *const SETS[] = {&tw_avx512, &tw_avx2};
#elif defined(__aarch64__)
static const instruction_set *const SETS[] = {&tw_neon};
#else
#error "There are native kernels for x86-64 and ARM64 only."
#endif

static napi_value number(napi_env env, double x) {
  napi_value value;
  return napi_create_double(env, x, &value) == napi_ok ? value : NULL;
}

/* run(...arrays): runs the primitive that the fields describe, and leaves its result there. */
static napi_value run(napi_env env, napi_callback_info info) {
  call k;
  const char *const problem = read_call(env, info, &k);
  if (problem) return refuse(env, problem);
  return dispatch(&k) ? NULL : refuse(env, "The shapes of the operands do not fit together.");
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

static void release(napi_env env, void *state, void *hint) {
  (void)hint;
  tw_reclaim_all(env);
  free(state);
}

/* Gives this thread its state, and makes the array of fields, which a reference keeps for as long as the thread. */
static int create_state(napi_env env, napi_value *fields) {
  thread_state *const state = calloc(1, sizeof *state);
  napi_value buffer;
  napi_ref kept;
  return state && napi_set_instance_data(env, state, release, NULL) == napi_ok &&
         napi_create_arraybuffer(env, FIELDS * sizeof(double), (void **)&state->fields, &buffer) == napi_ok &&
         napi_create_reference(env, buffer, 1, &kept) == napi_ok &&
         napi_create_typedarray(env, napi_float64_array, FIELDS, buffer, 0, fields) == napi_ok;
}

/* Exports one object of functions for each instruction set that this processor has, the best first. */
NAPI_MODULE_INIT() {
  napi_value fields;
  if (!create_state(env, &fields)) return refuse(env, "Out of memory.");
  for (size_t k = 0; k < sizeof SETS / sizeof *SETS; k++) {
    if (!SETS[k]->supported()) continue;
#define METHOD(name) {#name, NULL, name, NULL, NULL, NULL, napi_enumerable, (void *)SETS[k]}
    const napi_property_descriptor methods[] = {
        METHOD(run),  METHOD(lend),      METHOD(reclaim), METHOD(prepare),
        METHOD(spin), METHOD(stepAside), {"fields", NULL, NULL, NULL, NULL, fields, napi_enumerable, NULL}};
    napi_value set;
    if (napi_create_object(env, &set) != napi_ok ||
        napi_define_properties(env, set, sizeof methods / sizeof *methods, methods) != napi_ok ||
        napi_set_named_property(env, exports, SETS[k]->name, set) != napi_ok) {
      return NULL;
    }
  }
  return exports;
}
