/* What one member gives, and whether all give the same. */
#include "effect/effect.h"
#include "order/precedence.h"

/* The two ends are summed apart, so rounding may cross them or part them. */
Interval interval_in(const Question *question, Contrast contrast, const double *known) {
  Interval interval;
  for (End end = LOW; end < ENDS; end++) {
    g_autoptr(GArray) addends = contrast_addends(question, contrast, end);
    interval.at[end] = contrast_end(contrast, end, addends_sum(addends, known));
  }

  if (interval.at[HIGH] < interval.at[LOW] + 1e-12) interval.at[HIGH] = interval.at[LOW];
  return interval;
}

static double least_probe(const Effect *effect, double sign, VariableSet before, VariableSet after,
                          const VariableSet *earlier) {
  g_autoptr(GArray) probe = probe_addends(&effect->question, sign);
  const Adjustment *adjustment = order_terms_least(&effect->orders, probe, before, after);
  double of_orders = adjustment ? addends_sum(probe, adjustment->known) : INFINITY;
  double of_class = effect->class ? class_terms_least(effect->class, probe, earlier) : INFINITY;
  return MIN(of_orders, of_class);
}

bool effect_members_agree(const Effect *effect, VariableSet before, VariableSet after) {
  int cause = effect->question.cause;
  int variables = effect->question.values->variables;
  VariableSet earlier[MAX_VARIABLES];
  COPY(earlier, effect->study->earlier, MAX_VARIABLES);
  FOR_VARIABLES(variable, before) precedence_add(earlier, variables, variable, cause);
  FOR_VARIABLES(variable, after) precedence_add(earlier, variables, cause, variable);

  double least = least_probe(effect, 1, before, after, earlier);
  double greatest = -least_probe(effect, -1, before, after, earlier);
  return greatest - least < EFFECT_ROUNDING;
}
