/* Effects and independences. */
#include "results.h"

/* ---- Effects ---- */

static bool configure(const Call *call, SteqEffectQuery *query, GError **error) {
  const char *const *before = arg_texts(call, "before");
  for (size_t i = 1; i < arg_length(call, "before"); i += 2)
    steq_effect_query_add_before(query, before[i - 1], before[i]);

  const char *const *given = arg_texts(call, "given");
  for (size_t i = 1; i < arg_length(call, "given"); i += 2)
    steq_effect_query_add_given(query, given[i - 1], given[i]);

  const char *const *focus = arg_texts(call, "focus");
  size_t values = arg_length(call, "focus");
  if (focus && values != 2 && values != 3)
    return FAIL(error, ARGUMENT,
                "'focus' must be one or two values of the cause, and one of the outcome");
  if (focus)
    steq_effect_query_set_focus(query, focus[0], values == 3 ? focus[1] : NULL, focus[values - 1]);

  return steq_effect_query_set_posterior(query, arg_number(call, "alpha", 0),
                                         (int)arg_number(call, "draws", 0),
                                         (guint32)arg_number(call, "seed", 0), error);
}

static GVariant *of_rows(const SteqEffect *effect) {
  Frame *frame =
      frame_new("set:s versus:s outcome:s drawn:d unknown:d low:d high:d order_low:d order_high:d "
                "posterior_low:d posterior_high:d sign:s");
  for (int row = 0; row < steq_effect_rows(effect); row++) {
    double low[STEQ_RANGE_POSTERIOR + 1], high[STEQ_RANGE_POSTERIOR + 1];
    for (SteqRange range = 0; range <= STEQ_RANGE_POSTERIOR; range++) {
      low[range] = steq_effect_value(effect, row, range, STEQ_END_LOW);
      high[range] = steq_effect_value(effect, row, range, STEQ_END_HIGH);
    }

    frame_add(frame, of_text(steq_effect_set(effect, row)),
              of_text(steq_effect_versus(effect, row)), of_text(steq_effect_outcome(effect, row)),
              of_number(low[STEQ_RANGE_DRAWN]),
              of_number(high[STEQ_RANGE_DRAWN] - low[STEQ_RANGE_DRAWN]),
              of_number(low[STEQ_RANGE_CLASS]), of_number(high[STEQ_RANGE_CLASS]),
              of_number(low[STEQ_RANGE_ORDERS]), of_number(high[STEQ_RANGE_ORDERS]),
              of_number(low[STEQ_RANGE_POSTERIOR]), of_number(high[STEQ_RANGE_POSTERIOR]),
              of_text(steq_sign_name(steq_effect_sign(effect, row))), NULL);
  }
  return of_frame(frame);
}

static char *summarise(const SteqEffect *effect) {
  g_autofree char *verdict = steq_effect_describe(effect);
  GString *out = g_string_new(verdict);
  for (SteqEnd end = STEQ_END_LOW; end <= STEQ_END_HIGH && !steq_effect_members_agree(effect);
       end++) {
    g_autofree char *member = steq_effect_describe_end(effect, end);
    if (member)
      g_string_append_printf(out, "\nThe %s end is %s.", end == STEQ_END_LOW ? "low" : "high",
                             member);
  }

  for (int i = 0; i < steq_effect_settlements(effect); i++) {
    g_autofree char *settlement = steq_effect_describe_settlement(effect, i);
    g_string_append_printf(out, "\n%s", settlement);
  }
  g_string_append(
      out,
      "\nThis assumes that the model is right, and that nothing unmeasured drives two variables.");
  return g_string_free(out, FALSE);
}

