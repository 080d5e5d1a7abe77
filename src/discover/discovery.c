/* From the searches at each alpha to a verdict on each pair. */
#include "base/big.h"
#include "base/text.h"
#include "discover/options.h"
#include "discover/search.h"

#include <math.h>

/* docs/discovery.md shows how it was chosen. */
#define THRESHOLD 3.5

/* Its variables have the sample's numbers. */
typedef struct {
  double alpha;
  Found found;
  Orders *orders;
} Run;

struct SteqDiscovery {
  Sample *sample;
  VariableSet earlier[MAX_VARIABLES];
  GPtrArray *runs;
  Run *unstated; /* run 0 again without the stated orders; NULL if there are none */
  char *order_count;
};

/* ---- Runs ---- */

static void run_free(Run *run) {
  g_clear_pointer(&run->found.model, model_free);
  g_clear_pointer(&run->orders, orders_free);
  g_free(run);
}
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Run, run_free)

static Run *run_new(const Search *search, GError **error) {
  g_autoptr(Run) run = g_new0(Run, 1);
  run->alpha = search->alpha;
  if (!search_all_orders(search, &run->found, error)) return NULL;

  run->orders = model_orders(run->found.model, search->earlier, search->budget, error);
  return run->orders ? g_steal_pointer(&run) : NULL;
}

static double run_evidence(const Run *run, int first, int second) {
  return run->found.best_with[first][second] - run->found.best_with[second][first];
}

/* A claim needs both the evidence and the best model, whose parents are chosen more thriftily than
 * those behind the evidence. Where the two disagree, nothing is claimed. */
static SteqVerdict run_verdict(const Run *run, int first, int second) {
  double evidence = run_evidence(run, first, second);
  if (orders_either_first(run->orders, first, second)) return STEQ_VERDICT_SAME_MODEL;
  if (!orders_always_before(run->orders, first, second)) return STEQ_VERDICT_NONE;
  if (isinf(evidence)) return STEQ_VERDICT_STRUCTURAL;
  if (evidence < SCORE_ROUNDING) return STEQ_VERDICT_TIED;
  return evidence > THRESHOLD ? STEQ_VERDICT_SUPPORTED : STEQ_VERDICT_WEAK;
}

/* ---- The whole search ---- */

static void tell_contradictions(const SteqDiscovery *discovery, Listener listener) {
  const Sample *sample = discovery->sample;
  for (int second = 0; second < sample->variables; second++) {
    FOR_VARIABLES(first, discovery->earlier[second]) {
      if (run_verdict(discovery->unstated, second, first) != STEQ_VERDICT_SUPPORTED) continue;
      listener_tell(listener, sample->source,
                    "%s is stated to come before %s, but the data alone support the reverse, with "
                    "evidence %s; so some assumption may not hold for this table",
                    sample->variable[first].name, sample->variable[second].name,
                    number_format("%.1f", run_evidence(discovery->unstated, second, first)).text);
    }
  }
}

static bool make_runs(SteqDiscovery *discovery, const SteqDiscoverOptions *options, Budget *budget,
                      GError **error) {
  g_autoptr(Ties) ties = search_prepare(discovery->sample, budget, error);
  if (!ties) return false;

  Search search = {.sample = discovery->sample,
                   .ties = ties,
                   .earlier = discovery->earlier,
                   .families = FAMILIES,
                   .threads = options->threads,
                   .budget = budget};
  for (int i = 0; i < LENGTH(options->alphas); i++) {
    search.alpha = AT(options->alphas, double, i);
    Run *run = run_new(&search, error);
    if (!run) return false;
    g_ptr_array_add(discovery->runs, run);
  }
  if (options->before->len == 0) return true;

  const VariableSet nothing_stated[MAX_VARIABLES] = {0};
  search.alpha = AT(options->alphas, double, 0);
  search.earlier = nothing_stated;
  discovery->unstated = run_new(&search, error);
  if (discovery->unstated) tell_contradictions(discovery, options->listener);
  return discovery->unstated != NULL;
}

static const Run *main_run(const SteqDiscovery *discovery) { return discovery->runs->pdata[0]; }

SteqDiscovery *steq_discover(const SteqTable *table, const SteqDiscoverOptions *options,
                             SteqBudget *limits, GError **error) {
  g_autoptr(SteqDiscoverOptions) defaults = steq_discover_options_new();
  if (!options) options = defaults;
  if (!search_require_few_columns(table, error)) return NULL;

  Budget budget = budget_start(limits);
  g_autoptr(SteqDiscovery) discovery = g_new0(SteqDiscovery, 1);
  discovery->runs = g_ptr_array_new_with_free_func((GDestroyNotify)run_free);
  discovery->sample = sample_from_table(table);
  sample_canonicalise(discovery->sample);
  if (!options_find_earlier(options, discovery->sample, discovery->earlier, error) ||
      !options_find_space(options, discovery->earlier, discovery->sample, error) ||
      !make_runs(discovery, options, &budget, error))
    return NULL;

  discovery->order_count = big_digits(main_run(discovery)->orders->count);
  return g_steal_pointer(&discovery);
}

