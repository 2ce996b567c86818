#include "transfer.h"

#include "placement.h"

#include <limits.h>
#include <stdlib.h>
#ifdef _WIN32
#include <windows.h>
#else
#include <pthread.h>
#endif

/* A piece is small enough to stay in cache from its copy until its sums are taken. */
enum { PIECE = 128, MAX_THREADS = 16 };

typedef struct {
  const instruction_set *isa;
  const move *moves;
  idx count, next;
  int caller_processor;
  /* A workspace for each thread, and how many are taken. */
  double *workspaces;
  idx taken;
} batch;

static void run_move(const instruction_set *isa, const move *m, double *work) {
  const idx rows = m->to.rows, cols = m->to.cols;
  double *const difference = work + WORKSPACE / 2;
  double gaps[2 * PIECE] = {0};
  for (idx j = 0; j < cols; j += PIECE) {
    for (idx i = 0; i < rows; i += PIECE) {
      const idx height = imin(PIECE, rows - i), width = imin(PIECE, cols - j);
      const view to = block(m->to, i, j, height, width), from = block(m->from, i, j, height, width);
      if (to.lo >= width || to.hi <= -height) continue;
      isa->combine(to, m->alpha, from, 0, from, work);

      view tile = to.rs == 1 ? to : from;
      tile.lo = imax(to.lo, from.lo), tile.hi = imin(to.hi, from.hi);
      if (tile.rs == 1) isa->sum_abs(tile, m->sums + i, m->sums + rows + j);
      if (!m->mirror.p) continue;

      const view mirror = block(m->mirror, i, j, height, width);
      if (m->writes_mirror) {
        isa->combine(mirror, m->mirror_sign * m->alpha, from, 0, from, work);
      } else {
        const view gap = {difference, height, width, 1, PIECE + 8, to.lo, to.hi};
        isa->combine(gap, 1, to, -m->mirror_sign, mirror, work);
        isa->sum_abs(gap, gaps, gaps + PIECE);
      }
    }
  }
  for (idx j = 0; j < PIECE; j++) m->sums[rows + cols] += gaps[PIECE + j];
}

static void drain(batch *b) {
  double *work = b->workspaces + WORKSPACE * __atomic_fetch_add(&b->taken, 1, __ATOMIC_RELAXED);
  for (idx k; (k = __atomic_fetch_add(&b->next, 1, __ATOMIC_RELAXED)) < b->count;) run_move(b->isa, b->moves + k, work);
}

#ifdef _WIN32
typedef HANDLE thread;
static DWORD WINAPI helper(void *b) { return drain(b), 0; }
static int start(thread *t, batch *b) { return (*t = CreateThread(NULL, 0, helper, b, 0, NULL)) != NULL; }
static void join(thread t) { WaitForSingleObject(t, INFINITE), CloseHandle(t); }
#else
typedef pthread_t thread;
static void *helper(void *b) { return tw_step_aside(((batch *)b)->caller_processor), drain(b), NULL; }
static int start(thread *t, batch *b) { return pthread_create(t, NULL, helper, b) == 0; }
static void join(thread t) { pthread_join(t, NULL); }
#endif

int tw_transfer(const instruction_set *isa, const move *moves, idx count, int threads) {
  const idx team = imax(1, imin(imin(threads, MAX_THREADS), count));
  /* The helpers never call malloc, for which glibc would reserve 64 MB of address space each and keep it. */
  char *memory = malloc((size_t)team * WORKSPACE * sizeof(double) + 64);
  if (!memory) return 0;
  double *workspaces = (double *)(memory + (64 - (size_t)memory % 64));
  batch b = {isa, moves, count, 0, threads > 1 ? tw_step_aside(INT_MAX) : -1, workspaces, 0};
  thread helpers[MAX_THREADS];
  int started = 0;
  while (started + 1 < team && start(&helpers[started], &b)) started++;
  if (started > 0) tw_step_aside(-1);
  drain(&b);
  while (started > 0) join(helpers[--started]);
  free(memory);
  return 1;
}
