#ifndef TILEWISE_CACHES_H
#define TILEWISE_CACHES_H

#include <stddef.h>

/* The doubles that one core's first-level and second-level data caches hold. They are set when the binary loads. */
extern ptrdiff_t tw_first_cache, tw_second_cache;

#endif
