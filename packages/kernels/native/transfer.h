/* Layout conversion on several threads, for memory that JavaScript's workers cannot see. */
#ifndef TILEWISE_TRANSFER_H
#define TILEWISE_TRANSFER_H

#include "primitives.h"

typedef struct {
  /* to = alpha from, within the band of `to`. */
  view to, from;
  double alpha;
  /* The block that should equal `mirror_sign` times `to`, or that is made so. Unused if its pointer is null. */
  view mirror;
  double mirror_sign;
  int writes_mirror;
  /* Gets the absolute sums of the rows, then of the columns, then of the differences from the mirror. */
  double *sums;
} move;

/* Returns 0 if there is no memory to work in. */
int tw_transfer(const instruction_set *isa, const move *moves, idx count, int threads);

#endif
