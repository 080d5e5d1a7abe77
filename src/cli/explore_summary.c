#include "explore_summary.h"

#include "cli.h"
#include "interrupts.h"

/* The moves to a mismatch are a help, and not worth a long wait. */
#define SECONDS_FOR_A_PATH 2.0
#define SECONDS_FOR_A_PATH_AFTER_CTRL_C 0.1

enum { MOST_ATOMS_PRINTED = 40 };

typedef struct {
  SteqTree *tree; /* NULL if all members agree */
  double score;
  gboolean same_signature;
  SteqSteps *steps; /* from the start to it, if a way was found */
} Mismatch;

typedef struct {
  const Job *job;
  const SteqSearch *search;
  char *class_size; /* NULL if it was not counted */
  gboolean is_exact;
  bool has_stated_priors;
  const GPtrArray *shown;
  SteqReversals *reversals;
  Mismatch mismatch;
} Summary;

/* ---- JSON ---- */

static json_int_t spot_checks_of_kind(const SteqSearch *search, SteqSpotKind kind) {
  return steq_search_spot_kind(search) == kind ? (json_int_t)steq_search_spot_checks(search) : 0;
}

static json_t *checked_as_json(const SteqSearch *search) {
  int distance = steq_search_distance(search);
  return json_pack("{sI so* sI sI sI sI}", "listed", (json_int_t)steq_search_members(search),
                   "distance", distance >= 0 ? json_integer(distance) : NULL, "uniform",
                   spot_checks_of_kind(search, STEQ_SPOT_UNIFORM), "from_counted_part",
                   spot_checks_of_kind(search, STEQ_SPOT_COUNTED), "walks",
                   spot_checks_of_kind(search, STEQ_SPOT_WALKS), "walk_moves",
                   (json_int_t)steq_search_walk_moves(search));
}

static json_t *shard_as_json(const SteqSearch *search) {
  g_autofree char *text = steq_search_shard_result(search);
  g_autoptr(json_t) result = json_loads(text, 0, NULL);
  return json_incref(json_object_get(result, "shard"));
}

static json_t *mismatch_as_json(const SteqSearch *search, const Mismatch *mismatch) {
  return json_pack("{sI sf sb so* so}", "members", (json_int_t)steq_search_mismatches(search),
                   "score", mismatch->score, "same_signature", mismatch->same_signature, "path",
                   cli_json_steps(mismatch->steps), "model", cli_json_tree(mismatch->tree));
}

static json_t *as_json(const Summary *summary) {
  const Job *job = summary->job;
  const SteqSearch *search = summary->search;
  json_t *result = json_object();
  json_object_set_new(result, "members", json_integer((json_int_t)steq_search_members(search)));
  json_object_set_new(result, "complete", json_boolean(steq_search_is_complete(search)));
  json_object_set_new(result, "score", json_real(steq_search_score(search)));
  json_object_set_new(result, "spread", json_real(steq_search_spread(search)));
  json_object_set_new(result, "equal", json_boolean(steq_search_is_equal(search)));

  json_object_set_new(result, "moves", json_string(steq_class_name(job->which)));
  json_object_set_new(result, "completeness",
                      json_string(cli_completeness(steq_search_is_proved(search))));
  json_object_set_new(result, "pieces", json_pack("s?", steq_search_pieces(search)));
  json_object_set_new(result, "score_name", json_string(steq_score_name(job->score)));
  if (steq_score_has_alpha(job->score))
    json_object_set_new(result, "alpha", json_real(steq_score_alpha(job->score, job->tree)));
  json_object_set_new(result, "tolerance", json_real(steq_search_tolerance(search)));
  json_object_set_new(result, "stopped",
                      json_pack("s?", cli_stop_name(steq_search_stopped(search))));
  json_object_set_new(result, "checked", checked_as_json(search));

  if (summary->has_stated_priors) json_object_set_new(result, "prior", cli_json_mass(job->tree));
  if (summary->class_size)
    json_object_set_new(result, "count",
                        json_pack("{ss sb ss*}", "members", summary->class_size, "exact",
                                  summary->is_exact, "at_most", steq_search_class_at_most(search)));
  if (summary->reversals)
    json_object_set_new(result, "reversals", cli_json_reversals(summary->reversals));
  if (job->shards > 0) json_object_set_new(result, "shard", shard_as_json(search));
  if (summary->mismatch.tree)
    json_object_set_new(result, "mismatch", mismatch_as_json(search, &summary->mismatch));
  return result;
}

/* ---- Text: what was checked ---- */

