/*
 * Reads the operands of a primitive: a Float64Array of numbers and views (see src/native/backend.ts), then the
 * array or loan of each view. Every view is checked against its array here, so no argument can make the vector
 * code leave its buffer.
 */
#include "loans.h"
#include "primitives.h"

enum { ALPHA, BETA, FIRST, SINGLE, MIRROR_SIGN, CHECKS_MIRROR, WRITES_MIRROR, VIEWS };
enum { VIEW_FIELDS = 7, MAX_VIEWS = 4 };

typedef struct {
  const instruction_set *isa;
  const double *fields;
  view views[MAX_VIEWS];
  double *work;
} call;

static const char OUTSIDE[] = "A view is malformed, or reaches outside its array.";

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

/* Returns what is wrong, or null. */
static const char *read_operands(napi_env env, napi_callback_info info, int count, call *c) {
  napi_value values[1 + MAX_VIEWS];
  size_t arguments = 1 + (size_t)count;
  array fields;
  char *memory;
  if (napi_get_cb_info(env, info, &arguments, values, NULL, (void **)&c->isa) != napi_ok ||
      napi_get_instance_data(env, (void **)&memory) != napi_ok || !read_array(env, values[0], &fields) ||
      fields.length < VIEWS + MAX_VIEWS * VIEW_FIELDS) {
    return OUTSIDE;
  }
  for (int k = 0; k < count; k++) {
    array in;
    int32_t loan;
    if (!read_array(env, values[1 + k], &in)) {
      if (napi_get_value_int32(env, values[1 + k], &loan) != napi_ok) return OUTSIDE;
      if (!tw_borrow(loan, &in)) return "A view lies in an array that is no longer lent.";
    }
    if (!read_view(fields.p + VIEWS + k * VIEW_FIELDS, in, &c->views[k])) return OUTSIDE;
  }
  c->fields = fields.p;
  c->work = (double *)(memory + (64 - (uintptr_t)memory % 64));
  return NULL;
}

/* Reads a call with `count` views, or throws and returns 0. */
static int read_call(napi_env env, napi_callback_info info, int count, call *c) {
  const char *problem = read_operands(env, info, count, c);
  if (problem) refuse(env, problem);
  return !problem;
}
