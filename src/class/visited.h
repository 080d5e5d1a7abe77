/* The set of member prints that a search has seen: four prints to a cache line. */
#pragma once

#include "model/setkey.h"

typedef struct {
  guint64 low, high;
  guint32 tag; /* the caller's */
} Probe;

typedef struct {
  guint64 low[4], high[4];
} Bucket;

typedef struct {
  Bucket *buckets;
  int bits;
} BucketTable;

/* A zeroed set is empty. */
typedef struct {
  BucketTable table, outgrown;
  size_t used;
} Visited;

static inline Probe probe_for(SetKey print, guint32 tag) {
  /* Zero marks a free place. */
  return (Probe){MAX((guint64)print, 1), (guint64)(print >> 64), tag};
}

size_t visited_bytes(const Visited *visited);

/* Makes room for `more` prints, unless that takes over `budget` further bytes. It is quick: the
 * next visited_insert() moves the contents. */
bool visited_reserve(Visited *visited, size_t more, size_t budget);

/* Inserts the prints in order, and sets fresh[tag] for those that are new. Returns their number. */
size_t visited_insert(Visited *visited, const Probe *probes, size_t count, guint8 *fresh);

void visited_clear(Visited *visited);
