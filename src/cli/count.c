#include "cli.h"
#include "interrupts.h"

static const Flag options[] = {MOVES_OPTION, TIME_OPTION, MEMORY_OPTION,
                               DATA_OPTIONS, JSON_OPTION, {0}};

static Status run(const Args *args, GError **error) {
  g_autoptr(SteqBudget) budget = cli_budget(args);
  g_autoptr(SteqTree) tree = cli_load(args, 0, error);
  if (!tree) return STATUS_BAD_INPUT;

  G_GNUC_UNUSED g_autoptr(Interrupts) interrupts = cli_catch_interrupts(budget);
  g_autoptr(GTimer) timer = g_timer_new();
  g_autoptr(SteqRanking) ranking = cli_count(args, tree, budget, error);
  if (!ranking) return STATUS_BAD_INPUT;

  steq_budget_set_seconds(budget, cli_seconds(args) - g_timer_elapsed(timer, NULL));
  g_autoptr(SteqReversals) reversals = cli_find_reversals(ranking, tree, budget);

  const char *size = steq_ranking_size(ranking);
  SteqStop stop = steq_ranking_stopped(ranking);
  const char *at_most = steq_ranking_at_most(ranking);
  const char *pieces = steq_ranking_pieces(ranking);
  if (args_has(args, "json")) {
    cli_print_json(json_pack("{ss sb ss* ss ss? ss ss? so*}", "members", size, "exact", !stop,
                             "at_most", at_most, "completeness", cli_completeness(TRUE), "pieces",
                             pieces, "moves", steq_class_name(cli_class(args)), "stopped",
                             cli_stop_name(stop), "reversals", cli_json_reversals(reversals)));
  } else {
    printf("%s%s member%s%s\n", stop ? "At least " : "", size, plural_of_digits(size),
           stop ? " (a lower bound)" : "");
    if (at_most) printf("At most %s members (an upper bound)\n", at_most);
    cli_print_pieces(stdout, tree, cli_class(args), pieces);
    if (reversals) cli_print_reversals(stdout, reversals);
    if (cli_class(args) == STEQ_CLASS_VARIABLES) printf(MODEL_AS_GIVEN "\n");
  }

  if (stop)
    cli_note("%s: %s: %s", steq_tree_name(tree),
             at_most ? "these are only bounds" : "this is only a lower bound",
             cli_why_count_stopped(stop));
  return stop ? STATUS_STOPPED : STATUS_DONE;
}

const Command count_command = {
    .name = "count",
    .operands = "MODEL",
    .summary = "Count a class without listing it",
    .example = "steq count examples/independent-3x4.json",
    .fewest_operands = 1,
    .most_operands = 1,
    .options = options,
    .run = run,
};