void steq_discovery_free(SteqDiscovery *discovery) {
  if (!discovery) return;
  g_ptr_array_unref(discovery->runs);
  g_clear_pointer(&discovery->unstated, run_free);
  sample_free(discovery->sample);
  g_free(discovery->order_count);
  g_free(discovery);
}

/* ---- The best model ---- */

static const Model *best_model(const SteqDiscovery *discovery) {
  return main_run(discovery)->found.model;
}

/* The sample's number for the variable at that place, or -1. */
static int variable_at(const SteqDiscovery *discovery, int place) {
  return IS_BELOW(place, discovery->sample->variables) ? best_model(discovery)->order[place] : -1;
}

int steq_discovery_variables(const SteqDiscovery *discovery) {
  return discovery->sample->variables;
}

const char *steq_discovery_variable_name(const SteqDiscovery *discovery, int variable) {
  int own = variable_at(discovery, variable);
  return own < 0 ? NULL : discovery->sample->variable[own].name;
}

gint64 steq_discovery_observations(const SteqDiscovery *discovery) {
  return sample_observations(discovery->sample);
}

int steq_discovery_stages(const SteqDiscovery *discovery, int variable) {
  int own = variable_at(discovery, variable);
  return own < 0 ? 0 : best_model(discovery)->staging[own].stages;
}

gboolean steq_discovery_is_parent(const SteqDiscovery *discovery, int parent, int variable) {
  int from = variable_at(discovery, parent), to = variable_at(discovery, variable);
  return from >= 0 && to >= 0 && best_model(discovery)->staging[to].parents & variable_bit(from);
}

gboolean steq_discovery_is_network(const SteqDiscovery *discovery) {
  return best_model(discovery)->family == FAMILY_NETWORK;
}

int steq_discovery_parameters(const SteqDiscovery *discovery) {
  return best_model(discovery)->parameters;
}

SteqTree *steq_discovery_tree(const SteqDiscovery *discovery, SteqBudget *limits, GError **error) {
  Budget budget = budget_start(limits);
  return model_tree(best_model(discovery), &budget, error);
}

const char *steq_discovery_order_count(const SteqDiscovery *discovery) {
  return discovery->order_count;
}

int *steq_discovery_list_orders(const SteqDiscovery *discovery, int most, int *listed) {
  int variables = discovery->sample->variables, place_of[MAX_VARIABLES] = {0};
  for (int place = 0; place < variables; place++) place_of[variable_at(discovery, place)] = place;

  int *list =
      orders_list_plainly(main_run(discovery)->orders, best_model(discovery)->order, most, listed);
  for (int i = 0; i < *listed * variables; i++) list[i] = place_of[list[i]];
  return list;
}

gboolean steq_discovery_is_exhaustive(const SteqDiscovery *discovery) {
  return main_run(discovery)->found.is_exhaustive;
}

int steq_discovery_parents_tried(const SteqDiscovery *discovery) {
  return main_run(discovery)->found.parents_tried;
}

/* ---- Pairs ---- */

int steq_discovery_runs(const SteqDiscovery *discovery) { return LENGTH(discovery->runs); }

static const Run *run_at(const SteqDiscovery *discovery, int run) {
  return IS_BELOW(run, LENGTH(discovery->runs)) ? discovery->runs->pdata[run] : NULL;
}

double steq_discovery_alpha(const SteqDiscovery *discovery, int run) {
  return run_at(discovery, run) ? run_at(discovery, run)->alpha : 0;
}

/* Turns places into the sample's numbers; false unless they are those of two variables. */
static bool find_pair(const SteqDiscovery *discovery, int *first, int *second) {
  *first = variable_at(discovery, *first);
  *second = variable_at(discovery, *second);
  return *first >= 0 && *second >= 0 && *first != *second;
}

SteqVerdict steq_discovery_verdict(const SteqDiscovery *discovery, int run, int first, int second) {
  if (!run_at(discovery, run) || !find_pair(discovery, &first, &second)) return STEQ_VERDICT_NONE;

  SteqVerdict verdict = run_verdict(run_at(discovery, run), first, second);
  bool is_forced_by_statement = verdict == STEQ_VERDICT_STRUCTURAL && discovery->unstated &&
                                !isinf(run_evidence(discovery->unstated, first, second));
  return is_forced_by_statement ? STEQ_VERDICT_STATED : verdict;
}

double steq_discovery_evidence(const SteqDiscovery *discovery, int run, int first, int second) {
  if (!run_at(discovery, run) || !find_pair(discovery, &first, &second)) return 0;
  return run_evidence(run_at(discovery, run), first, second);
}

double steq_discovery_threshold(const SteqDiscovery *discovery G_GNUC_UNUSED) { return THRESHOLD; }

gboolean steq_discovery_rests_on_stated(const SteqDiscovery *discovery, int first, int second) {
  return discovery->unstated && find_pair(discovery, &first, &second) &&
         run_verdict(main_run(discovery), first, second) == STEQ_VERDICT_SUPPORTED &&
         run_verdict(discovery->unstated, first, second) != STEQ_VERDICT_SUPPORTED;
}