/* With repeats, moves do not define the class. */
static const char *class_words(const Job *job) {
  static const char *const words[] = {[STEQ_CLASS_ALL] = "under swaps and resizes",
                                      [STEQ_CLASS_SWAP] = "under swaps",
                                      [STEQ_CLASS_VARIABLES] = "that keeps variables whole"};
  static const char *const with_repeats[] = {
      [STEQ_CLASS_ALL] = "of this model", [STEQ_CLASS_SWAP] = "of this polynomial"};

  bool has_repeats = !steq_tree_is_square_free(job->tree) && job->which != STEQ_CLASS_VARIABLES;
  return has_repeats ? with_repeats[job->which] : words[job->which];
}

static void print_class_size(FILE *out, const Summary *summary) {
  if (!summary->class_size) return;
  fprintf(out, "The class %s has %s member%s", class_words(summary->job),
          size_figure(summary->class_size, summary->is_exact).text,
          plural_of_digits(summary->class_size));

  const char *at_most = steq_search_class_at_most(summary->search);
  g_autofree char *upper = at_most ? steq_describe_upper_bound(at_most) : NULL;
  if (upper) fprintf(out, ", and %s", upper);
  fprintf(out, ".\n");
}

static const char *why_stopped(const Job *job, const SteqSearch *search) {
  switch (steq_search_stopped(search)) {
  case STEQ_STOP_MEMORY: return "at the memory limit (--max-memory raises it)";
  case STEQ_STOP_TIME: return "when counting ran out of time (--time-limit allows more)";
  case STEQ_STOP_CANCELLED: return "by Ctrl-C";
  default:
    return job_reached_limit(job, search) ? "at the member limit (--limit 0 lifts it)"
                                          : "at the limit on contexts";
  }
}

static void print_spot_checks(FILE *out, const SteqSearch *search) {
  SteqStop stop = steq_search_stopped(search);
  fprintf(out, "That is too many to list, so only these were checked%s:\n",
          stop == STEQ_STOP_CANCELLED ? ", before Ctrl-C" : "");

  int distance = steq_search_distance(search);
  fprintf(out, "%12s  ", grouped(steq_search_members(search)).text);
  if (distance < 0) fprintf(out, "listed by rank");
  else
    fprintf(out, "listed breadth first, up to %d move%s from the start", distance,
            plural((guint64)distance));
  fprintf(out, "%s\n", stop == STEQ_STOP_MEMORY ? ", until the memory limit" : "");

  if (steq_search_spot_checks(search) == 0) return;
  SteqSpotKind kind = steq_search_spot_kind(search);
  fprintf(out, "%12s  ", grouped(steq_search_spot_checks(search)).text);
  if (kind == STEQ_SPOT_WALKS)
    fprintf(out, "at the ends of random walks, %s moves in all, which are not uniform\n",
            grouped(steq_search_walk_moves(search)).text);
  else
    fprintf(out, "drawn uniformly from %s\n",
            kind == STEQ_SPOT_UNIFORM ? "the whole class" : "the part that was counted");
}

static void print_extent(FILE *out, const Summary *summary) {
  const Job *job = summary->job;
  const SteqSearch *search = summary->search;
  if (steq_search_spot_kind(search) != STEQ_SPOT_NONE) {
    print_class_size(out, summary);
    print_spot_checks(out, search);
    return;
  }

  guint64 members = steq_search_members(search);
  if (job->shards > 0)
    fprintf(out, "Shard %" G_GUINT64_FORMAT " of %" G_GUINT64_FORMAT ": ", job->shard, job->shards);
  if (steq_search_is_complete(search)) {
    fprintf(out, "%s member%s: the complete class %s.\n", grouped(members).text, plural(members),
            class_words(job));
    return;
  }

  if (steq_search_stopped(search)) fprintf(out, "Stopped %s, after ", why_stopped(job, search));
  fprintf(out, "%s member%s.\n", grouped(members).text, plural(members));
  print_class_size(out, summary);
}

/* ---- Text: what was found ---- */

static void print_tree(FILE *out, const char *title, const SteqTree *tree, double score) {
  bool is_small = steq_tree_atoms(tree) <= MOST_ATOMS_PRINTED;
  g_autofree char *polynomial = is_small ? steq_tree_to_text(tree, "poly", NULL) : NULL;
  fprintf(out, "  %s %.6f  %s", title, score, polynomial ? polynomial : "\n");
}

