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

/* A zeroed set is empty. */
typedef struct {
  Bucket *buckets;
  size_t size, room; /* buckets in use, and mapped */
  size_t used;
} Visited;

static inline Probe probe_for(SetKey print, guint32 tag) {
  /* Zero marks a free place. */
  return (Probe){MAX((guint64)print, 1), (guint64)(print >> 64), tag};
}

size_t visited_bytes(const Visited *visited);

/* Makes room for `prints` in all, unless that takes over `budget` further bytes. It is quick: the
 * next visited_insert() moves the contents. */
bool visited_reserve(Visited *visited, size_t prints, size_t budget);

/* Inserts the prints in order, and lists the tags of those that are new. Returns their number. */
size_t visited_insert(Visited *visited, const Probe *probes, size_t count, guint32 *fresh);

void visited_clear(Visited *visited);
