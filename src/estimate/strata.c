#include "estimate/strata.h"

#include "base/random.h"

Response response_new(const Problem *problem) {
  int entries = problem_entries(problem);
  return (Response){g_new0(double, entries), g_new0(double, entries),
                    g_new0(double, problem->cause.labelled)};
}

void response_clear(Response *response) {
  g_free(response->chance);
  g_free(response->seen);
  g_free(response->unseen);
}

/* A "cell" is a stratum and a value of the cause. This is where its outcomes start. */
static ptrdiff_t cell_at(const Problem *problem, int stratum, int set) {
  return (ptrdiff_t)stratum * problem_entries(problem) + problem_entry(problem, set, 0);
}

static double sum_of(const double *numbers, int count) {
  double sum = 0;
  for (int i = 0; i < count; i++) sum += numbers[i];
  return sum;
}

/* ---- Counts ---- */

static int place_in(const Problem *problem, const Axis *axis, int record) {
  return axis->place_of[problem->sample->variable[axis->variable].value[record]];
}

/* Numbers the strata from 0, and returns that of each of the problem's records. */
static int *find_strata(const Problem *problem, VariableSet variables, int *count) {
  int *stratum = ints_filled(LENGTH(problem->records), 0);
  *count = 1;
  FOR_VARIABLES(variable, variables) {
    const int *value = problem->sample->variable[variable].value;
    g_auto(KeyMap) finer = {0};
    for (int i = 0; i < LENGTH(problem->records); i++) {
      SetKey key = key_of_pair((guint64)stratum[i], (guint64)value[AT(problem->records, int, i)]);
      stratum[i] = keymap_intern(&finer, key, (int)finer.used);
    }
    *count = (int)finer.used;
  }
  return stratum;
}

/* Returns, by cell, one of its records, or -1. */
static int *count_units(Strata *strata, const Problem *problem) {
  g_autofree int *stratum_of = find_strata(problem, strata->variables, &strata->count);
  int sets = problem->cause.labelled;
  strata->size = g_new0(double, strata->count);
  strata->tally = g_new0(double, cell_at(problem, strata->count, 0));

  int *witness = ints_filled(strata->count * sets, -1);
  for (int i = 0; i < LENGTH(problem->records); i++) {
    int record = AT(problem->records, int, i), stratum = stratum_of[i];
    int set = strata->is_inert ? 0 : place_in(problem, &problem->cause, record);
    double units = (double)problem->sample->count[record];

    strata->size[stratum] += units;
    strata->tally[cell_at(problem, stratum, set) + place_in(problem, &problem->outcome, record)] +=
        units;
    witness[stratum * sets + set] = record;
  }
  return witness;
}

/* ---- Priors ---- */

/* A table of the outcome's plain proportions under each value of the cause, kept away from 0. */
static double *pooled_chances(const Strata *strata, const Problem *problem) {
  int outcomes = problem->outcome.count;
  double *chance = g_new0(double, problem_entries(problem));
  for (int set = 0; set < problem->cause.labelled; set++) {
    double *row = chance + problem_entry(problem, set, 0);
    for (int stratum = 0; stratum < strata->count; stratum++)
      for (int outcome = 0; outcome < outcomes; outcome++)
        row[outcome] += strata->tally[cell_at(problem, stratum, set) + outcome];

    double total = sum_of(row, outcomes);
    for (int outcome = 0; outcome < outcomes; outcome++)
      row[outcome] = (row[outcome] + 1.0 / outcomes) / (total + 1);
  }
  return chance;
}

/* An even prior in each of many small strata would pull a rare outcome towards a half. So a prior
 * is even only for its stratum's share of the units, and otherwise follows the pooled chances. */
