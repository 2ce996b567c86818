#include "loans.h"

/* A call in flight lends a few arrays, so this serves about a thousand calls. */
enum { SLOTS = 4096 };

/* Loans are numbered in turn, so the number of one that has ended matches no later one in its slot. */
static struct {
  int32_t loan;
  const void *lender;
  array lent;
} table[SLOTS];
static int32_t latest;
static char busy;

static void lock(void) {
  while (__atomic_test_and_set(&busy, __ATOMIC_ACQUIRE)) {}
}

static void unlock(void) { __atomic_clear(&busy, __ATOMIC_RELEASE); }

int32_t tw_lend(array a, const void *lender) {
  int32_t loan = 0;
  lock();
  for (int tries = 0; tries < SLOTS && !loan; tries++) {
    latest = latest % INT32_MAX + 1;
    const int slot = latest % SLOTS;
    if (table[slot].loan) continue;
    table[slot].loan = loan = latest;
    table[slot].lender = lender;
    table[slot].lent = a;
  }
  unlock();
  return loan;
}

void tw_reclaim(int32_t loan) {
  lock();
  if (loan > 0 && table[loan % SLOTS].loan == loan) table[loan % SLOTS].loan = 0;
  unlock();
}

void tw_reclaim_all(const void *lender) {
  lock();
  for (int slot = 0; slot < SLOTS; slot++) {
    if (table[slot].lender == lender) table[slot].loan = 0;
  }
  unlock();
}

int tw_borrow(int32_t loan, array *out) {
  lock();
  const int found = loan > 0 && table[loan % SLOTS].loan == loan;
  if (found) *out = table[loan % SLOTS].lent;
  unlock();
  return found;
}
