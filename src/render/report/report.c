#include "render/report/report.h"

#include "base/text.h"
#include "operate/walk.h"

enum { MAX_REPORT_NODES = 2500, MOST_CHECKED = 2000000, SAMPLE_SIZE = 300, WALK_STEPS = 100 };

static void study_variables(Report *report, const Budget *budget, double seconds) {
  if (!atoms_have_variables(report->tree->atoms)) {
    report->no_variables =
        g_strdup("the model's outcomes are not named by variables (--data attaches them)");
    return;
  }

  g_autoptr(GError) error = NULL;
  Ranking *ranking = ranking_new(report->tree, STEQ_CLASS_VARIABLES, budget, seconds, &error);
  report->rankings[STEQ_CLASS_VARIABLES] = ranking;
  if (ranking && ranking->variables) {
    Budget for_orders = budget_part(budget, MAX(seconds, DEFAULT_COUNT_SECONDS));
    g_autoptr(Splits) all_splits =
        ranking->variables->splits->stop ? splits_new(report->tree, &for_orders, NULL) : NULL;
    report->orders = orders_from_splits(all_splits ? all_splits : ranking->variables->splits, NULL,
                                        &for_orders, &error);
  }
  if (!report->orders)
    report->no_variables = g_strdup(error ? error->message : "the model has a single outcome");
}

/* Every member of a small class, or uniform draws from a large one. False if they cannot be had. */
static bool sample_by_rank(Report *report, GRand *random) {
  Ranking *all = report->rankings[STEQ_CLASS_ALL];
  if (!ranking_is_exact(all)) return false;

  bool whole = mpz_cmp_ui(all->size, SAMPLE_SIZE) <= 0;
  unsigned long wanted = whole ? mpz_get_ui(all->size) : SAMPLE_SIZE;
  g_auto(Big) rank = big_new(0);
  g_auto(Shape) shape = {0};
  for (unsigned long i = 0; i < wanted; i++) {
    mpz_set_ui(rank, i);
    if (!(whole ? ranking_member(all, rank, &shape) : ranking_sample(all, random, &shape)))
      return false;
    shapes_add(report->sample, &shape);
  }
  return true;
}

static void take_sample(Report *report, Budget *budget) {
  g_autoptr(GRand) random = g_rand_new_with_seed(1);
  report->sample_is_uniform = sample_by_rank(report, random);
  if (report->sample_is_uniform) return;

  g_auto(Shape) shape = {0};
  shape_copy(&shape, &report->search->found.start->shape);
  for (RESIZE(report->sample, 0); LENGTH(report->sample) < SAMPLE_SIZE;) {
    walk_randomly(&shape, true, WALK_STEPS, random, budget);
    shapes_add(report->sample, &shape);
  }
}

static bool check_members(Report *report, const Budget *budget, double seconds, GError **error) {
  report->search = steq_search_new(report->tree, STEQ_CLASS_ALL, report->score);
  steq_search_set_limit(report->search, MOST_CHECKED);

  Budget part = budget_part(budget, seconds);
  return search_run(report->search, (Visitor){0}, &part, error);
}

Report *report_new(const SteqTree *tree, double alpha, double seconds, Budget *budget,
                   GError **error) {
  if (tree->shape.nodes > MAX_REPORT_NODES)
    return FAIL_NULL(
        error, LIMIT,
        "%s: the tree has %s nodes, and the limit for a report is %s. 'steq count', "
        "'steq orders' and 'steq draw --ceg' take larger ones, within limits of their own",
        tree->source, number_grouped((guint64)tree->shape.nodes).text,
        number_grouped(MAX_REPORT_NODES).text);

  g_autoptr(Report) report = g_new0(Report, 1);
  *report = (Report){.tree = tree,
                     .palette = palette_new(),
                     .sample = shapes_new(),
                     .score = steq_score_new("bdepu", alpha, error)};
  if (!report->score || !check_members(report, budget, seconds, error)) return NULL;

  for (SteqClass which = STEQ_CLASS_ALL; which <= STEQ_CLASS_SWAP; which++) {
    report->rankings[which] = ranking_new(tree, which, budget, seconds, error);
    if (!report->rankings[which]) return NULL;
  }
  study_variables(report, budget, seconds);
  take_sample(report, budget);
  if (!budget_check(budget))
    return BUDGET_FAIL_NULL(budget->stop, tree->source, "the report", error);

  palette_add(report->palette, tree);
  return g_steal_pointer(&report);
}

void report_free(Report *report) {
  g_clear_pointer(&report->orders, orders_free);
  for (int which = 0; which < CLASSES; which++)
    g_clear_pointer(&report->rankings[which], steq_ranking_free);
  steq_search_free(report->search);
  steq_score_free(report->score);
  palette_free(report->palette);
  g_array_unref(report->sample);
  g_free(report->no_variables);
  g_free(report);
}
