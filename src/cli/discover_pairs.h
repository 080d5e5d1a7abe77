/* The pairs of a discovery, as the text and the JSON of `steq discover` list them. */
#pragma once

#include <stdbool.h>
#include <steq.h>

#define ASSUMPTIONS \
  "independent rows, nothing unmeasured that drives two variables, and one order for all rows"

typedef struct {
  int first, second;
  double evidence;
} Pair;

/* A kind of statement that `first` comes before `second`, in some run. */
typedef gboolean (*PairTest)(const SteqDiscovery *discovery, int run, int first, int second);
gboolean pair_is_claim(const SteqDiscovery *discovery, int run, int first, int second);

/* The Pairs that pass, strongest first. */
GArray *pairs_passing(const SteqDiscovery *discovery, int run, PairTest test);

/* As it stands in JSON and in data frames; NULL for STEQ_REASON_NONE. */
const char *reason_name(SteqReason reason);

/* What keeps the leanings from being claims, to follow "since". */
const char *leanings_reason(const SteqDiscovery *discovery);
