/* From a table to a model: in a given order, or by discovery. */
#include "results.h"

/* ---- In a given order ---- */

static bool state_network(SteqLearner *learner, const char *network, GError **error) {
  bool is_text = strpbrk(network, "[{") && !g_file_test(network, G_FILE_TEST_EXISTS);
  return is_text ? steq_learner_set_network(learner, network, "dag", error)
                 : steq_learner_load_network(learner, network, error);
}

/* The columns that a network needs, parents first. */
static GVariant *network_order(Call *call, GError **error) {
  g_autoptr(SteqLearner) learner = steq_learner_new();
  return state_network(learner, arg_text(call, "dag"), error)
             ? of_texts(steq_learner_network_order(learner))
             : NULL;
}

static bool configure_learner(Call *call, SteqLearner *learner, GError **error) {
  bool is_stated = arg_length(call, "assume") > 0 || arg_is_given(call, "dag");
  bool is_searched = arg_flag(call, "sparse") || arg_flag(call, "best_order");
  if (is_stated + is_searched + arg_flag(call, "saturated") > 1)
    return FAIL(error, ARGUMENT,
                "stages are stated ('assume', 'dag'), searched for ('sparse', 'best_order') or "
                "'saturated', but only one of these");

  steq_learner_set_notes(learner, call_note, call);
  steq_learner_set_zeros(learner, (SteqZeros)arg_choice(call, "zeros"));
  steq_learner_set_missing(learner, (SteqMissing)arg_choice(call, "missing"));
  steq_learner_set_saturated(learner, arg_flag(call, "saturated"));
  for (size_t i = 0; i < arg_length(call, "assume"); i++)
    if (!steq_learner_add_statement(learner, arg_texts(call, "assume")[i], error)) return false;

  if (arg_is_given(call, "dag") && !state_network(learner, arg_text(call, "dag"), error))
    return false;
  return steq_learner_set_score(learner, arg_text(call, "score"),
                                arg_number(call, "alpha", STEQ_ALPHA_DEFAULT), error);
}

static GVariant *learn(Call *call, GError **error) {
  g_autoptr(SteqLearner) learner = steq_learner_new();
  if (!configure_learner(call, learner, error)) return NULL;

  const SteqTable *table = arg_object(call, "data");
  bool finds_order = arg_flag(call, "best_order");
  gboolean is_exhaustive = TRUE;
  gboolean is_optimal = FALSE;
  SteqTree *tree;
  if (arg_flag(call, "sparse"))
    tree = steq_learn_sparse(learner, table, finds_order, call->budget, &is_exhaustive, error);
  else if (finds_order)
    tree = steq_learn_best_order(learner, table, call->budget, &is_optimal, error);
  else tree = steq_learn(learner, table, call->budget, error);

  if (tree && !is_exhaustive)
    call_remark_that(call, REMARK_NOTE, "%s: the larger sets of parents were found by local search",
                     steq_tree_name(tree));
  if (tree && finds_order)
    call_remark_that(call, REMARK_NOTE,
                     "%s: every order was tried, and the stages are %s. A best order is no "
                     "evidence of causation",
                     steq_tree_name(tree),
                     is_optimal ? "proven to give the least BIC for these outcomes"
                                : "a local optimum");
  return of_tree(call, tree);
}

/* ---- Discovery ---- */

/* "impossible" holds columns and values in twos, and "impossible_sizes" how many twos each
 * combination has. */
static bool add_impossible(const Call *call, SteqDiscoverOptions *options, GError **error) {
  const char *const *texts = arg_texts(call, "impossible");
  size_t left = arg_length(call, "impossible") / 2;
  for (size_t i = 0; i < arg_length(call, "impossible_sizes"); i++) {
    size_t size = (size_t)arg_numbers(call, "impossible_sizes")[i];
    if (size > left) return FAIL(error, ARGUMENT, "each impossible value needs its column");
    left -= size;

    g_autofree const char **columns = g_new0(const char *, size + 1);
    g_autofree const char **values = g_new0(const char *, size + 1);
    for (size_t j = 0; j < size; j++) {
      columns[j] = *texts++;
      values[j] = *texts++;
    }
    if (size > 0) steq_discover_options_add_impossible(options, columns, values);
  }
  return true;
}

static bool configure_discovery(Call *call, SteqDiscoverOptions *options, GError **error) {
  steq_discover_options_set_zeros(options, (SteqZeros)arg_choice(call, "zeros"));
  steq_discover_options_set_missing(options, (SteqMissing)arg_choice(call, "missing"));
  steq_discover_options_set_threads(options, (int)arg_number(call, "threads", 0));
  steq_discover_options_set_notes(options, call_note, call);

  const char *const *before = arg_texts(call, "before");
  for (size_t i = 1; i < arg_length(call, "before"); i += 2)
    steq_discover_options_add_before(options, before[i - 1], before[i]);

  return add_impossible(call, options, error) &&
         steq_discover_options_set_alphas(options, arg_numbers(call, "alpha"),
                                          (int)arg_length(call, "alpha"), error);
}

