#include "discover_pairs.h"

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

const char *reason_name(SteqReason reason) {
  static const char *const names[] = {
      [STEQ_REASON_APART] = "apart",           [STEQ_REASON_EVIDENCE] = "evidence",
      [STEQ_REASON_DESIGN] = "design",         [STEQ_REASON_SMOOTH] = "smooth",
      [STEQ_REASON_BEST_MODEL] = "best_model", [STEQ_REASON_STAGES] = "stages"};
  return names[reason];
}

const char *leanings_reason(const SteqDiscovery *discovery) {
  return steq_discovery_stages_fit(discovery, 0) > 0
             ? "the best model, or stages alone, leave the order open"
             : "stages fit no better than smooth effects";
}
