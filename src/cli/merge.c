#include "cli.h"

static const Flag options[] = {JSON_OPTION, {0}};

static double spread_of(const SteqMerge *merge) {
  return steq_merge_highest(merge) - steq_merge_lowest(merge);
}

static json_t *as_json(const SteqMerge *merge, int shards) {
  return json_pack(
      "{sI sb sf sf sb si ss so ss ss?}", "members", (json_int_t)steq_merge_members(merge),
      "complete", steq_merge_is_complete(merge), "score", steq_merge_score(merge), "spread",
      spread_of(merge), "equal", steq_merge_is_equal(merge), "shards", shards, "count",
      steq_merge_class_size(merge), "problems", cli_json_texts(steq_merge_problems(merge)),
      "completeness", cli_completeness(steq_merge_is_proved(merge)), "pieces",
      steq_merge_pieces(merge));
}

static void print_text(const SteqMerge *merge, int shards) {
  bool complete = steq_merge_is_complete(merge);
  Figure members = grouped(steq_merge_members(merge));
  if (complete) printf("%s members in %d shards: the complete class.\n", members.text, shards);
  else if (!steq_merge_is_proved(merge))
    printf("%s members in %d shards, of a class of %s.\n", members.text, shards,
           size_figure(steq_merge_class_size(merge), FALSE).text);
  else
    printf("Only %s of the class's %s members are covered.\n", members.text,
           size_figure(steq_merge_class_size(merge), TRUE).text);

  const char *score = steq_merge_score_name(merge);
  if (steq_merge_is_equal(merge))
    printf("%s %s %.6f (spread %.1e).\n", complete ? "All have" : "Those all have", score,
           steq_merge_score(merge), spread_of(merge));
  else if (steq_merge_members(merge) > 0)
    printf("MISMATCH in %s: the scores run from %.6f to %.6f.\n", score, steq_merge_lowest(merge),
           steq_merge_highest(merge));
  cli_print_split(stdout, steq_merge_pieces(merge));
}

static Status run(const Args *args, GError **error) {
  g_autoptr(SteqMerge) merge = steq_merge_new();
  const char *const *paths = args_operands(args);
  int shards = 0;
  for (; paths[shards]; shards++)
    if (!steq_merge_add_file(merge, paths[shards], error)) return STATUS_BAD_INPUT;
  if (!steq_merge_finish(merge, error)) return STATUS_BAD_INPUT;

  for (const char *const *problem = steq_merge_problems(merge); *problem; problem++)
    cli_note("%s", *problem);
  if (args_has(args, "json")) cli_print_json(as_json(merge, shards));
  else print_text(merge, shards);

  if (steq_merge_members(merge) > 0 && !steq_merge_is_equal(merge)) return STATUS_NO;
  return steq_merge_is_complete(merge) ? STATUS_DONE : STATUS_STOPPED;
}

const Command merge_command = {
    .name = "merge",
    .operands = "RESULT...",
    .summary = "Check and combine the results of 'explore --shard K/N --json'",
    .example = "steq merge shard-*.json",
    .fewest_operands = 1,
    .most_operands = G_MAXINT,
    .options = options,
    .run = run,
};
