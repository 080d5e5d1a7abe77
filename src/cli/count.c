#include "cli/explore.h"

static const Flag options[] = {MOVES_OPTION, TIME_OPTION, DATA_OPTIONS, JSON_OPTION, {0}};

json_t *reversals_find(const Ranking *ranking) {
  g_autoptr(Orders) orders =
      ranking->variables && ranking->exact ? orders_new(ranking->variables->splits, NULL) : NULL;
  if (!orders) return NULL;
  g_autoptr(GArray) reversals = variable_class_reversals(ranking->variables, orders);
  json_t *list = json_array();
  for (int i = 0; i < LENGTH(reversals); i++) {
    const Reversal *reversal = &AT(reversals, Reversal, i);
    const Atoms *atoms = ranking->start->atoms;
    json_array_append_new(
        list, json_pack("{ss ss ss}", "first", atoms_variable(atoms, reversal->first), "second",
                        atoms_variable(atoms, reversal->second), "context", reversal->context));
  }
  return list;
}

void reversals_print(FILE *out, const json_t *reversals) {
  if (json_array_size(reversals) == 0)
    fprintf(out, "No pair of variables can be reversed in some contexts only.\n");
  const char *last_first = NULL, *last_second = NULL;
  for (size_t i = 0; i < json_array_size(reversals); i++) {
    const char *first, *second, *context;
    json_unpack(json_array_get(reversals, i), "{ss ss ss}", "first", &first, "second", &second,
                "context", &context);
    if (g_strcmp0(first, last_first) != 0 || g_strcmp0(second, last_second) != 0)
      fprintf(out, "%s comes before %s in every order, but they can be reversed\n", first, second);
    fprintf(out, "  %s%s\n", *context ? "where " : "at the root", context);
    last_first = first;
    last_second = second;
  }
}

static Status run(const Args *args, GError **error) {
  g_autoptr(SteqTree) tree = cli_load(args, 0, error);
  g_autoptr(Ranking) ranking =
      tree ? ranking_new(tree, cli_class(args), cli_seconds(args), error) : NULL;
  if (!ranking) return STATUS_BAD_INPUT;
  g_autofree char *size = digits_of(ranking->size);
  g_autoptr(json_t) reversals = reversals_find(ranking);
  if (args_has(args, "json")) {
    cli_print_json(json_pack("{ss sb ss sO*}", "members", size, "exact", ranking->exact, "moves",
                             class_name(cli_class(args)), "reversals", reversals));
  } else {
    printf("%s%s member%s%s\n", ranking->exact ? "" : "At least ", size,
           strcmp(size, "1") == 0 ? "" : "s", ranking->exact ? "" : " (a lower bound)");
    if (reversals) reversals_print(stdout, reversals);
  }
  if (!ranking->exact)
    cli_note("%s: counting ran out of time or memory, so this is only a lower bound; --time-limit "
             "allows more time",
             tree->source);
  return ranking->exact ? STATUS_DONE : STATUS_STOPPED;
}

const Command count_command = {"count",
                               "MODEL",
                               "Count a class without listing it",
                               "steq count examples/independent-3x4.json",
                               1,
                               1,
                               options,
                               run};
