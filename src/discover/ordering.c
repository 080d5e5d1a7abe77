/* A variable's best score depends only on the set of its predecessors. So the best order is a best
 * path through the sets: `head` scores the best way to begin with a set, and `tail` the best way to
 * go on from it. An order has a before b just if it passes a set with a and without b. */
#include "discover/ordering.h"

#include <math.h>

typedef struct {
  const ParentSets *sets;
  const VariableSet *earlier;
  int variables;
  VariableSet all;
  double *term[MOST_ORDERED]; /* by variable, and by place_of() its predecessors */
  double *head, *tail;        /* by set */
  bool is_on_callers_thread;
} Paths;

double ordering_bytes(int variables) {
  return ldexp((variables / 2.0 + 2) * sizeof(double), variables);
}

/* The set with the variable's own bit squeezed out. */
static inline size_t place_of(VariableSet set, int variable) {
  VariableSet below = variable_bit(variable) - 1;
  return (set & below) | (set >> 1 & ~below);
}

static inline double term_of(const Paths *paths, VariableSet before, int variable) {
  return paths->earlier[variable] & ~before ? -INFINITY
                                            : paths->term[variable][place_of(before, variable)];
}

static bool must_stop(const Paths *paths) {
  if (paths->is_on_callers_thread) budget_check(paths->sets->budget);
  return budget_due(paths->sets->budget);
}

static bool is_due(const Paths *paths, VariableSet set) {
  return set % 4096 == 0 && must_stop(paths);
}

static double *doubles_filled(size_t count, double value) {
  double *items = g_new(double, count);
  for (size_t i = 0; i < count; i++) items[i] = value;
  return items;
}

/* A set of predecessors inherits from those without one of its spare members. */
static void find_terms(Paths *paths, const Ties *ties, int variable, ModelFamily family) {
  double *term = paths->term[variable] = doubles_filled(paths->all / 2 + 1, -INFINITY);
  const GArray *scored = paths->sets->scored[variable];
  for (int i = 0; i < LENGTH(scored); i++) {
    const ParentSet *set = &AT(scored, ParentSet, i);
    term[place_of(set->parents, variable)] = set->score[family];
  }

  VariableSet others = paths->all & ~variable_bit(variable), before = 0;
  for (size_t place = 0; place <= paths->all / 2 && !is_due(paths, place); place++) {
    double best = term[place];
    for (size_t spare = place_of(ties_spare(ties, variable, before), variable); spare;
         spare &= spare - 1)
      best = MAX(best, term[place ^ (spare & -spare)]);

    term[place] = best;
    before = (before - others) & others;
  }
}

/* ---- Paths. Each function gives the best score, and the variable that attains it. ---- */

static inline double best_last(const Paths *paths, VariableSet set, int *last) {
  double best = -INFINITY;
  for (VariableSet rest = set; rest; rest &= rest - 1) {
    int variable = __builtin_ctzll(rest);
    VariableSet before = set ^ variable_bit(variable);
    double score = paths->head[before] + term_of(paths, before, variable);
    if (score > best) *last = variable;
    best = MAX(best, score);
  }
  return best;
}

static inline double best_next(const Paths *paths, VariableSet set, int *next) {
  double best = -INFINITY;
  for (VariableSet rest = paths->all ^ set; rest; rest &= rest - 1) {
    int variable = __builtin_ctzll(rest);
    double score = term_of(paths, set, variable) + paths->tail[set | variable_bit(variable)];
    if (score > best) *next = variable;
    best = MAX(best, score);
  }
  return best;
}

static BestOrder best_through(const Paths *paths, VariableSet through) {
  BestOrder best = {.score = paths->head[through] + paths->tail[through]};
  if (!isfinite(best.score)) return best;

  VariableSet set = through;
  for (int place = variables_count(through) - 1; place >= 0; place--) {
    best_last(paths, set, &best.order[place]);
    set ^= variable_bit(best.order[place]);
  }

  set = through;
  for (int place = variables_count(through); place < paths->variables; place++) {
    best_next(paths, set, &best.order[place]);
    set |= variable_bit(best.order[place]);
  }
  return best;
}

/* ---- Pairs ---- */

static inline VariableSet better_set(const Paths *paths, VariableSet a, VariableSet b) {
  return paths->head[b] + paths->tail[b] > paths->head[a] + paths->tail[a] ? b : a;
}

/* `best` holds the sets with `first`, by their places. Halving it again and again leaves the best
 * set for each choice of the lower bits, and its lower half lacks the highest bit that is left. */
static void find_pairs(const Paths *paths, int first, Ordering *ordering) {
  size_t count = paths->all / 2 + 1;
  g_autofree guint32 *best = g_new(guint32, count);
  VariableSet others = paths->all & ~variable_bit(first), set = 0;
  for (size_t place = 0; place < count; place++, set = (set - others) & others)
    best[place] = (guint32)(set | variable_bit(first));

  for (int second = paths->variables - 1; second >= 0; second--) {
    if (second == first) continue;
    count /= 2;

    VariableSet without = best[0];
    for (size_t place = 0; place < count; place++) {
      without = better_set(paths, without, best[place]);
      best[place] = (guint32)better_set(paths, best[place], best[count + place]);
    }
    ordering->with[first][second] = best_through(paths, without);
  }
}

void ordering_find(Ordering *ordering, const ParentSets *sets, const Ties *ties,
                   const VariableSet *earlier, ModelFamily family, bool is_on_callers_thread) {
  int variables = sets->sample->variables, unwanted = 0;
  VariableSet all = variables_below(variables);
  g_autofree double *head = g_new0(double, all + 1);
  g_autofree double *tail = g_new0(double, all + 1);
  Paths paths = {sets,
                 earlier,
                 variables,
                 all,
                 .head = head,
                 .tail = tail,
                 .is_on_callers_thread = is_on_callers_thread};
  for (int variable = 0; variable < variables; variable++)
    find_terms(&paths, ties, variable, family);

  for (VariableSet set = 1; set <= all && !is_due(&paths, set); set++) {
    head[set] = best_last(&paths, set, &unwanted);
    tail[all - set] = best_next(&paths, all - set, &unwanted);
  }

  for (int first = 0; first < variables && !must_stop(&paths); first++)
    find_pairs(&paths, first, ordering);
  if (!budget_due(sets->budget)) ordering->best = best_through(&paths, all);

  for (int variable = 0; variable < variables; variable++) g_free(paths.term[variable]);
}
