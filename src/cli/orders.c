#include "cli.h"

enum { DEFAULT_LIMIT = 100000, LARGEST_LIMIT = 10000000 };

static const Flag options[] = {
    {"limit", "N", "list at most N orders (default 100,000); the count and the pairs cover all", 0},
    BEFORE_OPTION,
    AS_GIVEN_OPTION,
    {"draw", "FILE", "draw which variable comes before which: .svg, .png, .pdf or .dot", 0},
    DATA_OPTIONS,
    JSON_OPTION,
    {0}};

typedef struct {
  const SteqTree *tree;
  const SteqOrders *orders;
  int variables;
  const int *list; /* one order after another */
  int listed;
  bool has_before;
} Result;

typedef enum { ALWAYS, EITHER, APART } Relation;

typedef struct {
  const char *first, *second;
  Relation relation;
  SteqGround ground;
} Pair;

/* A fixed pair stands in its order, and a free one in that of the tree. */
static GArray *list_pairs(const Result *result) {
  GArray *pairs = g_array_new(FALSE, FALSE, sizeof(Pair));
  for (int a = 0; a < result->variables; a++) {
    for (int b = 0; b < result->variables; b++) {
      if (!steq_orders_can_precede(result->orders, a, b)) continue;

      bool can_follow = steq_orders_can_precede(result->orders, b, a);
      Relation relation = !steq_orders_share_a_path(result->orders, a, b) ? APART
                          : can_follow                                    ? EITHER
                                                                          : ALWAYS;
      Pair pair = {steq_tree_variable_name(result->tree, a),
                   steq_tree_variable_name(result->tree, b), relation,
                   steq_orders_ground(result->orders, a, b)};
      if (!can_follow || a < b) g_array_append_val(pairs, pair);
    }
  }
  return pairs;
}

static int variable_at(const Result *result, int order, int place) {
  return result->list[(size_t)order * (size_t)result->variables + (size_t)place];
}

static json_t *orders_as_json(const Result *result) {
  g_autoptr(json_t) names = json_array(); /* shared by millions of entries */
  for (int variable = 0; variable < result->variables; variable++)
    json_array_append_new(names, json_string(steq_tree_variable_name(result->tree, variable)));

  json_t *list = json_array();
  for (int order = 0; order < result->listed; order++) {
    json_t *entry = json_array();
    for (int place = 0; place < result->variables; place++)
      json_array_append(entry, json_array_get(names, (size_t)variable_at(result, order, place)));
    json_array_append_new(list, entry);
  }
  return list;
}

static json_t *pairs_as_json(const GArray *pairs) {
  static const char *const relations[] = {
      [ALWAYS] = "always", [EITHER] = "either", [APART] = "apart"};
  json_t *list = json_array();
  for (guint i = 0; i < pairs->len; i++) {
    const Pair *pair = &g_array_index(pairs, Pair, i);
    const char *ground = pair->relation == ALWAYS ? steq_ground_name(pair->ground) : NULL;
    json_array_append_new(list,
                          json_pack("{ss ss ss ss*}", "first", pair->first, "second", pair->second,
                                    "relation", relations[pair->relation], "ground", ground));
  }
  return list;
}

static bool has_ground(const GArray *pairs, SteqGround ground) {
  for (guint i = 0; i < pairs->len; i++)
    if (g_array_index(pairs, Pair, i).ground == ground) return true;
  return false;
}

static void print_pairs(const Result *result, const GArray *pairs) {
  static const char *const grounds[] = {[STEQ_GROUND_MODEL] = "",
                                        [STEQ_GROUND_STATED] = " (stated)",
                                        [STEQ_GROUND_STRUCTURAL] = " (by where they apply)",
                                        [STEQ_GROUND_SUPPORTED] = " (supported by the data)",
                                        [STEQ_GROUND_OPEN] = " (open)"};
  bool is_learned = steq_tree_is_learned(result->tree);
  for (guint i = 0; i < pairs->len; i++) {
    const Pair *pair = &g_array_index(pairs, Pair, i);
    if (pair->relation == ALWAYS)
      printf("  %s comes before %s in every order%s\n", pair->first, pair->second,
             is_learned ? grounds[pair->ground] : "");
    else
      printf("  %s and %s: %s\n", pair->first, pair->second,
             pair->relation == EITHER ? "either can come first" : "they never share a path");
  }
}

