/* The scores of sets of parents.
 *
 * A set can serve a variable after some predecessors if it is among them, and tells as well as they
 * do which of the variable's values are possible: then both have the same branching_width(). */
#pragma once

#include "base/workers.h"
#include "discover/sample.h"

/* Whole models are of one family or the other. A network merges no contexts of its parents. */
typedef enum { FAMILY_STAGED, FAMILY_NETWORK, FAMILIES } ModelFamily;

/* Scores that differ by less are taken to tie. */
#define SCORE_ROUNDING 1e-7

/* Or as many as the space has rows. */
enum { MOST_PARENT_CONTEXTS = 1 << 17 };

typedef struct {
  int variable;
  VariableSet parents;
  gint64 width;
  double score[FAMILIES]; /* -INFINITY if it can serve nowhere, or has too many contexts */
  bool is_too_large;
} ParentSet;

typedef struct {
  const Sample *sample;
  double alpha;
  int threads;
  Workers *workers;
  Budget *budget;

  GArray *scored[MAX_VARIABLES]; /* ParentSet, by variable */
  GArray *queue;                 /* ParentSet */
  KeyMap known;                  /* both of those */
  int least_left_out; /* the size of the smallest set with too many contexts, or MAX_VARIABLES */
} ParentSets;

/* Borrows both. 0 threads are one for each processor. */
ParentSets *parent_sets_new(const Sample *sample, double alpha, int threads, Budget *budget);
void parent_sets_free(ParentSets *sets);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ParentSets, parent_sets_free)

/* What scoring a set would take, in units of one context of a variable with two values. */
double parent_set_work(const Sample *sample, int variable, VariableSet parents);

/* Queues a set, unless it is known. Returns the work that this adds. */
double parent_sets_queue(ParentSets *sets, int variable, VariableSet parents);

/* Scores the queue, in parallel, and says whether the budget allows going on. */
bool parent_sets_score(ParentSets *sets);

/* The width that a set needs in order to serve after those predecessors. */
gint64 width_after(const Space *space, VariableSet predecessors, int variable);

/* The best scored set that can serve, or NULL. Valid until more are scored. */
ParentSet *parent_sets_best(const ParentSets *sets, int variable, VariableSet predecessors,
                            gint64 width, ModelFamily family);

/* The same under a prior that gives each size of set the same weight. The search's own is kinder to
 * sets of middling size, which suits weighing evidence, but predicts worse from small tables. */
ParentSet *parent_sets_thrifty(const ParentSets *sets, int variable, VariableSet predecessors,
                               gint64 width, ModelFamily family);
