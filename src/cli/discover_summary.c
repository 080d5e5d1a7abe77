#include "discover_summary.h"

#include "words.h"

#include <math.h>
#include <stdbool.h>

enum { ORDERS_SHOWN = 6, ORDERS_IN_JSON = 1000 };

#define ASSUMPTIONS \
  "independent rows, nothing unmeasured that drives two variables, and one order for all rows"

/* `first` comes first in the best model's order. */
typedef struct {
  int first, second;
  SteqVerdict verdict;
  double evidence;
} Pair;

static int compare_evidence(gconstpointer a, gconstpointer b) {
  double left = ((const Pair *)a)->evidence, right = ((const Pair *)b)->evidence;
  return (left < right) - (left > right);
}

/* Those with that verdict, or all for STEQ_VERDICT_NONE. */
static GArray *list_pairs(const SteqDiscovery *discovery, SteqVerdict wanted) {
  GArray *pairs = g_array_new(FALSE, FALSE, sizeof(Pair));
  for (int first = 0; first < steq_discovery_variables(discovery); first++) {
    for (int second = first + 1; second < steq_discovery_variables(discovery); second++) {
      Pair pair = {first, second, steq_discovery_verdict(discovery, 0, first, second),
                   steq_discovery_evidence(discovery, 0, first, second)};
      if (wanted == STEQ_VERDICT_NONE || pair.verdict == wanted) g_array_append_val(pairs, pair);
    }
  }

  if (wanted == STEQ_VERDICT_SUPPORTED || wanted == STEQ_VERDICT_WEAK)
    g_array_sort(pairs, compare_evidence);
  return pairs;
}

static const char *name_of(const SteqDiscovery *discovery, int variable) {
  return steq_discovery_variable_name(discovery, variable);
}

static bool is_supported(const SteqDiscovery *discovery, int run, int first, int second) {
  return steq_discovery_verdict(discovery, run, first, second) == STEQ_VERDICT_SUPPORTED;
}

static bool survives(const SteqDiscovery *discovery, const Pair *pair) {
  for (int run = 0; run < steq_discovery_runs(discovery); run++)
    if (!is_supported(discovery, run, pair->first, pair->second)) return false;
  return true;
}

/* ---- JSON ---- */

static json_t *evidence_as_json(const SteqDiscovery *discovery, int run, int first, int second) {
  double evidence = steq_discovery_evidence(discovery, run, first, second);
  return json_pack("{ss ss so}", "first", name_of(discovery, first), "second",
                   name_of(discovery, second), "evidence",
                   isfinite(evidence) ? json_real(evidence) : json_null());
}

static json_t *pairs_as_json(const SteqDiscovery *discovery) {
  static const char *const verdicts[] = {
      [STEQ_VERDICT_SUPPORTED] = "supported", [STEQ_VERDICT_WEAK] = "too_little_data",
      [STEQ_VERDICT_TIED] = "tied",           [STEQ_VERDICT_SAME_MODEL] = "same_model",
      [STEQ_VERDICT_STATED] = "stated",       [STEQ_VERDICT_STRUCTURAL] = "structural"};
  g_autoptr(GArray) pairs = list_pairs(discovery, STEQ_VERDICT_NONE);
  json_t *list = json_array();
  for (guint i = 0; i < pairs->len; i++) {
    const Pair *pair = &g_array_index(pairs, Pair, i);
    json_t *entry = evidence_as_json(discovery, 0, pair->first, pair->second);
    json_object_set_new(
        entry, "relation",
        json_string(pair->verdict == STEQ_VERDICT_SAME_MODEL ? "either" : "always"));
    json_object_set_new(entry, "verdict", json_string(verdicts[pair->verdict]));
    json_array_append_new(list, entry);
  }
  return list;
}

static json_t *claims_as_json(const SteqDiscovery *discovery) {
  g_autoptr(GArray) pairs = list_pairs(discovery, STEQ_VERDICT_SUPPORTED);
  json_t *list = json_array();
  for (guint i = 0; i < pairs->len; i++) {
    const Pair *pair = &g_array_index(pairs, Pair, i);
    json_t *entry = evidence_as_json(discovery, 0, pair->first, pair->second);
    json_object_set_new(entry, "survives", json_boolean(survives(discovery, pair)));
    json_object_set_new(
        entry, "rests_on_before",
        json_boolean(steq_discovery_rests_on_stated(discovery, pair->first, pair->second)));
    json_array_append_new(list, entry);
  }
  return list;
}

