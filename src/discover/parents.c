#include "discover/parents.h"

#include "base/platform.h"
#include "discover/marginal.h"
#include "discover/tallies.h"

#include <math.h>
#include <stdatomic.h>

enum { BYTES_A_SET = 200 };

/* With up to six variables, this makes all sets of parents equally likely. */
enum { WEIGHT_A_SIZE = 10 };

ParentSets *parent_sets_new(const Sample *sample, double alpha, int threads, Budget *budget) {
  threads = MIN(threads > 0 ? threads : platform_processors(), MAX_THREADS);
  ParentSets *sets = g_new0(ParentSets, 1);
  *sets = (ParentSets){.sample = sample,
                       .alpha = alpha,
                       .threads = threads,
                       .workers = workers_new(threads),
                       .budget = budget,
                       .queue = ARRAY_OF(ParentSet),
                       .least_left_out = MAX_VARIABLES};
  for (int i = 0; i < sample->variables; i++) sets->scored[i] = ARRAY_OF(ParentSet);
  return sets;
}

void parent_sets_free(ParentSets *sets) {
  budget_release(sets->budget, BYTES_A_SET * sets->known.used);
  workers_free(sets->workers);
  for (int i = 0; i < sets->sample->variables; i++) g_array_unref(sets->scored[i]);
  g_array_unref(sets->queue);
  keymap_clear(&sets->known);
  g_free(sets);
}

/* ---- The queue ---- */

double parent_set_work(const Sample *sample, int variable, VariableSet parents) {
  const Space *space = sample->space;
  double contexts = 1;
  FOR_VARIABLES(parent, parents) contexts *= space->domains.values[parent];

  /* Fitted to measured times: sparse tables fill about this many of their contexts. */
  double seen = contexts * sample->records / (contexts + sample->records);
  double staging = seen * (space->domains.values[variable] + 4) / 6;
  double counting = sample->records * (variables_count(parents) + 4) / 2000.0;
  double grouping = space->rows * (variables_count(parents & space->tied) + 4) / 400.0;
  return 3 + staging + counting + grouping;
}

double parent_sets_queue(ParentSets *sets, int variable, VariableSet parents) {
  size_t known = sets->known.used;
  keymap_intern(&sets->known, key_of_pair(parents, (guint64)variable), 0);
  if (sets->known.used == known) return 0;

  PUSH(sets->queue, ParentSet, .variable = variable, .parents = parents);
  budget_hold(sets->budget, BYTES_A_SET);
  return parent_set_work(sets->sample, variable, parents);
}

/* ---- Scoring ---- */

/* Each set has weight 1, unless those of its size would then exceed `weight_a_size` together: the
 * more there are to choose from, the more a choice must explain. */
static double log_prior(const Sample *sample, VariableSet parents, double weight_a_size) {
  double sets_of_size = 1;
  for (int i = 0; i < variables_count(parents); i++)
    sets_of_size = sets_of_size * (sample->variables - 1 - i) / (i + 1);
  return -log(MAX(sets_of_size / weight_a_size, 1));
}

static void score_set(const Sample *sample, double alpha, ParentSet *set) {
  g_autoptr(Branching) branching = branching_new(sample->space, set->parents, set->variable);
  set->width = branching_width(branching);
  set->is_too_large = branching->given->contexts > MAX(MOST_PARENT_CONTEXTS, sample->space->rows);
  if (set->is_too_large || !branching_is_clear(branching)) {
    set->score[FAMILY_STAGED] = set->score[FAMILY_NETWORK] = -INFINITY;
    return;
  }

  set->score[FAMILY_STAGED] = set->score[FAMILY_NETWORK] =
      log_prior(sample, set->parents, WEIGHT_A_SIZE);
  g_autoptr(Tallies) tallies = tallies_new(sample, branching, alpha);
  for (int i = 0; i < LENGTH(tallies->lists); i++) {
    const ContextList *list = &AT(tallies->lists, ContextList, i);
    if (list->situations.width == 1) continue;
    set->score[FAMILY_STAGED] += marginal_over_stagings(&list->situations);
    set->score[FAMILY_NETWORK] += marginal_of_network(&list->situations, list->seen_share);
  }
}

typedef struct {
  ParentSets *sets;
  guint64 done_before;
  atomic_int next;
} Scoring;

/* Only worker 0 is on the caller's thread, where progress may be shown. */
static void score_some(void *data, int worker) {
  Scoring *scoring = data;
  ParentSets *sets = scoring->sets;
  for (;;) {
    int i = atomic_fetch_add(&scoring->next, 1);
    if (i >= LENGTH(sets->queue)) return;

    if (worker == 0)
      budget_check_at(sets->budget, STEQ_ACTIVITY_LEARNING, scoring->done_before + (guint64)i);
    if (budget_due(sets->budget)) return;
    score_set(sets->sample, sets->alpha, &AT(sets->queue, ParentSet, i));
  }
}

bool parent_sets_score(ParentSets *sets) {
  if (sets->budget->stop) return false;
  Scoring scoring = {.sets = sets, .done_before = sets->budget->done};
  workers_run(sets->workers, score_some, &scoring, sets->queue->len > 1);
  if (!budget_check_at(sets->budget, STEQ_ACTIVITY_LEARNING,
                       scoring.done_before + sets->queue->len))
    return false;

  for (int i = 0; i < LENGTH(sets->queue); i++) {
    const ParentSet *set = &AT(sets->queue, ParentSet, i);
    if (set->is_too_large)
      sets->least_left_out = MIN(sets->least_left_out, variables_count(set->parents));
    if (isfinite(set->score[FAMILY_STAGED]))
      g_array_append_vals(sets->scored[set->variable], set, 1);
  }
  RESIZE(sets->queue, 0);
  return true;
}

/* ---- Looking up ---- */

gint64 width_after(const Space *space, VariableSet predecessors, int variable) {
  if (!(space->tied & variable_bit(variable)))
    return (gint64)space->rows * space->domains.values[variable];

  g_autoptr(Branching) branching = branching_new(space, predecessors & space->tied, variable);
  return branching_width(branching);
}

/* Of sets that tie but for rounding, the first scored wins, and small ones are scored first. */
static ParentSet *find_best(const ParentSets *sets, int variable, VariableSet predecessors,
                            gint64 width, ModelFamily family, bool is_thrifty) {
  ParentSet *best = NULL;
  double best_score = -INFINITY;
  for (int i = 0; i < LENGTH(sets->scored[variable]); i++) {
    ParentSet *set = &AT(sets->scored[variable], ParentSet, i);
    if (set->parents & ~predecessors || set->width != width) continue;

    double score = set->score[family];
    if (is_thrifty)
      score += log_prior(sets->sample, set->parents, 1) -
               log_prior(sets->sample, set->parents, WEIGHT_A_SIZE);
    if (score <= best_score + SCORE_ROUNDING) continue;
    best = set;
    best_score = score;
  }
  return best;
}

ParentSet *parent_sets_best(const ParentSets *sets, int variable, VariableSet predecessors,
                            gint64 width, ModelFamily family) {
  return find_best(sets, variable, predecessors, width, family, false);
}

ParentSet *parent_sets_thrifty(const ParentSets *sets, int variable, VariableSet predecessors,
                               gint64 width, ModelFamily family) {
  return find_best(sets, variable, predecessors, width, family, true);
}
