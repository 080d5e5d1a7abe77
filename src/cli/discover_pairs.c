#include "discover_pairs.h"

#include <math.h>

gboolean pair_is_claim(const SteqDiscovery *discovery, int run, int first, int second) {
  return steq_discovery_verdict(discovery, run, first, second) == STEQ_VERDICT_SUPPORTED;
}

static int compare_evidence(gconstpointer a, gconstpointer b) {
  double left = ((const Pair *)a)->evidence, right = ((const Pair *)b)->evidence;
  return (left < right) - (left > right);
}

GArray *pairs_passing(const SteqDiscovery *discovery, int run, PairTest test) {
  GArray *pairs = g_array_new(FALSE, FALSE, sizeof(Pair));
  for (int first = 0; first < steq_discovery_variables(discovery); first++) {
    for (int second = 0; second < steq_discovery_variables(discovery); second++) {
      Pair pair = {first, second, steq_discovery_evidence(discovery, run, first, second)};
      if (test(discovery, run, first, second)) g_array_append_val(pairs, pair);
    }
  }

  g_array_sort(pairs, compare_evidence);
  return pairs;
}

Reason pair_reason(const SteqDiscovery *discovery, int run, int first, int second) {
  double evidence = steq_discovery_evidence(discovery, run, first, second);
  if (steq_discovery_are_apart(discovery, first, second)) return REASON_APART;
  if (evidence == INFINITY || pair_is_claim(discovery, run, first, second)) return REASON_NONE;

  if (evidence <= steq_discovery_threshold(discovery)) return REASON_EVIDENCE;
  if (steq_discovery_is_factor(discovery, second)) return REASON_DESIGN;
  return steq_discovery_stages_fit(discovery, run) > 0 ? REASON_BEST_MODEL : REASON_SMOOTH;
}