static json_t *sensitivity_as_json(const SteqDiscovery *discovery) {
  json_t *list = json_array();
  for (int run = 0; run < steq_discovery_runs(discovery); run++) {
    json_t *claims = json_array();
    for (int first = 0; first < steq_discovery_variables(discovery); first++)
      for (int second = 0; second < steq_discovery_variables(discovery); second++)
        if (is_supported(discovery, run, first, second))
          json_array_append_new(claims, evidence_as_json(discovery, run, first, second));

    json_array_append_new(list, json_pack("{sf so}", "alpha", steq_discovery_alpha(discovery, run),
                                          "claims", claims));
  }
  return list;
}

static json_t *orders_as_json(const SteqDiscovery *discovery) {
  int variables = steq_discovery_variables(discovery), listed = 0;
  g_autofree int *order = steq_discovery_list_orders(discovery, ORDERS_IN_JSON, &listed);
  json_t *list = json_array();
  for (int i = 0; i < listed; i++) {
    json_t *entry = json_array();
    for (int place = 0; place < variables; place++)
      json_array_append_new(entry, json_string(name_of(discovery, order[i * variables + place])));
    json_array_append_new(list, entry);
  }
  return list;
}

json_t *discovery_as_json(const SteqDiscovery *discovery) {
  json_t *order = json_array(), *parents = json_object();
  for (int variable = 0; variable < steq_discovery_variables(discovery); variable++) {
    json_t *own = json_array();
    for (int parent = 0; parent < variable; parent++)
      if (steq_discovery_is_parent(discovery, parent, variable))
        json_array_append_new(own, json_string(name_of(discovery, parent)));
    json_array_append_new(order, json_string(name_of(discovery, variable)));
    json_object_set_new(parents, name_of(discovery, variable), own);
  }

  return json_pack(
      "{so sb so so so so ss so si sI sf sf si ss}", "order", order, "exhaustive",
      steq_discovery_is_exhaustive(discovery), "claims", claims_as_json(discovery), "pairs",
      pairs_as_json(discovery), "sensitivity", sensitivity_as_json(discovery), "orders",
      orders_as_json(discovery), "count", steq_discovery_order_count(discovery), "parents", parents,
      "parameters", steq_discovery_parameters(discovery), "observations",
      (json_int_t)steq_discovery_observations(discovery), "alpha",
      steq_discovery_alpha(discovery, 0), "threshold", steq_discovery_threshold(discovery),
      "parents_tried", steq_discovery_parents_tried(discovery), "assumptions", ASSUMPTIONS);
}

/* ---- Text: the best model ---- */

static void print_model(FILE *out, const SteqDiscovery *discovery) {
  guint64 parameters = (guint64)steq_discovery_parameters(discovery);
  guint64 observations = (guint64)steq_discovery_observations(discovery);
  cli_print_bold(out, "The best model");
  fprintf(out, " for %s observation%s has %s free parameter%s%s:\n", grouped(observations).text,
          plural(observations), grouped(parameters).text, plural(parameters),
          steq_discovery_is_network(discovery) ? ", and is a plain Bayesian network" : "");

  for (int variable = 0; variable < steq_discovery_variables(discovery); variable++) {
    int parents = 0, stages = steq_discovery_stages(discovery, variable);
    fprintf(out, "  %s", name_of(discovery, variable));
    for (int parent = 0; parent < variable; parent++)
      if (steq_discovery_is_parent(discovery, parent, variable))
        fprintf(out, "%s%s", parents++ ? ", " : " given ", name_of(discovery, parent));
    if (stages == 0) fprintf(out, " (never more than one possible value)");
    else if (parents > 0) fprintf(out, " (%d stage%s)", stages, plural((guint64)stages));
    fprintf(out, "\n");
  }
}

static void print_orders(FILE *out, const SteqDiscovery *discovery, bool has_stated) {
  int variables = steq_discovery_variables(discovery), listed = 0;
  g_autofree int *order = steq_discovery_list_orders(discovery, ORDERS_SHOWN, &listed);
  const char *count = steq_discovery_order_count(discovery);
  fprintf(out, "It can be drawn in %s order%s%s%s:\n", size_figure(count, TRUE).text,
          plural_of_digits(count), has_stated ? " within what you stated" : "",
          g_ascii_strtod(count, NULL) > listed ? ", among them" : "");

  for (int i = 0; i < listed * variables; i++)
    fprintf(out, "%s%s%s", i % variables == 0 ? "  " : ", ", name_of(discovery, order[i]),
            (i + 1) % variables == 0 ? "\n" : "");
}

/* ---- Text: the pairs ---- */

