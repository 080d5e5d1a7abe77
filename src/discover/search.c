/* Where not every set of parents can be scored, the search alternates: it finds the best orders
 * with the sets that it has, and climbs to better sets at each place of those orders. That includes
 * the best order against each pair, since a rival that lacked its best parents would inflate the
 * evidence. */
#include "discover/search.h"

#include "discover/climb.h"

#include <math.h>

enum { MOST_ROUNDS = 6 };

/* About a minute each. */
#define MOST_TIED_ROWS 1e10
#define MOST_TIED_WORK 1.5e7

/* ---- Limits ---- */

bool search_require_few_columns(const Table *table, GError **error) {
  return LENGTH(table->columns) <= MOST_ORDERED ||
         FAIL(error, LIMIT,
              "%s: there are %d columns, and the limit for trying every order is %d; choose the "
              "ones that matter, with their common causes",
              table->name, LENGTH(table->columns), MOST_ORDERED);
}

static bool fail_too_tied(const Sample *sample, GError **error) {
  return FAIL(
      error, LIMIT,
      "%s: structural zeros and blanks tie %d variables together, and trying every order of "
      "them would take too long; keep unseen combinations with --zeros sampling, or choose "
      "fewer columns",
      sample->source, variables_count(sample->space->tied));
}

Ties *search_prepare(const Sample *sample, Budget *budget, GError **error) {
  if (ties_cost(sample->space) > MOST_TIED_ROWS) {
    fail_too_tied(sample, error);
    return NULL;
  }

  int tied = variables_count(sample->space->tied);
  g_autoptr(Ties) ties = budget_hold(budget, (sizeof(guint32) * (size_t)tied) << tied)
                             ? ties_new(sample->space, budget)
                             : NULL;
  if (budget->stop)
    return BUDGET_FAIL_NULL(budget->stop, sample->source, "trying every order", error);
  return g_steal_pointer(&ties);
}

/* ---- The first sets ---- */

static void find_allowed(const Search *search, VariableSet *allowed) {
  int variables = search->sample->variables;
  for (int variable = 0; variable < variables; variable++) {
    allowed[variable] = variables_below(variables) & ~variable_bit(variable);
    for (int other = 0; other < variables; other++)
      if (search->earlier[other] & variable_bit(variable))
        allowed[variable] &= ~variable_bit(other);
  }
}

/* Any predecessors of a tied variable hold a set that can serve and has no spare member. Queuing
 * all of those keeps every possible order in the running. */
static bool queue_least_serving(ParentSets *sets, const Ties *ties, const VariableSet *allowed) {
  VariableSet tied = sets->sample->space->tied;
  double work = 0;
  FOR_VARIABLES(variable, tied) {
    VariableSet others = tied & allowed[variable];
    for (VariableSet set = others; set && work <= MOST_TIED_WORK; set = (set - 1) & others)
      if (!ties_spare(ties, variable, set)) work += parent_sets_queue(sets, variable, set);
  }
  return work <= MOST_TIED_WORK;
}

/* ---- Goals for climbing ---- */

typedef struct {
  const Space *space;
  GArray *list; /* Goal */
  KeyMap known;
} Goals;

static Goals goals_new(const Space *space) {
  return (Goals){.space = space, .list = ARRAY_OF(Goal)};
}

static void goals_clear(Goals *goals) {
  g_array_unref(goals->list);
  keymap_clear(&goals->known);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Goals, goals_clear)

static void add_goal(Goals *goals, int variable, VariableSet predecessors, ModelFamily family,
                     bool is_urgent) {
  int fresh = LENGTH(goals->list);
  SetKey key = key_of_pair((guint64)variable * FAMILIES + family, predecessors);
  if (keymap_intern(&goals->known, key, fresh) != fresh) return;

  PUSH(goals->list, Goal, variable, predecessors, width_after(goals->space, predecessors, variable),
       family, is_urgent);
}

static void add_order(Goals *goals, const int *order, ModelFamily family, bool is_urgent) {
  VariableSet placed = 0;
  for (int place = 0; place < goals->space->domains.variables; place++) {
    add_goal(goals, order[place], placed, family, is_urgent);
    placed |= variable_bit(order[place]);
  }
}

/* ---- Orders ---- */

typedef struct {
  const Search *search;
  ParentSets *sets;
  int workers; /* that take part */
  Ordering ordering[FAMILIES];
} Round;

static void order_some(void *data, int worker) {
  Round *round = data;
  const Search *search = round->search;
  for (int family = worker; worker < round->workers && family < search->families;
       family += round->workers)
    ordering_find(&round->ordering[family], round->sets, search->ties, search->earlier,
                  (ModelFamily)family, worker == 0);
}

static bool find_orders(Round *round) {
  Budget *budget = round->search->budget;
  double bytes = ordering_bytes(round->search->sample->variables);
  if (!budget_afford(budget, bytes)) return false;

  bool has_room_for_all = (double)budget->held + FAMILIES * bytes <= (double)budget->bytes;
  round->workers = has_room_for_all ? MIN(round->sets->threads, FAMILIES) : 1;
  workers_run(round->sets->workers, order_some, round, round->workers > 1);
  return budget_check(budget);
}

