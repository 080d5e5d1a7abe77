#include "effect_summary.h"

#include "knowledge.h"
#include "words.h"

#include <math.h>

static SteqRange posterior_at(SteqEnd end) {
  return end == STEQ_END_LOW ? STEQ_RANGE_POSTERIOR_AT_LOW : STEQ_RANGE_POSTERIOR_AT_HIGH;
}

/* ---- JSON ---- */

static void set_range(json_t *object, const char *prefix, const SteqEffect *effect, int row,
                      SteqRange range) {
  for (SteqEnd end = STEQ_END_LOW; end <= STEQ_END_HIGH; end++) {
    g_autofree char *key = g_strconcat(prefix, end == STEQ_END_LOW ? "low" : "high", NULL);
    json_object_set_new(object, key, cli_json_real(steq_effect_value(effect, row, range, end)));
  }
}

static json_t *contrast_as_json(const SteqEffect *effect, int row) {
  return json_pack("{ss ss* ss}", "set", steq_effect_set(effect, row), "versus",
                   steq_effect_versus(effect, row), "outcome", steq_effect_outcome(effect, row));
}

static json_t *rows_as_json(const SteqEffect *effect, bool differences) {
  json_t *list = json_array();
  for (int row = 0; row < steq_effect_rows(effect); row++) {
    if ((steq_effect_versus(effect, row) != NULL) != differences) continue;

    json_t *entry = contrast_as_json(effect, row);
    double drawn = steq_effect_value(effect, row, STEQ_RANGE_DRAWN, STEQ_END_LOW);
    double drawn_high = steq_effect_value(effect, row, STEQ_RANGE_DRAWN, STEQ_END_HIGH);
    json_object_set_new(entry, "drawn", cli_json_real(drawn));
    json_object_set_new(entry, "unknown", cli_json_real(drawn_high - drawn));
    set_range(entry, "", effect, row, STEQ_RANGE_CLASS);
    set_range(entry, "order_", effect, row, STEQ_RANGE_ORDERS);
    set_range(entry, "posterior_", effect, row, STEQ_RANGE_POSTERIOR);
    if (differences)
      json_object_set_new(entry, "sign",
                          json_string(steq_sign_name(steq_effect_sign(effect, row))));
    json_array_append_new(list, entry);
  }
  return list;
}

static json_t *end_as_json(const SteqEffect *effect, SteqEnd end) {
  g_autofree char *description = steq_effect_describe_end(effect, end);
  if (!description) return json_null();

  int focus = steq_effect_focus(effect);
  g_auto(GStrv) order = steq_effect_order(effect, end);
  json_t *entry = json_pack(
      "{sf ss so}", "value", steq_effect_value(effect, focus, STEQ_RANGE_CLASS, end), "description",
      description, "order", order ? cli_json_texts((const char *const *)order) : json_null());
  set_range(entry, "posterior_", effect, focus, posterior_at(end));
  return entry;
}

static json_t *pairs_as_json(char *const *names) {
  json_t *pairs = json_array();
  for (; *names; names += 2) json_array_append_new(pairs, json_pack("[ss]", names[0], names[1]));
  return pairs;
}

static json_t *settlements_as_json(const SteqEffect *effect) {
  json_t *list = json_array();
  for (int i = 0; i < steq_effect_settlements(effect); i++) {
    g_auto(GStrv) names = steq_effect_settlement(effect, i);
    g_autofree char *description = steq_effect_describe_settlement(effect, i);
    json_array_append_new(
        list, json_pack("{so ss}", "before", pairs_as_json(names), "description", description));
  }
  return list;
}

static json_t *doubts_as_json(const SteqEffect *effect) {
  g_auto(GStrv) names = steq_effect_open_orders(effect);
  return json_pack("{so sb}", "open_orders", pairs_as_json(names), "assumed_zero",
                   steq_effect_assumes_a_zero(effect));
}

json_t *effect_as_json(const Args *args, const SteqTree *tree, const SteqEffect *effect,
                       Posterior posterior) {
  json_t *focus = contrast_as_json(effect, steq_effect_focus(effect));
  json_object_set_new(focus, "low", end_as_json(effect, STEQ_END_LOW));
  json_object_set_new(focus, "high", end_as_json(effect, STEQ_END_HIGH));
  g_autofree char *summary = steq_effect_describe(effect);

  return json_pack(
      "{ss ss so so ss ss so so sb sb sb ss? sb s{sf si sI} so}", "cause",
      args_text(args, "cause", NULL), "outcome", args_text(args, "outcome", NULL), "effects",
      rows_as_json(effect, false), "differences", rows_as_json(effect, true), "settled",
      steq_settled_name(steq_effect_settled(effect)), "summary", summary, "focus", focus,
      "settled_by", settlements_as_json(effect), "exact", !steq_effect_stopped(effect),
      "orders_exact", !steq_effect_orders_stopped(effect), "sharp", steq_effect_is_sharp(effect),
      "stopped", cli_stop_name(steq_effect_stopped(effect)), "drawn_is_member",
      steq_effect_allows_drawn(effect), "posterior", "alpha", posterior.alpha, "draws",
      posterior.draws, "seed", (json_int_t)posterior.seed, "learned",
      steq_tree_is_learned(tree) ? doubts_as_json(effect) : json_null());
}

