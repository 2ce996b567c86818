/*
 * Reads a call. Its numbers and views are in an array of fields that JavaScript shares (see src/native/call.ts), and
 * its arguments are the arrays that the views lie in. Every view is checked against its array here, so no argument
 * can make the vector code leave its buffer.
 */
#include "loans.h"
#include "primitives.h"

enum { OFFSET, ROWS, COLS, ROW_STRIDE, COL_STRIDE, FIRST_DIAGONAL, LAST_DIAGONAL, PLANE, SIGN, SOURCE, IMAG_SOURCE };
enum { VIEW_FIELDS = IMAG_SOURCE + 1, MAX_VIEWS = 4 };
enum { PRIMITIVE, VIEW_COUNT, RESULT, ALPHA, BETA, SINGLE, ADJOINT, FROM, END, TOLERANCE, MIRROR, MIRROR_SIGN };
enum { WIDTH = MIRROR_SIGN + 1, FIRST_WAVE, END_WAVE, KEEP, VIEWS };
enum { FIELDS = VIEWS + MAX_VIEWS * VIEW_FIELDS };

/* The plane of a view whose imaginary parts have an array of their own. */
enum { APART = -1 };

typedef struct {
  double *fields;
  /* With room to start at a cache line. */
  double work[WORKSPACE + 8];
} thread_state;

typedef struct {
  const instruction_set *isa;
  double *fields, *work;
  int count;
  matrix operands[MAX_VIEWS];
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

/* Node finds the bytes of an array in half the time that it takes to find its type, which JavaScript checks. */
static int read_bytes(napi_env env, napi_value value, array *out) {
  bool has_bytes;
  if (napi_is_buffer(env, value, &has_bytes) != napi_ok || !has_bytes) return read_array(env, value, out);
  if (napi_get_buffer_info(env, value, (void **)&out->p, &out->length) != napi_ok) return 0;
  out->length /= sizeof(double);
  return (uintptr_t)out->p % sizeof(double) == 0;
}

/* A source is a loan, or 0 for the argument. Like the functions below, returns what is wrong, or null. */
static const char *find_array(napi_env env, idx source, napi_value argument, array *out) {
  if (source == 0) return read_bytes(env, argument, out) ? NULL : OUTSIDE;
  return tw_borrow((int32_t)source, out) ? NULL : "A view lies in an array that is no longer lent.";
}

/* Reads view k. A source of -1 - j is the array of an earlier view j, which saves asking Node for it again. */
static const char *read_operand(napi_env env, const napi_value *arguments, array *arrays, int k, call *c) {
  /* Within these limits no index overflows. */
  static const double LEAST[VIEW_FIELDS] = {0, 0, 0, 0, 0, -0x1p31, -0x1p31, APART, -1, -MAX_VIEWS, 0};
  static const double MOST[VIEW_FIELDS] = {0x1p48, 0x1p29, 0x1p29, 0x1p32,    0x1p32,   0x1p31,
                                           0x1p31, 0x1p48, 1,      INT32_MAX, INT32_MAX};
  idx f[VIEW_FIELDS];
  for (int n = 0; n < VIEW_FIELDS; n++) {
    const double x = c->fields[VIEWS + k * VIEW_FIELDS + n];
    if (!(x >= LEAST[n] && x <= MOST[n])) return OUTSIDE;
    f[n] = (idx)x;
  }
  const char *problem = NULL;
  if (f[SOURCE] >= 0) problem = find_array(env, f[SOURCE], arguments[k], &arrays[k]);
  else if (-1 - f[SOURCE] < k) arrays[k] = arrays[-1 - f[SOURCE]];
  else problem = OUTSIDE;
  if (problem) return problem;

  const array re = arrays[k];
  array im = re;
  if (f[PLANE] == APART && (problem = find_array(env, f[IMAG_SOURCE], arguments[MAX_VIEWS + k], &im))) return problem;
  const int empty = f[ROWS] == 0 || f[COLS] == 0;
  const idx shift = imax(0, f[PLANE]), last = f[OFFSET] + (f[ROWS] - 1) * f[ROW_STRIDE] + (f[COLS] - 1) * f[COL_STRIDE];
  if (!empty && (last >= (idx)re.length || last + shift >= (idx)im.length)) return OUTSIDE;
  const view real = {empty ? re.p : re.p + f[OFFSET], f[ROWS], f[COLS], f[ROW_STRIDE], f[COL_STRIDE],
                     f[FIRST_DIAGONAL], f[LAST_DIAGONAL]};
  const idx between = ((intptr_t)im.p - (intptr_t)re.p) / (idx)sizeof(double);
  c->operands[k] = (matrix){real, empty ? 0 : between + shift, (double)f[SIGN]};
  return NULL;
}

/* The arguments are the array of each view, then from MAX_VIEWS on those of imaginary parts that lie apart. */
static const char *read_call(napi_env env, napi_callback_info info, call *c) {
  napi_value arguments[2 * MAX_VIEWS];
  size_t given = 2 * MAX_VIEWS;
  thread_state *state;
  if (napi_get_cb_info(env, info, &given, arguments, NULL, (void **)&c->isa) != napi_ok ||
      napi_get_instance_data(env, (void **)&state) != napi_ok) {
    return OUTSIDE;
  }
  c->fields = state->fields;
  c->work = state->work + -(uintptr_t)state->work % 64 / sizeof(double);
  if (!(c->fields[VIEW_COUNT] >= 1 && c->fields[VIEW_COUNT] <= MAX_VIEWS)) return OUTSIDE;
  c->count = (int)c->fields[VIEW_COUNT];
  array arrays[MAX_VIEWS];
  for (int k = 0; k < c->count; k++) {
    const char *const problem = read_operand(env, arguments, arrays, k, c);
    if (problem) return problem;
  }
  return NULL;
}