static ModelFamily best_family(const Round *round) {
  bool network_wins = round->search->families > FAMILY_NETWORK &&
                      round->ordering[FAMILY_NETWORK].best.score >
                          round->ordering[FAMILY_STAGED].best.score + SCORE_ROUNDING;
  return network_wins ? FAMILY_NETWORK : FAMILY_STAGED;
}

static double best_with(const Round *round, int first, int second) {
  double best = -INFINITY;
  for (int family = 0; family < round->search->families; family++)
    best = MAX(best, round->ordering[family].with[first][second].score);
  return best;
}

/* The best orders come first, and then the rivals that might matter to some pair. */
static bool climb_along_orders(const Round *round, double *work_left) {
  const double within_reach = 20;
  const Search *search = round->search;
  int variables = search->sample->variables;
  g_auto(Goals) best = goals_new(search->sample->space);
  for (int family = 0; family < search->families; family++)
    add_order(&best, round->ordering[family].best.order, (ModelFamily)family, true);
  bool has_scored = climb(round->sets, best.list, work_left);

  g_auto(Goals) rivals = goals_new(search->sample->space);
  for (int pair = 0; pair < variables * variables; pair++) {
    int first = pair / variables, second = pair % variables;
    for (int family = 0; first != second && family < search->families; family++) {
      const BestOrder *rival = &round->ordering[family].with[first][second];
      if (rival->score > best_with(round, first, second) - within_reach)
        add_order(&rivals, rival->order, (ModelFamily)family, false);
    }
  }
  return climb(round->sets, rivals.list, work_left) || has_scored;
}

/* Without this, the first orders would be chosen for their small sets alone. */
static void climb_from_all_others(ParentSets *sets, const VariableSet *allowed, double *work_left) {
  g_auto(Goals) goals = goals_new(sets->sample->space);
  for (int variable = 0; variable < sets->sample->variables; variable++)
    add_goal(&goals, variable, allowed[variable], FAMILY_STAGED, false);

  double share = *work_left / 3;
  *work_left -= share;
  climb(sets, goals.list, &share);
  *work_left += share;
}

static bool has_an_order(const Round *round) {
  return isfinite(round->ordering[FAMILY_STAGED].best.score);
}

static void climb_and_order(Round *round, const VariableSet *allowed) {
  double work_left = CLIMBING_WORK;
  climb_from_all_others(round->sets, allowed, &work_left);

  for (int turn = 1; find_orders(round) && has_an_order(round) && turn < MOST_ROUNDS; turn++) {
    /* Half is kept back, since the orders will change. */
    double share = turn + 1 < MOST_ROUNDS ? work_left / 2 : work_left;
    work_left -= share;
    if (!climb_along_orders(round, &share)) return;
    work_left += share;
  }
}

static void note_coverage(Found *found, const ParentSets *sets, int largest) {
  int variables = sets->sample->variables;
  found->parents_tried = MIN(MIN(largest, variables - 1), sets->least_left_out - 1);
  found->is_exhaustive = found->parents_tried == variables - 1;
}

bool search_all_orders(const Search *search, Found *found, GError **error) {
  const Sample *sample = search->sample;
  g_autoptr(ParentSets) sets =
      parent_sets_new(sample, search->alpha, search->threads, search->budget);
  VariableSet allowed[MAX_VARIABLES] = {0};
  find_allowed(search, allowed);
  int largest = climb_queue_small_sets(sets, allowed);
  if (!queue_least_serving(sets, search->ties, allowed)) return fail_too_tied(sample, error);

  g_autofree Round *round = g_new0(Round, 1);
  round->search = search;
  round->sets = sets;
  if (parent_sets_score(sets)) {
    if (largest == ANY_SIZE) find_orders(round);
    else climb_and_order(round, allowed);
  }

  if (search->budget->stop)
    return budget_fail(search->budget->stop, sample->source, "trying every order", error);
  if (!has_an_order(round))
    return FAIL(error, ARGUMENT,
                "%s: no order is possible: what is stated puts a variable before those that tell "
                "where it applies",
                sample->source);

  note_coverage(found, sets, largest);
  for (int first = 0; first < sample->variables; first++)
    for (int second = 0; second < sample->variables; second++)
      found->best_with[first][second] = best_with(round, first, second);

  ModelFamily family = best_family(round);
  found->model = model_new(sets, round->ordering[family].best.order, family, error);
  return found->model != NULL;
}

bool search_given_order(const Search *search, const int *order, Found *found, GError **error) {
  g_autoptr(ParentSets) sets =
      parent_sets_new(search->sample, search->alpha, search->threads, search->budget);
  int largest = climb_queue_small_sets(sets, search->earlier);

  const Space *space = search->sample->space;
  FOR_VARIABLES(variable, space->tied)
    parent_sets_queue(sets, variable, search->earlier[variable] & space->tied);

  g_auto(Goals) goals = goals_new(space);
  add_order(&goals, order, FAMILY_STAGED, true);
  double work_left = CLIMBING_WORK;
  if (parent_sets_score(sets)) climb(sets, goals.list, &work_left);

  note_coverage(found, sets, largest);
  found->model = model_new(sets, order, FAMILY_STAGED, error);
  return found->model != NULL;
}
