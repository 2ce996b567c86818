/* One table for the process, through which a thread can use an ordinary array of another. */
#ifndef TILEWISE_LOANS_H
#define TILEWISE_LOANS_H

#include <stddef.h>
#include <stdint.h>

typedef struct {
  double *p;
  size_t length;
} array;

/* Returns a positive number for the loan, or 0 if the table is full. */
int32_t tw_lend(array a, const void *lender);
void tw_reclaim(int32_t loan);
/* For a thread that is ending, and whose arrays end with it. */
void tw_reclaim_all(const void *lender);
/* Returns 0 if there is no such loan. */
int tw_borrow(int32_t loan, array *out);

#endif
