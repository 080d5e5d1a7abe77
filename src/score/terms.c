/* A built-in score, stage by stage. */
#include "score/score.h"

struct SteqTerms {
  SteqTree *tree;
  double *of_stage;
  double *prior; /* by label */
};

SteqTerms *steq_score_terms(const SteqScore *score, const SteqTree *tree, GError **error) {
  if (score->kind == SCORE_CUSTOM)
    return FAIL_NULL(error, ARGUMENT, "the score %s is not known to have terms", score->name);
  g_autoptr(Scorer) scorer = scorer_new(score, tree, error);
  if (!scorer) return NULL;

  SteqTerms *terms = g_new0(SteqTerms, 1);
  *terms = (SteqTerms){steq_tree_ref(tree), g_new0(double, tree->shape.stages),
                       g_new0(double, tree->index.labels)};
  g_auto(Totals) totals = scorer_totals(scorer, &tree->index);
  for (int stage = 0; stage < tree->shape.stages; stage++) {
    Sum sum = {0};
    scorer_add_stage(scorer, &tree->index, &totals, stage, &sum);
    terms->of_stage[stage] = sum_total(sum).value;
  }

  for (int label = 0; steq_score_has_priors(score) && label < tree->index.labels; label++)
    terms->prior[label] = (double)totals.prior[label];
  return terms;
}

void steq_terms_free(SteqTerms *terms) {
  if (!terms) return;
  steq_tree_free(terms->tree);
  g_free(terms->of_stage);
  g_free(terms->prior);
  g_free(terms);
}

double steq_terms_of_stage(const SteqTerms *terms, int stage) {
  return IS_BELOW(stage, terms->tree->shape.stages) ? terms->of_stage[stage] : 0;
}

double steq_terms_prior(const SteqTerms *terms, int stage, int label) {
  if (!IS_BELOW(label, steq_tree_stage_labels(terms->tree, stage))) return 0;
  return terms->prior[terms->tree->index.base[stage] + label];
}
