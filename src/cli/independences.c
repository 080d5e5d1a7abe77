#include "cli.h"

static const Flag options[] = {
    {"time-limit", "SECONDS", "time allowed for finding statements (default 10)", 0},
    DATA_OPTIONS,
    JSON_OPTION,
    {0}};

typedef struct {
  const SteqTree *tree;
  const SteqIndependences *found;
  int *order; /* by place: a variable */
  int variables;
} Result;

static int *number_order(const SteqTree *tree, const char *const *names) {
  int *order = g_new0(int, steq_tree_variables(tree));
  for (int place = 0; names[place]; place++)
    while (strcmp(steq_tree_variable_name(tree, order[place]), names[place]) != 0) order[place]++;
  return order;
}

/* The names of the kinds, for the variables at two places; none if it is no parent. */
static GPtrArray *kinds_between(const Result *result, int from, int to) {
  unsigned kinds = steq_independences_kinds(result->found, result->order[from], result->order[to]);
  GPtrArray *names = g_ptr_array_new_null_terminated(2, NULL, TRUE);
  for (unsigned kind = 1; kind <= kinds; kind *= 2)
    if (kinds & kind) g_ptr_array_add(names, (gpointer)steq_dependence_name((SteqDependence)kind));
  return names;
}

static json_t *as_json(const Result *result) {
  const SteqIndependences *found = result->found;
  const char *const *names = steq_independences_order(found);
  json_t *edges = json_array();
  for (int to = 0; to < result->variables; to++) {
    for (int from = 0; from < to; from++) {
      g_autoptr(GPtrArray) kinds = kinds_between(result, from, to);
      if (kinds->len == 0) continue;
      json_array_append_new(edges,
                            json_pack("{ss ss so}", "from", names[from], "to", names[to], "kinds",
                                      cli_json_texts((const char *const *)kinds->pdata)));
    }
  }

  g_autofree char *caveat = steq_independences_caveat(found);
  return json_pack("{ss? so so so so sb ss?}", "caveat", caveat, "edges", edges, "statements",
                   cli_json_texts(steq_independences_statements(found)), "equations",
                   cli_json_texts(steq_independences_equations(found)), "order",
                   cli_json_texts(names), "redrawn", steq_independences_are_redrawn(found),
                   "stopped", cli_stop_name(steq_independences_stopped(found)));
}

static void print_parents(const Result *result) {
  const char *const *names = steq_independences_order(result->found);
  cli_print_bold(stdout, "Parents");
  printf(", in the order %s:\n",
         steq_independences_are_redrawn(result->found) ? "that it was redrawn in" : "of the tree");

  for (int to = 0; to < result->variables; to++) {
    const char *opening = " given ";
    printf("  %s", names[to]);
    for (int from = 0; from < to; from++) {
      g_autoptr(GPtrArray) kinds = kinds_between(result, from, to);
      if (kinds->len == 0) continue;

      g_autofree char *words = g_strjoinv(", ", (char **)kinds->pdata);
      printf("%s%s (%s)", opening, names[from], words);
      opening = ", ";
    }
    printf("\n");
  }
}

static void print_list(const char *title, const char *const *texts) {
  printf("\n");
  cli_print_bold(stdout, title);
  printf("%s\n", *texts ? "" : " none");
  for (; *texts; texts++) printf("  %s\n", *texts);
}

static void print_way_back(const Result *result) {
  SteqZeros zeros = STEQ_ZEROS_DEFAULT;
  printf("These say all that the stages do");
  if (steq_independences_give_model_back(result->found, &zeros))
    printf(": 'steq learn' in this order, with %san --assume for each, gives the model back.\n",
           zeros == STEQ_ZEROS_SAMPLING ? "--zeros sampling and " : "");
  else if (steq_tree_observations(result->tree) > 0)
    printf(". They do not say which unseen outcomes are possible, and 'steq learn' cannot tell "
           "that from the model's counts.\n");
  else printf(".\n");
}

static void print_text(const Result *result) {
  const char *const *statements = steq_independences_statements(result->found);
  const char *const *equations = steq_independences_equations(result->found);
  print_parents(result);
  print_list("Independences:", statements);
  if (*equations) print_list("Other equalities:", equations);

  printf("\n");
  g_autofree char *caveat = steq_independences_caveat(result->found);
  if (caveat) printf("%s\n", caveat);
  if (*statements && !*equations) print_way_back(result);
  printf("This is what the model asserts, and not a test against the data. Another member of its "
         "class may have other parents.\n");
}

static Status run(const Args *args, GError **error) {
  g_autoptr(SteqTree) tree = cli_load(args, 0, error);
  if (!tree) return STATUS_BAD_INPUT;

  g_autoptr(SteqBudget) budget = steq_budget_new();
  steq_budget_set_seconds(budget, cli_seconds(args));
  g_autoptr(SteqIndependences) found = steq_independences_new(tree, budget, error);
  if (!found) return cli_status_of(args, *error);

  g_autofree int *order = number_order(tree, steq_independences_order(found));
  Result result = {tree, found, order, steq_tree_variables(tree)};
  if (args_has(args, "json")) cli_print_json(as_json(&result));
  else print_text(&result);

  if (!steq_independences_stopped(found)) return STATUS_DONE;
  cli_note(
      "%s: time ran out, so statements may cover some of the equations; --time-limit allows more",
      steq_tree_name(tree));
  return STATUS_STOPPED;
}

const Command independences_command = {
    .name = "independences",
    .operands = "MODEL",
    .summary = "Say what the stages assert, as statements of independence",
    .example = "steq independences examples/titanic-s1.json",
    .fewest_operands = 1,
    .most_operands = 1,
    .options = options,
    .run = run,
};
