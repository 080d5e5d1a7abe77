/* The members at the two ends of an effect, and the knowledge that would decide between them. */
#include "effect/effect.h"
#include "order/precedence.h"

static void take_order(const Effect *effect, const Adjustment *adjustment, Extreme *extreme) {
  const Study *study = effect->study;
  extreme->order = g_memdup2(study->order, sizeof study->order);
  if (!adjustment->is_drawn)
    orders_find_placing(study->orders, effect->question.cause, adjustment->before, extreme->order);

  extreme->always_before = adjustment->before;
  extreme->ever_before = adjustment->before;
  extreme->cut = cut_after(study->values, adjustment->before);
}

static void take_member(const Effect *effect, SteqTree *member, Extreme *extreme) {
  g_autofree int *asked = tree_asked_variables(member);
  extreme->member = member;
  extreme->cut = cut_of_tree(&effect->question, member, asked);

  VariableSet earlier[MAX_VARIABLES] = {0};
  tree_precedence(member, asked, earlier);
  int cause = effect->question.cause;
  extreme->ever_before = earlier[cause];
  FOR_VARIABLES(variable, earlier[cause])
    if (!(earlier[variable] & variable_bit(cause)))
      extreme->always_before |= variable_bit(variable);
}

/* An order is the easiest to name, and the tree as drawn the next. */
void effect_find_extremes(Effect *effect) {
  const Row *row = effect_row(effect, effect->focus);
  for (End end = LOW; end < ENDS; end++) {
    Extreme *extreme = &effect->extremes[end];
    g_autoptr(GArray) addends = contrast_addends(&effect->question, row->contrast, end);
    double wanted = row->class.at[end];

    if (fabs(row->orders.at[end] - wanted) < EFFECT_ROUNDING) {
      take_order(effect, order_terms_least(&effect->orders, addends, 0, 0), extreme);
    } else if (effect->study->is_allowed && fabs(row->drawn.at[end] - wanted) < EFFECT_ROUNDING) {
      take_member(effect, steq_tree_ref(effect->study->tree), extreme);
    } else if (effect->class && !isnan(wanted)) {
      class_terms_least(effect->class, addends, effect->study->earlier);
      take_member(effect, class_terms_member(effect->class), extreme);
    }
  }
}

/* ---- Knowledge ---- */

/* To know of every variable whether it precedes the cause is to know the cause's contexts. Each
 * piece of that is then dropped if the members agree without it. */
static Settlement settle_at(const Effect *effect, const Adjustment *adjustment, Budget *budget) {
  int cause = effect->question.cause;
  VariableSet others = variables_below(effect->study->values->variables) & ~variable_bit(cause);
  Contrast focus = effect_row(effect, effect->focus)->contrast;
  Settlement settlement = {adjustment->before, others & ~adjustment->before,
                           interval_in(&effect->question, focus, adjustment->known)};

  FOR_VARIABLES(variable, others) {
    VariableSet kept = ~variable_bit(variable);
    if (!budget_check(budget)) break;
    if (!effect_members_agree(effect, settlement.before & kept, settlement.after & kept)) continue;

    settlement.before &= kept;
    settlement.after &= kept;
  }
  return settlement;
}

static bool is_covered(const GArray *settlements, const Adjustment *adjustment) {
  for (int i = 0; i < LENGTH(settlements); i++) {
    const Settlement *known = &AT(settlements, Settlement, i);
    if (!(known->before & ~adjustment->before) && !(known->after & adjustment->before)) return true;
  }
  return false;
}

static void add_settlement(Effect *effect, const Adjustment *adjustment, Budget *budget) {
  if (!adjustment || is_covered(effect->settlements, adjustment)) return;

  Settlement settlement = settle_at(effect, adjustment, budget);
  g_array_append_val(effect->settlements, settlement);
}

/* From the orders at both ends, and from the tree's own. */
void effect_find_settlements(Effect *effect, Budget *budget) {
  Contrast focus = effect_row(effect, effect->focus)->contrast;
  for (End end = LOW; end < ENDS; end++) {
    g_autoptr(GArray) addends = contrast_addends(&effect->question, focus, end);
    add_settlement(effect, order_terms_least(&effect->orders, addends, 0, 0), budget);
  }

  const GArray *adjustments = effect->orders.adjustments;
  if (adjustments->len > 0) add_settlement(effect, &AT(adjustments, Adjustment, 0), budget);
}
