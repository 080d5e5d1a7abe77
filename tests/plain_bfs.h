/* A second opinion on the search, and a yardstick for it: steq.h and a GHashTable, nothing else. */
#pragma once

#include "steq.h"

/* The keys of the members found, each of which is scored. Stops once it has `limit`. */
GHashTable *plain_bfs(const SteqTree *tree, SteqClass which, guint limit, double *spread);
