/* Choosing which sets of parents to score: all the small ones, and then by local search.
 *
 * Work is counted by parent_set_work() and never by the clock, so a result is the same on any
 * machine. */
#pragma once

#include "discover/parents.h"

enum { ANY_SIZE = MAX_VARIABLES };

/* Queues every set within `allowed` (by variable), or if those are too many, all up to some size.
 * Returns that size, or ANY_SIZE. */
int climb_queue_small_sets(ParentSets *sets, const VariableSet *allowed);

/* A place in some order, for which better parents are wanted. */
typedef struct {
  int variable;
  VariableSet predecessors;
  gint64 width; /* from width_after() */
  ModelFamily family;
  bool is_urgent; /* its parents may be exchanged, and not only added and dropped */
} Goal;

/* Scores the neighbours of each Goal's best set, until none of those is better or `work_left` is
 * used up. Earlier goals come first. Returns whether anything was scored. */
bool climb(ParentSets *sets, const GArray *goals, double *work_left);

/* What all the climbing of one search may take. */
#define CLIMBING_WORK 7e5