static void print_mismatch(FILE *out, const Summary *summary, const char *at_alpha) {
  const SteqSearch *search = summary->search;
  const Mismatch *mismatch = &summary->mismatch;
  guint64 mismatches = steq_search_mismatches(search);
  cli_print_bold(out, "MISMATCH");
  fprintf(
      out,
      " in %s%s: %s of them differ%s from the start (spread %.3g, where rounding explains %.1e).\n",
      steq_score_title(summary->job->score), at_alpha, grouped(mismatches).text,
      mismatches == 1 ? "s" : "", steq_search_spread(search), steq_search_tolerance(search));

  print_tree(out, "the start scores", steq_search_start(search), steq_search_score(search));
  print_tree(out, "this one scores ", mismatch->tree, mismatch->score);
  if (!mismatch->same_signature)
    fprintf(out, "Their signatures differ, which is a fault in steq itself.\n");
  if (!mismatch->steps) return;

  fprintf(out, "The moves between them:\n");
  cli_print_steps(out, mismatch->steps);
}

static void print_agreement(FILE *out, const Summary *summary, const char *at_alpha) {
  const SteqSearch *search = summary->search;
  fprintf(out, "%s %s %.6f%s.\n",
          steq_search_is_complete(search) ? "All have" : "Those seen all have",
          steq_score_title(summary->job->score), steq_search_score(search), at_alpha);
  fprintf(out,
          "Signatures match, and the scores' spread is %.1e (rounding may cause up to %.1e).\n",
          steq_search_spread(search), steq_search_tolerance(search));
}

static void print_priors(FILE *out, const Summary *summary) {
  cli_print_mass(out, summary->job->tree);
  for (guint i = 0; i < summary->shown->len; i++) {
    fprintf(out, "%3u. ", i + 1);
    cli_print_priors(out, summary->shown->pdata[i]);
  }
  if (summary->shown->len < steq_search_members(summary->search))
    fprintf(out, "--members and --dot give each member with the priors on its edges.\n");
}

static void print_text(FILE *out, const Summary *summary) {
  const Job *job = summary->job;
  g_autoptr(GString) at_alpha = g_string_new(NULL);
  if (steq_score_has_alpha(job->score))
    g_string_printf(at_alpha, " at alpha %g", steq_score_alpha(job->score, job->tree));

  print_extent(out, summary);
  if (summary->mismatch.tree) print_mismatch(out, summary, at_alpha->str);
  if (steq_search_is_equal(summary->search)) print_agreement(out, summary, at_alpha->str);
  cli_print_pieces(out, job->tree, job->which, steq_search_pieces(summary->search));
  if (!steq_search_is_proved(summary->search))
    fprintf(out,
            "The list follows moves from the start, so it is only a lower bound on the class.\n");
  if (summary->has_stated_priors) print_priors(out, summary);
  if (summary->reversals) cli_print_reversals(out, summary->reversals);
}

/* ---- Gathering ---- */

static Mismatch find_mismatch(const Job *job, const SteqSearch *search) {
  Mismatch mismatch = {0};
  mismatch.tree = steq_search_first_mismatch(search, &mismatch.score, &mismatch.same_signature);
  if (!mismatch.tree || !mismatch.same_signature) return mismatch;

  /* The job's own budget allows nothing more after Ctrl-C. */
  g_autoptr(SteqBudget) fresh = cli_is_interrupted() ? steq_budget_new() : NULL;
  SteqBudget *budget = fresh ? fresh : job->budget;
  steq_budget_set_seconds(budget, fresh ? SECONDS_FOR_A_PATH_AFTER_CTRL_C : SECONDS_FOR_A_PATH);
  mismatch.steps = steq_tree_steps_to(job->tree, mismatch.tree, 0, budget, NULL);
  return mismatch;
}

void explore_summarise(const Args *args, const Job *job, const SteqSearch *search,
                       const GPtrArray *shown) {
  Summary summary = {.job = job,
                     .search = search,
                     .has_stated_priors = cli_scores_stated_priors(args),
                     .shown = shown};
  summary.class_size = steq_search_class_size(search, &summary.is_exact);
  if (job->shards == 0 && !cli_is_interrupted()) {
    steq_budget_set_seconds(job->budget, cli_seconds(args));
    summary.reversals = cli_find_reversals(steq_search_ranking(search), job->tree, job->budget);
  }
  summary.mismatch = find_mismatch(job, search);

  bool members_on_output = strcmp(args_text(args, "members", ""), "-") == 0;
  if (args_has(args, "json")) cli_print_json(as_json(&summary));
  else print_text(members_on_output ? stderr : stdout, &summary);

  g_free(summary.class_size);
  steq_reversals_free(summary.reversals);
  steq_tree_free(summary.mismatch.tree);
  steq_steps_free(summary.mismatch.steps);
}