static GVariant *of_verdict(const SteqDiscovery *discovery, int run, int first, int second) {
  static const char *const verdicts[] = {
      [STEQ_VERDICT_NONE] = "reversed",         [STEQ_VERDICT_SUPPORTED] = "supported",
      [STEQ_VERDICT_WEAK] = "too_little_data",  [STEQ_VERDICT_TIED] = "tied",
      [STEQ_VERDICT_SAME_MODEL] = "same_model", [STEQ_VERDICT_STATED] = "stated",
      [STEQ_VERDICT_STRUCTURAL] = "structural"};
  return of_text(verdicts[steq_discovery_verdict(discovery, run, first, second)]);
}

static bool is_supported_at_every_alpha(const SteqDiscovery *discovery, int first, int second) {
  for (int run = 0; run < steq_discovery_runs(discovery); run++)
    if (steq_discovery_verdict(discovery, run, first, second) != STEQ_VERDICT_SUPPORTED)
      return false;
  return true;
}

static GVariant *of_findings(const SteqDiscovery *discovery, GVariant *handle, GVariant *tree) {
  int variables = steq_discovery_variables(discovery);
  g_autofree const char **order = g_new0(const char *, variables + 1);
  for (int i = 0; i < variables; i++) order[i] = steq_discovery_variable_name(discovery, i);

  Frame *pairs =
      frame_new("first:s second:s verdict:s evidence:d survives:b rests_on_before:b is_parent:b");
  Frame *sensitivity = frame_new("first:s second:s alpha:d verdict:s evidence:d");
  for (int first = 0; first < variables; first++) {
    for (int second = first + 1; second < variables; second++) {
      frame_add(pairs, of_text(order[first]), of_text(order[second]),
                of_verdict(discovery, 0, first, second),
                of_number(steq_discovery_evidence(discovery, 0, first, second)),
                of_flag(is_supported_at_every_alpha(discovery, first, second)),
                of_flag(steq_discovery_rests_on_stated(discovery, first, second)),
                of_flag(steq_discovery_is_parent(discovery, first, second)), NULL);
      for (int run = 0; run < steq_discovery_runs(discovery); run++)
        frame_add(sensitivity, of_text(order[first]), of_text(order[second]),
                  of_number(steq_discovery_alpha(discovery, run)),
                  of_verdict(discovery, run, first, second),
                  of_number(steq_discovery_evidence(discovery, run, first, second)), NULL);
    }
  }

  return of_record("tree", tree, "order", of_texts(order), "pairs", of_frame(pairs), "sensitivity",
                   of_frame(sensitivity), "order_count",
                   of_size(steq_discovery_order_count(discovery), true), "parameters",
                   of_whole(steq_discovery_parameters(discovery)), "observations",
                   of_whole(steq_discovery_observations(discovery)), "alpha",
                   of_number(steq_discovery_alpha(discovery, 0)), "threshold",
                   of_number(steq_discovery_threshold(discovery)), "exhaustive",
                   of_flag(steq_discovery_is_exhaustive(discovery)), "handle", handle, NULL);
}

/* The findings stand even if the best model is too large to be a tree. */
static GVariant *discover(Call *call, GError **error) {
  g_autoptr(SteqDiscoverOptions) options = steq_discover_options_new();
  if (!configure_discovery(call, options, error)) return NULL;
  SteqDiscovery *discovery = steq_discover(arg_object(call, "data"), options, call->budget, error);
  if (!discovery) return NULL;

  g_autoptr(GError) failure = NULL;
  SteqTree *tree = steq_discovery_tree(discovery, call->budget, &failure);
  if (!tree)
    call_remark_that(call, REMARK_SHORTFALL, "%s; so the result has no tree", failure->message);

  GVariant *handle =
      of_object(call, OBJECT_DISCOVERY, discovery, (GDestroyNotify)steq_discovery_free);
  return of_findings(discovery, handle, of_tree_or_nothing(call, tree));
}

const Operation learning_operations[] = {
    {"network_order", "dag:text", network_order},
    {"learn",
     "data:table score:text alpha:positive? zeros:choice? missing:choice? assume:texts? dag:text? "
     "saturated:flag? sparse:flag? best_order:flag?",
     learn},
    {"discover",
     "data:table alpha:numbers before:texts? impossible:texts? impossible_sizes:wholes? "
     "zeros:choice? missing:choice? threads:int?",
     discover},
    {0}};