static void print_claim(FILE *out, const SteqDiscovery *discovery, const Pair *pair) {
  for (int run = 0; run < steq_discovery_runs(discovery); run++)
    fprintf(out, "%10.1f%c", steq_discovery_evidence(discovery, run, pair->first, pair->second),
            is_supported(discovery, run, pair->first, pair->second) ? ' ' : '*');

  fprintf(out, "  %s comes before %s%s\n", name_of(discovery, pair->first),
          name_of(discovery, pair->second),
          steq_discovery_rests_on_stated(discovery, pair->first, pair->second)
              ? " (rests on --before)"
              : "");
}

static void print_claims(FILE *out, const SteqDiscovery *discovery) {
  g_autoptr(GArray) pairs = list_pairs(discovery, STEQ_VERDICT_SUPPORTED);
  fprintf(out, "\n");
  if (pairs->len == 0) {
    cli_print_bold(out, "The data support no order");
    fprintf(out, " of any pair.\n");
    return;
  }

  cli_print_bold(out, "The data support");
  fprintf(out, " %s, with evidence above %g (a log posterior ratio):\n",
          pairs->len == 1 ? "this order" : "these orders", steq_discovery_threshold(discovery));
  for (int run = 0; run < steq_discovery_runs(discovery); run++) {
    g_autofree char *title = g_strdup_printf("alpha %g", steq_discovery_alpha(discovery, run));
    fprintf(out, "%10s%s", title, run + 1 < steq_discovery_runs(discovery) ? " " : "\n");
  }

  guint surviving = 0;
  for (guint i = 0; i < pairs->len; i++) {
    print_claim(out, discovery, &g_array_index(pairs, Pair, i));
    if (survives(discovery, &g_array_index(pairs, Pair, i))) surviving++;
  }
  fprintf(out, "%u of %u survive%s at every alpha%s.\n", surviving, pairs->len,
          surviving == 1 ? "s" : "",
          surviving < pairs->len ? "; * marks where a claim would not be made" : "");
}

/* A line for each first variable. */
static void print_pairs(FILE *out, const SteqDiscovery *discovery, SteqVerdict verdict,
                        const char *title, const char *meaning) {
  g_autoptr(GArray) pairs = list_pairs(discovery, verdict);
  if (pairs->len == 0) return;
  fprintf(out, "\n");
  cli_print_bold(out, title);
  fprintf(out, " (%s):", meaning);

  for (int first = 0; first < steq_discovery_variables(discovery); first++) {
    int shown = 0;
    for (guint i = 0; i < pairs->len; i++) {
      const Pair *pair = &g_array_index(pairs, Pair, i);
      if (pair->first != first) continue;

      if (shown++ > 0) fprintf(out, ",");
      else
        fprintf(out, "\n  %s %s", name_of(discovery, first),
                verdict == STEQ_VERDICT_SAME_MODEL ? "with" : "before");
      fprintf(out, " %s", name_of(discovery, pair->second));
      if (verdict == STEQ_VERDICT_WEAK) fprintf(out, " (%.1f)", pair->evidence);
    }
  }
  fprintf(out, "\n");
}

static void print_method(FILE *out, const SteqDiscovery *discovery) {
  fprintf(out, "\nThis assumes " ASSUMPTIONS ".\n");
  if (steq_discovery_is_exhaustive(discovery))
    fprintf(out, "Every order and every set of parents was tried.");
  else
    fprintf(out,
            "Not exhaustive: every order was tried, but sets of over %d parents only by local "
            "search.",
            steq_discovery_parents_tried(discovery));
  fprintf(out, " Sums over stagings are estimates, and the stages are a local optimum.\n");
}

void discovery_print(FILE *out, const SteqDiscovery *discovery) {
  g_autoptr(GArray) stated = list_pairs(discovery, STEQ_VERDICT_STATED);
  print_model(out, discovery);
  print_orders(out, discovery, stated->len > 0);
  print_claims(out, discovery);

  print_pairs(out, discovery, STEQ_VERDICT_WEAK, "Open: too little data",
              "the best model has this order, but the evidence is weak");
  print_pairs(out, discovery, STEQ_VERDICT_TIED, "Open: a tie",
              "the best model has this order, but another with the reverse is just as probable");
  print_pairs(out, discovery, STEQ_VERDICT_SAME_MODEL, "Open: either order is the same model",
              "if the best model is right, no amount of data can tell");
  print_pairs(out, discovery, STEQ_VERDICT_STATED, "Stated", "by --before, and not tested");
  print_pairs(out, discovery, STEQ_VERDICT_STRUCTURAL, "Fixed by the blanks",
              "a variable comes after those that were taken to tell where it applies");
  print_method(out, discovery);
}
