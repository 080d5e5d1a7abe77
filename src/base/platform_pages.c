#include "base/platform.h"

#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

#ifdef STEQ_LINUX

enum { HUGE_PAGES_FROM = 2 << 20 };

/* mremap() moves no bytes, so the old block and the new are never both in memory. */
void *platform_pages_grow(void *block, size_t old_bytes, size_t bytes) {
  void *grown = block
                    ? mremap(block, old_bytes, bytes, MREMAP_MAYMOVE)
                    : mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (grown == MAP_FAILED) return NULL;

  if (bytes >= HUGE_PAGES_FROM) madvise(grown, bytes, MADV_HUGEPAGE);
  return grown;
}

void platform_pages_free(void *block, size_t bytes) {
  if (block) munmap(block, bytes);
}

size_t platform_pages_needed(size_t old_bytes, size_t bytes) { return bytes - old_bytes; }

#else

void *platform_pages_grow(void *block, size_t old_bytes, size_t bytes) {
  void *grown = NULL;
  if (posix_memalign(&grown, (size_t)sysconf(_SC_PAGESIZE), bytes) != 0) return NULL;

  if (block) memcpy(grown, block, old_bytes);
  free(block);
  return grown;
}

void platform_pages_free(void *block, size_t bytes G_GNUC_UNUSED) { free(block); }

size_t platform_pages_needed(size_t old_bytes G_GNUC_UNUSED, size_t bytes) { return bytes; }

#endif
