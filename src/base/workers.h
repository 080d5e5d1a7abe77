/* A fixed set of threads that run one function together, again and again. */
#pragma once

#include "base/base.h"

enum { MAX_THREADS = 256 };

typedef struct Workers Workers;
typedef void (*WorkFunc)(void *data, int worker);

Workers *workers_new(int count);
void workers_free(Workers *workers);

/* Calls `function` for each worker and waits for all. Small jobs may stay on the calling thread. */
void workers_run(Workers *workers, WorkFunc function, void *data, bool in_parallel);

/* Claims a cache line that another core may hold. Unless told of the processor, GCC would only
 * fetch it for reading, which costs two threads a third of their speed. */
static inline void prefetch_to_write(const void *place) {
#ifdef __x86_64__
  __asm__("prefetchw (%0)" : : "r"(place));
#else
  __builtin_prefetch(place, 1);
#endif
}