/* ---- Text ---- */

static Figure range_figure(const SteqEffect *effect, int row, SteqRange range) {
  double low = steq_effect_value(effect, row, range, STEQ_END_LOW);
  double high = steq_effect_value(effect, row, range, STEQ_END_HIGH);
  bool is_signed = steq_effect_versus(effect, row) != NULL;

  Figure figure = {"-"};
  if (high - low >= 1e-9)
    g_snprintf(figure.text, sizeof figure.text, is_signed ? "%+.3f to %+.3f" : "%.3f to %.3f", low,
               high);
  else if (!isnan(low))
    g_snprintf(figure.text, sizeof figure.text, is_signed && low != 0 ? "%+.3f" : "%.3f", low);
  return figure;
}

static void print_rows(const Args *args, const SteqEffect *effect, bool differences) {
  printf("\n  %-17s %-17s %-17s | %-17s ", "as drawn",
         steq_effect_orders_stopped(effect) ? "orders (inner)" : "over the orders",
         steq_effect_stopped(effect) ? "class (inner)" : "over the class", "95% posterior");
  g_autofree char *title = differences
                               ? g_strdup("differences")
                               : g_strdup_printf("P(%s | do(%s))", args_text(args, "outcome", NULL),
                                                 args_text(args, "cause", NULL));
  cli_print_bold(stdout, title);
  printf("\n");

  for (int row = 0; row < steq_effect_rows(effect); row++) {
    const char *versus = steq_effect_versus(effect, row);
    if ((versus != NULL) != differences) continue;

    printf("  %-17s %-17s %-17s | %-17s %s | %s%s%s\n",
           range_figure(effect, row, STEQ_RANGE_DRAWN).text,
           range_figure(effect, row, STEQ_RANGE_ORDERS).text,
           range_figure(effect, row, STEQ_RANGE_CLASS).text,
           range_figure(effect, row, STEQ_RANGE_POSTERIOR).text, steq_effect_outcome(effect, row),
           steq_effect_set(effect, row), versus ? " rather than " : "", versus ? versus : "");
  }
}

static void print_ends(const SteqEffect *effect) {
  int focus = steq_effect_focus(effect);
  for (SteqEnd end = STEQ_END_LOW; end <= STEQ_END_HIGH; end++) {
    g_autofree char *description = steq_effect_describe_end(effect, end);
    if (!description) continue;

    printf("  %s end: %s", end == STEQ_END_LOW ? "The low" : "The high", description);
    if (!isnan(steq_effect_value(effect, focus, posterior_at(end), STEQ_END_LOW)))
      printf(" (95%% posterior %s)", range_figure(effect, focus, posterior_at(end)).text);
    printf("\n");
  }
  printf("  --low FILE and --high FILE save them, and --draw FILE draws them.\n");
}

static void print_settlements(const SteqEffect *effect) {
  printf(steq_effect_settlements(effect) > 0
             ? "Knowledge of order would settle it:\n"
             : "No knowledge of order was found that would settle it.\n");

  for (int i = 0; i < steq_effect_settlements(effect); i++) {
    g_autofree char *description = steq_effect_describe_settlement(effect, i);
    g_auto(GStrv) names = steq_effect_settlement(effect, i);
    g_autoptr(GString) flags = g_string_new(NULL);
    cli_append_before(flags, (const char *const *)names);
    printf("  %s\n     %s\n", description, flags->str);
  }
}

static void print_scope(const Args *args, const SteqEffect *effect) {
  for (const char *const *given = args_list(args, "given"); *given; given++)
    printf("This is for the units with %s, in the members that know that before %s.\n", *given,
           args_text(args, "cause", NULL));
  if (args_has(args, "before"))
    printf("The ranges are over the members that agree with --before.\n");

  if (isnan(steq_effect_value(effect, 0, STEQ_RANGE_DRAWN, STEQ_END_LOW)))
    printf("The tree as drawn gives no answer: it does not ask %s on its own%s.\n",
           args_text(args, "cause", NULL), args_has(args, "given") ? ", after that context" : "");
  else if (!steq_effect_allows_drawn(effect))
    printf("The tree as drawn is not one of the members that the ranges are over.\n");
}

void effect_print(const Args *args, const SteqEffect *effect, Posterior posterior) {
  g_autofree char *summary = steq_effect_describe(effect);
  printf("%s\n", summary);
  if (!steq_effect_members_agree(effect)) {
    print_ends(effect);
    print_settlements(effect);
  }

  print_rows(args, effect, false);
  print_rows(args, effect, true);
  printf("\n");
  print_scope(args, effect);
  if (posterior.draws > 0)
    printf(
        "The ranges are at the fitted probabilities. The posterior is the sampling uncertainty of "
        "%s (alpha %g, %s draws, seed %u).\n",
        steq_effect_allows_drawn(effect) ? "the tree as drawn" : "a member at the low end",
        posterior.alpha, grouped((guint64)posterior.draws).text, posterior.seed);
  printf("All of it assumes that the model is right, and that nothing unmeasured drives two "
         "variables.\n");
}