static GVariant *find_effect(Call *call, GError **error) {
  g_autoptr(SteqEffectQuery) query =
      steq_effect_query_new(arg_text(call, "cause"), arg_text(call, "outcome"));
  g_autoptr(SteqEffect) effect = configure(call, query, error)
                                     ? steq_effect_new(arg_tree(call), query, call->budget, error)
                                     : NULL;
  if (!effect) return NULL;

  SteqStop stop = steq_effect_stopped(effect);
  SteqStop orders_stop = steq_effect_orders_stopped(effect);
  if (stop || orders_stop)
    call_remark_that(call, REMARK_SHORTFALL,
                     "%s: the range over the %s is only an inner one, since %s",
                     steq_tree_name(arg_tree(call)), stop ? "class" : "orders",
                     stop_reason(stop ? stop : orders_stop));

  g_auto(GVariantBuilder) settlements = LIST_INIT;
  for (int i = 0; i < steq_effect_settlements(effect); i++)
    list_add(&settlements, of_own_texts(steq_effect_settlement(effect, i)));

  return of_record("summary", of_own_text(summarise(effect)), "settled",
                   of_text(steq_settled_name(steq_effect_settled(effect))), "rows", of_rows(effect),
                   "settled_by", g_variant_builder_end(&settlements), "low",
                   of_tree_or_nothing(call, steq_effect_member(effect, STEQ_END_LOW, NULL)), "high",
                   of_tree_or_nothing(call, steq_effect_member(effect, STEQ_END_HIGH, NULL)),
                   "exact", of_flag(!stop), "orders_exact", of_flag(!orders_stop),
                   "drawn_is_member", of_flag(steq_effect_allows_drawn(effect)), NULL);
}

/* ---- Independences ---- */

static char *describe_kinds(unsigned kinds) {
  GString *out = g_string_new(NULL);
  for (unsigned kind = 1; kind <= kinds; kind *= 2)
    if (kinds & kind)
      g_string_append_printf(out, "%s%s", out->len > 0 ? ", " : "",
                             steq_dependence_name((SteqDependence)kind));
  return g_string_free(out, FALSE);
}

static GVariant *find_independences(Call *call, GError **error) {
  const SteqTree *tree = arg_tree(call);
  if (!call_afford(call, tree, 2 * tree_text_bytes(tree), "the statements", error)) return NULL;
  g_autoptr(SteqIndependences) found = steq_independences_new(tree, call->budget, error);
  if (!found) return NULL;

  if (steq_independences_stopped(found))
    call_remark_that(call, REMARK_SHORTFALL,
                     "%s: statements may cover some of the equations, since %s",
                     steq_tree_name(tree), stop_reason(steq_independences_stopped(found)));
  if (steq_independences_are_redrawn(found))
    call_remark_that(call, REMARK_NOTE,
                     "%s: the tree has no one order, so this describes an equivalent tree that has",
                     steq_tree_name(tree));

  g_autofree char *caveat = steq_independences_caveat(found);
  if (caveat) call_remark_that(call, REMARK_NOTE, "%s: %s", steq_tree_name(tree), caveat);

  Frame *edges = frame_new("parent:s variable:s kinds:s");
  for (int variable = 0; variable < steq_tree_variables(tree); variable++) {
    for (int parent = 0; parent < steq_tree_variables(tree); parent++) {
      unsigned kinds = steq_independences_kinds(found, parent, variable);
      if (kinds)
        frame_add(edges, of_text(steq_tree_variable_name(tree, parent)),
                  of_text(steq_tree_variable_name(tree, variable)),
                  of_own_text(describe_kinds(kinds)), NULL);
    }
  }
  return of_record("statements", of_texts(steq_independences_statements(found)), "equations",
                   of_texts(steq_independences_equations(found)), "edges", of_frame(edges), "order",
                   of_texts(steq_independences_order(found)), NULL);
}

const Operation meaning_operations[] = {
    {"effect",
     "tree:tree cause:text outcome:text before:texts? given:texts? focus:texts? alpha:positive "
     "draws:int seed:seed",
     find_effect},
    {"independences", "tree:tree", find_independences},
    {0}};
