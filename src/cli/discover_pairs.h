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

/* Why a pair is no claim. */
typedef enum {
  REASON_NONE,       /* it is one, or was not tested */
  REASON_EVIDENCE,   /* that is too weak */
  REASON_SMOOTH,     /* stages fit no better than smooth effects */
  REASON_BEST_MODEL, /* that can be drawn with the other first */
  REASON_DESIGN,     /* the second was set by design */
  REASON_APART       /* the two never apply together */
} Reason;

Reason pair_reason(const SteqDiscovery *discovery, int run, int first, int second);
