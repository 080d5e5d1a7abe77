#include "child_score.h"
#include "cli.h"

enum { DEFAULT_TRIALS = 10000 };

static const Flag options[] = {
    {"trials", "N", "random trees, or steps of the walk from MODEL (default 10,000)", 0},
    SEED_OPTION,
    SCORE_OPTIONS,
    {"alpha", "A", "imaginary sample size (default: random; for a MODEL, its number of atoms)", 0},
    {"square-free", NULL, "leave out random trees in which a path meets a stage twice", 0},
    {"save", "DIR", "where a counterexample goes (default steq-counterexample)", 0},
    DATA_OPTIONS,
    JSON_OPTION,
    {0}};

static const char *folder_of(const Args *args) {
  return args_text(args, "save", "steq-counterexample");
}

static bool has_counterexample(const SteqVerification *result) {
  return steq_verification_tree(result) != NULL;
}

/* The command line that runs these trials again, and no more. */
static char *repeat_command(const Args *args, const SteqVerification *result) {
  g_autoptr(GString) line = g_string_new("steq verify");
  const char *model = args_operands(args)[0];
  if (model) words_append_shell(line, model);

  for (const Flag *option = options; option->name; option++) {
    bool comes_last = strcmp(option->name, "trials") == 0 || strcmp(option->name, "seed") == 0;
    if (comes_last || strcmp(option->name, "json") == 0 || !args_has(args, option->name)) continue;

    g_string_append_printf(line, " --%s", option->name);
    if (option->value) words_append_shell(line, args_text(args, option->name, NULL));
  }

  guint64 trials = steq_verification_trials(result);
  g_string_append_printf(line, " --seed %u --trials %" G_GUINT64_FORMAT, cli_seed(args),
                         MAX(trials, 1));
  return g_utf8_make_valid(line->str, -1);
}

static json_t *counterexample_as_json(const Args *args, const SteqVerification *result) {
  const SteqTree *tree = steq_verification_tree(result);
  const SteqStep *step = steq_verification_step(result);
  double first, second;
  json_t *values =
      steq_verification_values(result, &first, &second) ? json_pack("[ff]", first, second) : NULL;
  g_autofree char *saved = g_utf8_make_valid(folder_of(args), -1);
  g_autofree char *repeat = repeat_command(args, result);

  return json_pack("{ss si sf so* so* so ss ss}", "property",
                   steq_property_claim(steq_verification_broken(result)), "atoms",
                   steq_tree_atoms(tree), "alpha", steq_verification_alpha(result), "move",
                   step ? cli_json_step(step) : NULL, "values", values, "model",
                   cli_json_tree(tree), "saved", saved, "repeat", repeat);
}

static json_t *as_json(const Args *args, const SteqVerification *result) {
  json_t *moves = json_object();
  for (SteqMoveKind kind = 0; steq_move_kind_name(kind); kind++)
    json_object_set_new(moves, steq_move_kind_name(kind),
                        json_integer((json_int_t)steq_verification_moves(result, kind)));

  json_t *checks = json_object();
  for (int property = 0; steq_property_claim(property); property++)
    json_object_set_new(checks, steq_property_claim(property),
                        json_integer((json_int_t)steq_verification_checks(result, property)));

  json_t *counterexample = has_counterexample(result) ? counterexample_as_json(args, result) : NULL;
  return json_pack("{sI si sI so so so*}", "trials", (json_int_t)steq_verification_trials(result),
                   "failures", steq_verification_failures(result), "seed",
                   (json_int_t)cli_seed(args), "moves", moves, "checks", checks, "counterexample",
                   counterexample);
}

static void print_text(const Args *args, const SteqVerification *result, const SteqScore *score,
                       const char *postscript) {
  guint64 trials = steq_verification_trials(result);
  printf("%s trial%s of %s, seed %u.\n", grouped(trials).text, plural(trials),
         steq_score_title(score), cli_seed(args));

  printf("Moves exercised:\n");
  for (SteqMoveKind kind = 0; steq_move_kind_name(kind); kind++)
    printf("%12s  %s%s\n", grouped(steq_verification_moves(result, kind)).text,
           steq_move_kind_name(kind),
           steq_verification_expects(result, kind) ? "" : " (no tree had one)");

  printf("Checks made:\n");
  for (int property = 0; steq_property_claim(property); property++)
    printf("%12s  %s\n", grouped(steq_verification_checks(result, property)).text,
           steq_property_claim(property));

  g_autofree char *account = steq_verification_describe(result);
  if (account) printf("FAILED. %s%s", account, postscript);
  else if (steq_verification_failures(result) > 0)
    printf("FAILED: a kind of move was never exercised. Run more trials.\n");
  else printf("No failures.\n");
}

static Status run(const Args *args, GError **error) {
  bool walks = args_operands(args)[0] != NULL;
  if (!walks && (args_has(args, "prior") || args_has(args, "data")))
    args_refuse(args, "--prior and --data need a MODEL; random trees get random priors and data");
  if (walks && args_has(args, "square-free")) args_refuse(args, "--square-free takes no MODEL");
  guint64 trials = args_integer(args, "trials", 1, G_MAXINT64, DEFAULT_TRIALS);

  g_autoptr(SteqScore) score = cli_score(args, cli_alpha(args), false, error);
  if (!score) return STATUS_BAD_INPUT;
  g_autoptr(SteqTree) model = walks ? cli_load(args, 0, error) : NULL;
  if (walks && !model) return STATUS_BAD_INPUT;

  g_autoptr(SteqVerification) result =
      args_has(args, "square-free")
          ? steq_verify_square_free(score, trials, cli_seed(args), NULL, error)
          : steq_verify(score, model, trials, cli_seed(args), NULL, error);
  if (!result || !child_score_finish(error)) return STATUS_BAD_INPUT;

  g_autofree char *repeat = repeat_command(args, result);
  g_autofree char *postscript = g_strdup_printf("To repeat it: %s\n", repeat);
  if (args_has(args, "json")) cli_print_json(as_json(args, result));
  else print_text(args, result, score, postscript);

  if (has_counterexample(result) &&
      steq_verification_save(result, folder_of(args), postscript, error))
    cli_note("the counterexample is saved in %s", folder_of(args));
  return steq_verification_failures(result) > 0 ? STATUS_NO : STATUS_DONE;
}

const Command verify_command = {
    .name = "verify",
    .operands = "[MODEL]",
    .summary = "Test the moves and a score on random trees, or on a walk from one",
    .example = "steq verify --score bic --trials 2000",
    .fewest_operands = 0,
    .most_operands = 1,
    .options = options,
    .run = run,
};
