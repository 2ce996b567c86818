/* Asks the processor, or on ARM the system, how large its caches are. */
#include "caches.h"

#if defined(__x86_64__)
#include <cpuid.h>

/* Intel lists its caches in leaf 4, and AMD in the same form in leaf 0x8000001D. */
static long bytes_of(unsigned level) {
  static const unsigned LEAVES[] = {4, 0x8000001d};
  enum { MOST_CACHES = 8, INSTRUCTIONS = 2 };
  for (int k = 0; k < 2; k++) {
    unsigned a, b, c, d;
    for (unsigned n = 0; n < MOST_CACHES && __get_cpuid_count(LEAVES[k], n, &a, &b, &c, &d) && (a & 31); n++) {
      if ((a & 31) == INSTRUCTIONS || (a >> 5 & 7) != level) continue;
      const long ways = (b >> 22) + 1, partitions = (b >> 12 & 0x3ff) + 1, line = (b & 0xfff) + 1;
      return ways * partitions * line * ((long)c + 1);
    }
  }
  return 0;
}
#elif defined(__APPLE__)
#include <sys/sysctl.h>

static long named(const char *name) {
  long long value = 0;
  size_t size = sizeof value;
  return sysctlbyname(name, &value, &size, NULL, 0) == 0 ? (long)value : 0;
}

/* Those of the fast cores, several of which share the second. */
static long bytes_of(unsigned level) {
  const long sharing = named("hw.perflevel0.cpusperl2");
  return level == 1 ? named("hw.perflevel0.l1dcachesize") : sharing ? named("hw.perflevel0.l2cachesize") / sharing : 0;
}
#else
#include <stdio.h>
#include <stdlib.h>

/* Linux numbers the first-level caches for data and instructions 0 and 1, and gives sizes such as "64K". */
static long bytes_of(unsigned level) {
  char path[] = "/sys/devices/system/cpu/cpu0/cache/index0/size", text[32] = "";
  path[sizeof path - sizeof "0/size"] = level == 1 ? '0' : '2';
  FILE *const file = fopen(path, "r");
  if (!file) return 0;
  const long size = fgets(text, sizeof text, file) ? 1024 * atol(text) : 0;
  fclose(file);
  return size;
}
#endif

ptrdiff_t tw_first_cache, tw_second_cache;

/* A virtual machine may report nothing, or nonsense. */
static ptrdiff_t doubles_of(long bytes, long least, long most, long usual) {
  return (bytes < least ? usual : bytes > most ? most : bytes) / (long)sizeof(double);
}

__attribute__((constructor)) static void measure_caches(void) {
  tw_first_cache = doubles_of(bytes_of(1), 16 << 10, 128 << 10, 32 << 10);
  tw_second_cache = doubles_of(bytes_of(2), 256 << 10, 2 << 20, 512 << 10);
}
