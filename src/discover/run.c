#include "discover/run.h"

#include "discover/best_model.h"
#include "discover/search.h"
#include "order/precedence.h"

/* Evidence below this is no more than the error of the sums. */
#define TIED_EVIDENCE 1e-3

/* The best model keeps every link that is at least this probable. */
#define SURE_LINK 0.99

/* What the saved model may lose in log score, for each observation, by keeping near the columns. */
#define COST_OF_COLUMN_ORDER 0.002

/* ---- Verdicts ---- */

static bool are_apart(const Run *run, int a, int b) {
  return run->orders->apart[a] & variable_bit(b);
}

static bool is_factor(const Run *run, int variable) {
  return run->factors & variable_bit(variable);
}

/* The rivals are not score-equivalent, so they can favour one of two orders that draw the same
 * model. A claim therefore needs the best model to fix the pair too. */
SteqVerdict run_verdict(const Run *run, int first, int second) {
  if (are_apart(run, first, second) || orders_either_first(run->orders, first, second))
    return STEQ_VERDICT_SAME_MODEL;
  if (!orders_always_before(run->orders, first, second)) return STEQ_VERDICT_NONE;

  double evidence = run->posterior.evidence[first][second];
  if (isinf(evidence)) return STEQ_VERDICT_STRUCTURAL;
  if (fabs(evidence) < TIED_EVIDENCE) return STEQ_VERDICT_TIED;

  bool is_claim = evidence > CLAIM_THRESHOLD && run->stages_fit > 0 && !is_factor(run, second);
  return is_claim ? STEQ_VERDICT_SUPPORTED : STEQ_VERDICT_WEAK;
}

bool run_leans(const Run *run, int first, int second) {
  double evidence = run->posterior.evidence[first][second];
  return isfinite(evidence) && evidence > STEQ_LEANING_THRESHOLD &&
         !are_apart(run, first, second) && !is_factor(run, second) &&
         !run_claims(run, first, second);
}

/* ---- The best model ---- */

typedef bool (*PairTest)(const Run *run, int first, int second);

/* The knowledge, with the sure links and the pairs that pass the test. It steers the best model,
 * whose score is not the posterior's, so that the two never say opposite things. */
static Knowledge with_findings(const Run *run, Search search, PairTest is_ordered) {
  Knowledge guide = *search.knowledge;
  int variables = search.sets->sample->variables;
  for (int a = 0; a < variables; a++) {
    for (int b = 0; b < variables; b++) {
      if (a != b && is_ordered(run, a, b)) precedence_add(guide.earlier, variables, a, b);
      if (posterior_link(&run->posterior, a, b) >= SURE_LINK) guide.required[b] |= variable_bit(a);
    }
  }
  return guide;
}

static bool has_evidence(const Run *run, int first, int second) {
  return run->posterior.evidence[first][second] > CLAIM_THRESHOLD;
}

static bool is_claim_or_leaning(const Run *run, int first, int second) {
  return run_claims(run, first, second) || run_leans(run, first, second);
}

/* Takes over the model, unless that is NULL. */
static bool set_model(Run *run, Model *model, Search search, GError **error) {
  run->model = model;
  if (!model) return false;

  run->orders =
      model_orders(model, search.knowledge->earlier, search.sets->budget, &run->is_counted, error);
  return run->orders != NULL;
}

Run *run_new(Search search, GError **error) {
  g_autoptr(Run) run = g_new0(Run, 1);
  run->alpha = search.sets->alpha;
  run->factors = search.sets->associations->factors;
  if (!posterior_find(search, &run->posterior)) {
    search_fail_stopped(search, error);
    return NULL;
  }

  /* Findings that are each nearly sure might just fail to hold all together. */
  Knowledge guide = with_findings(run, search, has_evidence);
  Model *model = best_model((Search){search.sets, search.ties, &guide}, NULL);
  if (!model) model = best_model(search, error);

  return set_model(run, model, search, error) ? g_steal_pointer(&run) : NULL;
}

void run_free(Run *run) {
  g_clear_pointer(&run->model, model_free);
  g_clear_pointer(&run->orders, orders_free);
  g_free(run);
}

/* ---- Near the columns ---- */

static bool have_same_claims(const Run *run, const Run *other) {
  int variables = run->model->sample->variables;
  for (int a = 0; a < variables; a++)
    for (int b = 0; b < variables; b++)
      if (a != b && run_claims(run, a, b) != run_claims(other, a, b)) return false;
  return true;
}

bool run_prefer_columns(Run *run, Search search, GError **error) {
  double observations = (double)sample_observations(search.sets->sample);
  double tolerance = MAX(CLAIM_THRESHOLD, COST_OF_COLUMN_ORDER * observations);
  Knowledge guide = with_findings(run, search, is_claim_or_leaning);
  Model *model = best_model_near_columns((Search){search.sets, search.ties, &guide},
                                         run->model->family, tolerance, NULL);

  g_autoptr(Run) nearer = g_new0(Run, 1);
  *nearer = *run;
  nearer->orders = NULL;
  if (set_model(nearer, model, search, NULL) && have_same_claims(run, nearer)) {
    Run former = *run;
    *run = *nearer;
    *nearer = former;
  }
  return budget_check(search.sets->budget) || search_fail_stopped(search, error);
}