static void print_caveat(const Result *result, const GArray *pairs) {
  if (!steq_tree_is_learned(result->tree)) {
    printf("\n" MODEL_AS_GIVEN "\n");
    return;
  }

  printf("\nThis model was learned from a table, and its orders do not prove causation. ");
  if (has_ground(pairs, STEQ_GROUND_OPEN))
    printf(
        "An open pair is fixed by the model alone: it was neither stated nor shown by the data. ");
  printf("'steq discover' tests orders, and 'steq estimate' gives an effect that allows for "
         "others.\n");
}

static void print_text(const Result *result, const GArray *pairs) {
  const char *count = steq_orders_count(result->orders);
  if (strcmp(count, "0") == 0 && result->has_before) {
    printf("No order that agrees with --before draws this model.\n");
    return;
  }
  if (strcmp(count, "0") == 0 && steq_tree_is_learned(result->tree)) {
    printf("No order that agrees with its record draws this learned model; try --as-given.\n");
    return;
  }
  if (strcmp(count, "0") == 0) {
    printf(
        "No single order of the variables draws this model; try 'steq count --moves variables'.\n");
    return;
  }

  printf("The same model can be drawn in %s order%s of its variables%s:\n",
         size_figure(count, TRUE).text, plural_of_digits(count),
         result->has_before || has_ground(pairs, STEQ_GROUND_STATED) ? ", within what you stated"
                                                                     : "");
  for (int order = 0; order < result->listed; order++) {
    for (int place = 0; place < result->variables; place++)
      printf("%s%s", place == 0 ? "  " : ", ",
             steq_tree_variable_name(result->tree, variable_at(result, order, place)));
    printf("\n");
  }

  printf("\n");
  print_pairs(result, pairs);
  print_caveat(result, pairs);
}

static Status run(const Args *args, GError **error) {
  int limit = (int)args_integer(args, "limit", 0, LARGEST_LIMIT, DEFAULT_LIMIT);
  g_autoptr(SteqTree) tree = cli_load_for_meaning(args, error);
  if (!tree) return STATUS_BAD_INPUT;

  g_auto(GStrv) before = cli_before_in(args, tree);
  g_autoptr(SteqOrders) orders =
      steq_orders_new_before(tree, (const char *const *)before, NULL, error);
  if (!orders) return STATUS_BAD_INPUT;

  if (args_has(args, "draw")) {
    g_autoptr(SteqPicture) picture = steq_picture_of_orders(orders);
    if (!steq_picture_save(picture, args_text(args, "draw", NULL), error)) return STATUS_BAD_INPUT;
  }

  int listed = 0;
  g_autofree int *list = steq_orders_list(orders, limit, &listed);
  Result result = {tree, orders, steq_tree_variables(tree), list, listed, before[0] != NULL};
  g_autoptr(GArray) pairs = list_pairs(&result);
  const char *count = steq_orders_count(orders);
  bool complete = g_ascii_strtod(count, NULL) <= limit;

  if (args_has(args, "json"))
    cli_print_json(json_pack("{so ss sb so}", "orders", orders_as_json(&result), "count", count,
                             "complete", complete, "pairs", pairs_as_json(pairs)));
  else print_text(&result, pairs);

  if (!complete)
    cli_note("only the first %s orders are listed; --limit asks for more",
             grouped((guint64)limit).text);
  if (before[0] && strcmp(count, "0") == 0) return STATUS_NO;
  return complete || args_has(args, "limit") ? STATUS_DONE : STATUS_STOPPED;
}

const Command orders_command = {
    .name = "orders",
    .operands = "MODEL",
    .summary = "List the orders of the variables that draw the same model",
    .example = "steq orders examples/titanic-s1.json --draw orders.svg",
    .fewest_operands = 1,
    .most_operands = 1,
    .options = options,
    .run = run,
};
