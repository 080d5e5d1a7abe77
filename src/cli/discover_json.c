/* What `steq discover --json` prints. */
#include "discover_pairs.h"
#include "discover_summary.h"

#include <math.h>

enum { ORDERS_IN_JSON = 1000 };

static json_t *name_as_json(const SteqDiscovery *discovery, int variable) {
  return json_string(steq_discovery_variable_name(discovery, variable));
}

/* ---- Pairs ---- */

static json_t *names_as_json(const SteqDiscovery *discovery, int first, int second) {
  return json_pack("{so so}", "first", name_as_json(discovery, first), "second",
                   name_as_json(discovery, second));
}

static json_t *evidence_as_json(const SteqDiscovery *discovery, int run, int first, int second) {
  double evidence = steq_discovery_evidence(discovery, run, first, second);
  json_t *entry = names_as_json(discovery, first, second);
  json_object_set_new(entry, "evidence", isfinite(evidence) ? json_real(evidence) : json_null());
  return entry;
}

static json_t *pair_as_json(const SteqDiscovery *discovery, int first, int second) {
  static const char *const verdicts[] = {
      [STEQ_VERDICT_SUPPORTED] = "supported", [STEQ_VERDICT_WEAK] = "too_little_data",
      [STEQ_VERDICT_TIED] = "tied",           [STEQ_VERDICT_SAME_MODEL] = "same_model",
      [STEQ_VERDICT_STATED] = "stated",       [STEQ_VERDICT_STRUCTURAL] = "structural"};
  SteqVerdict verdict = steq_discovery_verdict(discovery, 0, first, second);
  SteqReason reason = steq_discovery_reason(discovery, 0, first, second);
  const char *relation = reason == STEQ_REASON_APART          ? "apart"
                         : verdict == STEQ_VERDICT_SAME_MODEL ? "either"
                                                              : "always";

  json_t *entry = evidence_as_json(discovery, 0, first, second);
  json_object_update_new(entry, json_pack("{ss ss ss?}", "relation", relation, "verdict",
                                          verdicts[verdict], "reason", reason_name(reason)));
  return entry;
}

static json_t *link_as_json(const SteqDiscovery *discovery, int first, int second) {
  json_t *entry = names_as_json(discovery, first, second);
  json_object_set_new(entry, "probability",
                      json_real(steq_discovery_link(discovery, first, second)));
  return entry;
}

/* Each pair once, in the best model's order. */
static json_t *for_each_pair(const SteqDiscovery *discovery,
                             json_t *(*as_json)(const SteqDiscovery *, int, int)) {
  json_t *list = json_array();
  for (int first = 0; first < steq_discovery_variables(discovery); first++)
    for (int second = first + 1; second < steq_discovery_variables(discovery); second++)
      json_array_append_new(list, as_json(discovery, first, second));
  return list;
}

/* ---- Claims and leanings ---- */

static json_t *findings_as_json(const SteqDiscovery *discovery, PairTest test) {
  g_autoptr(GArray) pairs = pairs_passing(discovery, 0, test);
  json_t *list = json_array();
  for (guint i = 0; i < pairs->len; i++) {
    Pair pair = g_array_index(pairs, Pair, i);
    bool survives = steq_discovery_survives(discovery, pair.first, pair.second);
    bool rests = steq_discovery_rests_on_stated(discovery, pair.first, pair.second);

    json_t *entry = evidence_as_json(discovery, 0, pair.first, pair.second);
    json_object_update_new(entry,
                           json_pack("{sb sb}", "survives", survives, "rests_on_before", rests));
    json_array_append_new(list, entry);
  }
  return list;
}

static json_t *evidences_as_json(const SteqDiscovery *discovery, int run, PairTest test) {
  g_autoptr(GArray) pairs = pairs_passing(discovery, run, test);
  json_t *list = json_array();
  for (guint i = 0; i < pairs->len; i++) {
    Pair pair = g_array_index(pairs, Pair, i);
    json_array_append_new(list, evidence_as_json(discovery, run, pair.first, pair.second));
  }
  return list;
}

static json_t *sensitivity_as_json(const SteqDiscovery *discovery) {
  json_t *list = json_array();
  for (int run = 0; run < steq_discovery_runs(discovery); run++)
    json_array_append_new(
        list, json_pack("{sf so so sf}", "alpha", steq_discovery_alpha(discovery, run), "claims",
                        evidences_as_json(discovery, run, pair_is_claim), "leanings",
                        evidences_as_json(discovery, run, steq_discovery_leans), "stages_fit",
                        steq_discovery_stages_fit(discovery, run)));
  return list;
}

/* ---- The best model ---- */

static json_t *orders_as_json(const SteqDiscovery *discovery) {
  int variables = steq_discovery_variables(discovery), listed = 0;
  g_autofree int *order = steq_discovery_list_orders(discovery, ORDERS_IN_JSON, &listed);
  json_t *list = json_array();
  for (int i = 0; i < listed; i++) {
    json_t *entry = json_array();
    for (int place = 0; place < variables; place++)
      json_array_append_new(entry, name_as_json(discovery, order[i * variables + place]));
    json_array_append_new(list, entry);
  }
  return list;
}

static json_t *model_as_json(const SteqDiscovery *discovery) {
  json_t *order = json_array(), *parents = json_object();
  for (int variable = 0; variable < steq_discovery_variables(discovery); variable++) {
    json_t *own = json_array();
    for (int parent = 0; parent < variable; parent++)
      if (steq_discovery_is_parent(discovery, parent, variable))
        json_array_append_new(own, name_as_json(discovery, parent));
    json_array_append_new(order, name_as_json(discovery, variable));
    json_object_set_new(parents, steq_discovery_variable_name(discovery, variable), own);
  }

  const char *count = steq_discovery_order_count(discovery);
  return json_pack("{so so ss? so si}", "order", order, "orders", orders_as_json(discovery),
                   "count", *count ? count : NULL, "parents", parents, "parameters",
                   steq_discovery_parameters(discovery));
}

/* ---- The whole ---- */

static json_t *method_as_json(const SteqDiscovery *discovery) {
  return json_pack("{sI sf sf sf sb si ss}", "observations",
                   (json_int_t)steq_discovery_observations(discovery), "alpha",
                   steq_discovery_alpha(discovery, 0), "threshold",
                   steq_discovery_threshold(discovery), "leaning_threshold", STEQ_LEANING_THRESHOLD,
                   "exhaustive", steq_discovery_is_exhaustive(discovery), "parents_tried",
                   steq_discovery_parents_tried(discovery), "assumptions", ASSUMPTIONS);
}

json_t *discovery_as_json(const SteqDiscovery *discovery) {
  json_t *json = json_object();
  json_object_set_new(json, "stages_fit", json_real(steq_discovery_stages_fit(discovery, 0)));
  json_object_set_new(json, "claims", findings_as_json(discovery, pair_is_claim));
  json_object_set_new(json, "leanings", findings_as_json(discovery, steq_discovery_leans));
  json_object_set_new(json, "links", for_each_pair(discovery, link_as_json));
  json_object_set_new(json, "pairs", for_each_pair(discovery, pair_as_json));
  json_object_set_new(json, "sensitivity", sensitivity_as_json(discovery));

  json_object_update_new(json, model_as_json(discovery));
  json_object_update_new(json, method_as_json(discovery));
  return json;
}
