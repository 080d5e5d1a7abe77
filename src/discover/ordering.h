/* The best order of one family's models, and the best with each pair either way round. */
#pragma once

#include "discover/parents.h"
#include "discover/ties.h"

enum { MOST_ORDERED = 22 }; /* variables */

typedef struct {
  double score; /* -INFINITY if no order is possible, and then there is none */
  int order[MOST_ORDERED];
} BestOrder;

typedef struct {
  BestOrder best;
  BestOrder with[MOST_ORDERED][MOST_ORDERED]; /* [a][b]: among those with a before b */
} Ordering;

/* What ordering_find() holds while it runs. */
double ordering_bytes(int variables);

/* Tries every order that respects `earlier` (by variable), with the parent sets scored so far.
 * Any thread may call it; if the budget falls due, the result means nothing.
 * Cost: 2^variables x variables^2. */
void ordering_find(Ordering *ordering, const ParentSets *sets, const Ties *ties,
                   const VariableSet *earlier, ModelFamily family, bool is_on_callers_thread);
