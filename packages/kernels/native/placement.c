/*
 * Linux often wakes a thread on the processor of the thread that woke it, and in a virtual machine may leave the
 * two there for milliseconds while other processors idle. That is the whole of a short call.
 */
#define _GNU_SOURCE
#include "placement.h"

#ifdef __linux__
#include <sched.h>

int tw_step_aside(int taken) {
  cpu_set_t allowed;
  if (taken < 0) {
    sched_yield();
  } else if (taken == sched_getcpu() && taken < CPU_SETSIZE && sched_getaffinity(0, sizeof allowed, &allowed) == 0) {
    cpu_set_t others = allowed;
    CPU_CLR(taken, &others);
    /* The first call moves the thread, and the second frees it again. */
    if (CPU_COUNT(&others) > 0 && sched_setaffinity(0, sizeof others, &others) == 0) {
      sched_setaffinity(0, sizeof allowed, &allowed);
    }
  }
  return sched_getcpu();
}
#else
int tw_step_aside(int taken) { return (void)taken, -1; }
#endif