static void add_priors(Strata *strata, const Problem *problem, const int *witness) {
  const Sample *sample = problem->sample;
  VariableSet known = strata->variables | problem->given;
  if (!strata->is_inert) known |= variable_bit(problem->cause.variable);
  g_autoptr(Branching) branching = branching_new(sample->space, known, problem->outcome.variable);
  g_autofree double *pooled = pooled_chances(strata, problem);

  int sets = problem->cause.labelled, outcomes = problem->outcome.count;
  strata->weight = g_new0(double, cell_at(problem, strata->count, 0));
  for (int cell = 0; cell < strata->count * sets; cell++) {
    int stratum = cell / sets, set = cell % sets;
    int group = witness[cell] < 0 ? -1 : branching->given->group_of_row[sample->row[witness[cell]]];
    double share = strata->size[stratum] / (double)problem->units;

    for (int outcome = 0; outcome < outcomes; outcome++) {
      if (group >= 0 && branching_rows(branching, group, problem->outcome.value_at[outcome]) == 0)
        continue;

      ptrdiff_t at = cell_at(problem, stratum, set) + outcome;
      double prior = share / outcomes + (1 - share) * pooled[problem_entry(problem, set, outcome)];
      strata->weight[at] = strata->tally[at] + problem->sampling.alpha * prior;
    }
  }
}

/* ---- The sum over the strata ---- */

/* Replaces Dirichlet weights by a draw; or, without `random`, by their mean. */
static void to_chances(double *weights, int count, GRand *random) {
  if (random) {
    random_dirichlet(random, weights, count);
    return;
  }

  double total = sum_of(weights, count);
  for (int i = 0; i < count; i++) weights[i] /= total;
}

static void spread_first_row(const Problem *problem, Response *response) {
  for (int entry = problem->outcome.count; entry < problem_entries(problem); entry++)
    response->chance[entry] = response->chance[entry % problem->outcome.count];
  COPY(response->seen, response->chance, problem_entries(problem));
}

/* Without `random`, it adds the posterior mean. */
void strata_draw(const Strata *strata, const Problem *problem, GRand *random, Response *response) {
  int sets = strata->is_inert ? 1 : problem->cause.labelled, outcomes = problem->outcome.count;
  g_autofree double *share = g_memdup2(strata->size, sizeof(double) * (size_t)strata->count);
  g_autofree double *chance = g_new(double, outcomes);
  to_chances(share, strata->count, random);

  for (int stratum = 0; stratum < strata->count; stratum++) {
    for (int set = 0; set < sets; set++) {
      ptrdiff_t cell = cell_at(problem, stratum, set);
      COPY(chance, strata->weight + cell, outcomes);
      to_chances(chance, outcomes, random);

      bool is_seen = sum_of(strata->tally + cell, outcomes) > 0;
      if (!is_seen) response->unseen[set] += share[stratum];
      for (int outcome = 0; outcome < outcomes; outcome++) {
        int entry = problem_entry(problem, set, outcome);
        response->chance[entry] += share[stratum] * chance[outcome];
        if (is_seen) response->seen[entry] += share[stratum] * chance[outcome];
      }
    }
  }

  if (strata->is_inert) spread_first_row(problem, response);
}

/* ---- The whole ---- */

static Strata *make_strata(const Problem *problem, VariableSet variables, bool is_inert) {
  Strata *strata = g_new0(Strata, 1);
  *strata = (Strata){.variables = variables, .is_inert = is_inert, .mean = response_new(problem)};

  g_autofree int *witness = count_units(strata, problem);
  add_priors(strata, problem, witness);
  strata_draw(strata, problem, NULL, &strata->mean);
  return strata;
}

Strata *strata_new(const Problem *problem, VariableSet variables) {
  return make_strata(problem, variables, false);
}

Strata *strata_new_inert(const Problem *problem) { return make_strata(problem, 0, true); }

void strata_free(Strata *strata) {
  g_free(strata->size);
  g_free(strata->tally);
  g_free(strata->weight);
  response_clear(&strata->mean);
  g_free(strata);
}
