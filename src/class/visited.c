#include "class/visited.h"

#include <sys/mman.h>

enum { FIRST_BITS = 8, QUADRUPLE_BELOW_BITS = 14, HUGE_PAGE = 2 << 20, LOOKAHEAD = 24 };

static size_t table_bytes(BucketTable table) {
  return table.bits ? sizeof(Bucket) << table.bits : 0;
}

size_t visited_bytes(const Visited *visited) {
  return table_bytes(visited->table) + table_bytes(visited->outgrown);
}

static void release(BucketTable *table) {
  if (table->buckets) munmap(table->buckets, table_bytes(*table));
  *table = (BucketTable){0};
}

/* Huge pages spare most of the TLB misses of random probes; they must be aligned. */
static Bucket *map_buckets(size_t bytes) {
  size_t slack = bytes >= HUGE_PAGE ? HUGE_PAGE : 0;
  char *start = mmap(NULL, bytes + slack, PROT_READ | PROT_WRITE,
                     MAP_PRIVATE | MAP_ANONYMOUS | (slack ? 0 : MAP_POPULATE), -1, 0);
  if (start == MAP_FAILED) return NULL;
  if (!slack) return (Bucket *)(void *)start;
  size_t before = -(guintptr)start % HUGE_PAGE;
  if (before) munmap(start, before);
  munmap(start + before + bytes, slack - before);
  madvise(start + before, bytes, MADV_HUGEPAGE);
  return (Bucket *)(void *)(start + before);
}

static bool holds(int bits, size_t prints) { return bits > 0 && prints * 5 <= (size_t)16 << bits; }

bool visited_reserve(Visited *visited, size_t more, size_t budget) {
  BucketTable larger = {NULL, visited->table.bits};
  if (holds(larger.bits, visited->used + more)) return true;
  while (!holds(larger.bits, visited->used + more))
    larger.bits = MAX(FIRST_BITS, larger.bits + (larger.bits < QUADRUPLE_BELOW_BITS ? 2 : 1));
  if (table_bytes(larger) > budget || !(larger.buckets = map_buckets(table_bytes(larger))))
    return false;
  visited->outgrown = visited->table;
  visited->table = larger;
  return true;
}

static inline size_t home(BucketTable table, guint64 low) { return low >> (64 - table.bits); }

static inline bool insert(BucketTable table, guint64 low, guint64 high) {
  for (size_t at = home(table, low);; at = (at + 1) & (((size_t)1 << table.bits) - 1)) {
    Bucket *bucket = &table.buckets[at];
    /* Without branches: which of the four matches is not predictable. */
    guint64 nearest = G_MAXUINT64;
#pragma GCC unroll 4
    for (int i = 0; i < 4; i++)
      nearest = MIN(nearest, (bucket->low[i] ^ low) | (bucket->high[i] ^ high));
    if (nearest == 0) return false;
    if (bucket->low[3] != 0) continue;
    int place = (bucket->low[0] != 0) + (bucket->low[1] != 0) + (bucket->low[2] != 0);
    bucket->low[place] = low;
    bucket->high[place] = high;
    return true;
  }
}

static void move_contents(Visited *visited) {
  const Bucket *old = visited->outgrown.buckets;
  for (size_t at = 0; at < (size_t)1 << visited->outgrown.bits; at++)
    for (int i = 0; i < 4 && old[at].low[i] != 0; i++)
      insert(visited->table, old[at].low[i], old[at].high[i]);
  release(&visited->outgrown);
}

size_t visited_insert(Visited *visited, const Probe *probes, size_t count, guint8 *fresh) {
  if (visited->outgrown.buckets) move_contents(visited);
  BucketTable table = visited->table;
  size_t added = 0;
  for (size_t i = 0; i < count; i++) {
    if (i + LOOKAHEAD < count)
      __builtin_prefetch(&table.buckets[home(table, probes[i + LOOKAHEAD].low)]);
    if (!insert(table, probes[i].low, probes[i].high)) continue;
    fresh[probes[i].tag] = 1;
    added++;
  }
  visited->used += added;
  return added;
}

void visited_clear(Visited *visited) {
  release(&visited->table);
  release(&visited->outgrown);
  visited->used = 0;
}
