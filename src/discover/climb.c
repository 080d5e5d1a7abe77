#include "discover/climb.h"

/* Trying everything is worth more work than trying one more size. */
#define WORK_FOR_ALL_SETS 3e6
#define WORK_FOR_SMALL_SETS 5e5

/* ---- Small sets ---- */

typedef struct {
  ParentSets *sets;
  bool is_estimate; /* nothing is queued, and the walk ends once the work is past all limits */
  double work;
} Walk;

static void walk_sets(Walk *walk, int variable, VariableSet chosen, VariableSet rest, int wanted) {
  if (wanted == 0) {
    walk->work += walk->is_estimate ? parent_set_work(walk->sets->sample, variable, chosen)
                                    : parent_sets_queue(walk->sets, variable, chosen);
    return;
  }

  FOR_VARIABLES(parent, rest) {
    if (walk->is_estimate && walk->work > WORK_FOR_ALL_SETS) return;
    walk_sets(walk, variable, chosen | variable_bit(parent), rest & ~variables_below(parent + 1),
              wanted - 1);
  }
}

static void walk_size(Walk *walk, const VariableSet *allowed, int size) {
  for (int variable = 0; variable < walk->sets->sample->variables; variable++)
    walk_sets(walk, variable, 0, allowed[variable], size);
}

int climb_queue_small_sets(ParentSets *sets, const VariableSet *allowed) {
  int variables = sets->sample->variables, largest = 1;
  Walk walk = {.sets = sets, .is_estimate = true};
  for (int size = 0; size < variables && walk.work <= WORK_FOR_ALL_SETS; size++) {
    walk_size(&walk, allowed, size);
    if (walk.work <= WORK_FOR_SMALL_SETS) largest = MAX(largest, size);
  }
  if (walk.work <= WORK_FOR_ALL_SETS || largest >= variables - 1) largest = ANY_SIZE;

  walk.is_estimate = false;
  for (int size = 0; size < variables && size <= largest; size++) walk_size(&walk, allowed, size);
  return largest;
}

/* ---- Local search ---- */

/* The tied predecessors can always serve, so they are the start where no scored set can. */
static double queue_neighbours(ParentSets *sets, const Goal *goal) {
  int variable = goal->variable;
  const ParentSet *best =
      parent_sets_best(sets, variable, goal->predecessors, goal->width, goal->family);
  if (!best)
    return parent_sets_queue(sets, variable, goal->predecessors & sets->sample->space->tied);

  double work = 0;
  VariableSet parents = best->parents;
  FOR_VARIABLES(changed, goal->predecessors)
    work += parent_sets_queue(sets, variable, parents ^ variable_bit(changed));
  if (work > 0 || !goal->is_urgent) return work;

  FOR_VARIABLES(dropped, parents)
    FOR_VARIABLES(added, goal->predecessors & ~parents)
      work +=
          parent_sets_queue(sets, variable, parents ^ variable_bit(dropped) ^ variable_bit(added));
  return work;
}

bool climb(ParentSets *sets, const GArray *goals, double *work_left) {
  for (bool has_scored = false;; has_scored = true) {
    for (int i = 0; i < LENGTH(goals) && *work_left > 0; i++)
      *work_left -= queue_neighbours(sets, &AT(goals, Goal, i));
    if (sets->queue->len == 0 || !parent_sets_score(sets)) return has_scored;
  }
}
