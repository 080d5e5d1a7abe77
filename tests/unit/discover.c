/* Discovery, against sums over every partition, order and set of parents, and on tables whose
 * models are known. */
#include "base/big.h"
#include "discover/marginal.h"
#include "discover/options.h"
#include "discover/parents.h"
#include "order/splits.h"
#include "unit/interface_support.h"

#include <math.h>

enum { MOST = 16 };

/* ---- Tables ---- */

typedef struct {
  int variables, rows;
  int *value; /* by variable and row; -1 is a blank */
  gint64 *count;
} Data;

static Data data_new(int variables, int rows) {
  return (Data){variables, rows, ints_filled(variables * rows, 0), g_new0(gint64, rows)};
}

static void data_clear(Data *data) {
  g_free(data->value);
  g_free(data->count);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Data, data_clear)

static int *value_at(const Data *data, int variable, int row) {
  return &data->value[variable * data->rows + row];
}

/* Variables are called A, B and so on. Mirrored, the columns, rows and labels are all reversed. */
static SteqTable *table_of(const Data *data, bool is_mirrored) {
  g_autoptr(SteqColumns) columns = steq_columns_new("table", (gsize)data->rows);
  g_autofree const char **texts = g_new0(const char *, data->rows);
  g_autofree gint64 *counts = g_new0(gint64, data->rows);

  for (int column = 0; column < data->variables; column++) {
    int variable = is_mirrored ? data->variables - 1 - column : column;
    for (int i = 0; i < data->rows; i++) {
      int row = is_mirrored ? data->rows - 1 - i : i, value = *value_at(data, variable, row);
      texts[i] =
          value < 0 ? NULL : (is_mirrored ? LIST("z", "y", "x") : LIST("a", "b", "c"))[value];
      counts[i] = data->count[row];
    }
    steq_columns_add_texts(columns, (char[]){(char)('A' + variable), '\0'}, texts);
  }
  steq_columns_set_counts(columns, counts);
  return steq_table_new(columns, NULL);
}

/* Every combination of two values; bit v of a row's number is its value of variable v. */
static Data binary_data(int variables) {
  Data data = data_new(variables, 1 << variables);
  for (int variable = 0; variable < variables; variable++)
    for (int row = 0; row < data.rows; row++) *value_at(&data, variable, row) = row >> variable & 1;
  return data;
}

/* Each variable mostly follows the two before it. With blanks, the last applies where A is a. */
static Data random_data(GRand *random, int variables, int rows, bool has_blanks) {
  Data data = data_new(variables, rows);
  for (int variable = 0; variable < variables; variable++) {
    int values = variable % 4 == 1 ? 3 : 2, usual[9];
    for (int i = 0; i < 9; i++) usual[i] = g_rand_int_range(random, 0, values);

    for (int row = 0; row < rows; row++) {
      int context = variable < 2 ? 0
                                 : 3 * *value_at(&data, variable - 1, row) +
                                       *value_at(&data, variable - 2, row);
      int value =
          g_rand_double(random) < 0.6 ? usual[context] : g_rand_int_range(random, 0, values);
      bool is_blank = has_blanks && variable == variables - 1 && *value_at(&data, 0, row) != 0;
      *value_at(&data, variable, row) = is_blank ? -1 : value;
      data.count[row] = 1;
    }
  }
  return data;
}

static SteqDiscoverOptions *options_at(double alpha) {
  SteqDiscoverOptions *options = steq_discover_options_new();
  CHECK(steq_discover_options_set_alphas(options, (double[]){alpha, alpha}, 2, NULL));
  return options;
}

static int place_of(const SteqDiscovery *discovery, int variable) {
  int place = 0;
  while (*steq_discovery_variable_name(discovery, place) != 'A' + variable) place++;
  return place;
}

static SteqVerdict verdict_on(const SteqDiscovery *discovery, const char *pair) {
  return steq_discovery_verdict(discovery, 0, place_of(discovery, pair[0] - 'A'),
                                place_of(discovery, pair[1] - 'A'));
}

/* ---- The sum over stagings ---- */

typedef struct {
  int situations;
  double prior; /* of each edge */
  double count[MOST][2];
  int stage_of[MOST];
} Seating;

static double log_likelihood_of(const Seating *seating, int stages, bool with_prior) {
  double score = with_prior ? -lgamma(seating->situations + 1) : 0;
  for (int stage = 0; stage < stages; stage++) {
    double size = 0, no = 0, yes = 0;
    for (int i = 0; i < seating->situations; i++) {
      if (seating->stage_of[i] != stage) continue;
      size++;
      no += seating->count[i][0];
      yes += seating->count[i][1];
    }

    double prior = size * seating->prior;
    score += lgamma(prior + no) + lgamma(prior + yes) - 2 * lgamma(prior);
    score += lgamma(2 * prior) - lgamma(2 * prior + no + yes) + (with_prior ? lgamma(size) : 0);
  }
  return score;
}

static double log_sum_over_partitions(Seating *seating, int next, int stages) {
  if (next == seating->situations) return log_likelihood_of(seating, stages, true);

  double sum = -INFINITY;
  for (int stage = 0; stage <= stages; stage++) {
    seating->stage_of[next] = stage;
    double part = log_sum_over_partitions(seating, next + 1, MAX(stages, stage + 1));
    sum = fmax(sum, part) + log1p(exp(-fabs(sum - part)));
  }
  return sum;
}

static void the_filter_sums_over_stagings(void) {
  g_autoptr(GRand) random = g_rand_new_with_seed(1);
  double total_error = 0;
  for (int round = 0; round < 160; round++) {
    Seating seating = {.situations = 1 + round % 8, .prior = 0.5};
    g_autoptr(GArray) tallies = ARRAY_OF(double);
    for (int i = 0; i < seating.situations; i++) {
      double *count = seating.count[i], total = floor(200.0 / (i + 1));
      count[0] =
          floor(total * (0.3 * g_rand_int_range(random, 0, 3) + 0.1 * g_rand_double(random)));
      count[1] = total - count[0];
      g_array_append_vals(tallies, ((double[]){0.5, 0.5, count[0], count[1]}), 4);
    }

    double found = marginal_over_stagings(&(Situations){2, tallies});
    double expected = log_sum_over_partitions(&seating, 0, 0);
    CHECK_NEAR(found, expected, seating.situations <= 4 ? 1e-7 : 0.5);
    total_error += fabs(found - expected);
  }
  CHECK(total_error / 160 < 0.02);
}

/* ---- Evidence ---- */

/* With all the counts above zero, so that every context is seen. */
static double best_term(const Data *data, int variable, int before, double alpha, bool is_network) {
  double best = -INFINITY;
  for (int parents = 0; parents < data->rows; parents++) {
    if (parents & ~before) continue;

    Seating seating = {0};
    for (int context = 0; context < data->rows; context++) {
      if (context & ~parents) continue;
      for (int row = 0; row < data->rows; row++)
        if ((row & parents) == context)
          seating.count[seating.situations][row >> variable & 1] += (double)data->count[row];
      seating.stage_of[seating.situations] = seating.situations;
      seating.situations++;
    }

    seating.prior = alpha / 2 / seating.situations;
    best = fmax(best, is_network ? log_likelihood_of(&seating, seating.situations, false)
                                 : log_sum_over_partitions(&seating, 0, 0));
  }
  return best;
}

/* Of three variables. With `a_before_b`, only such orders count. */
static double best_with(const Data *data, int first, int second, bool a_before_b) {
  static const char *const orders[] = {"ABC", "ACB", "BAC", "BCA", "CAB", "CBA"};
  double best = -INFINITY;
  for (int i = 0; i < 12; i++) {
    const char *order = orders[i / 2];
    if (strchr(order, 'A' + first) > strchr(order, 'A' + second)) continue;
    if (a_before_b && strchr(order, 'A') > strchr(order, 'B')) continue;

    double score = 0;
    for (int place = 0, before = 0; place < 3; before |= 1 << (order[place++] - 'A'))
      score += best_term(data, order[place] - 'A', before, 3, i % 2);
    best = fmax(best, score);
  }
  return best;
}

static void evidence_is_that_of_trying_everything(void) {
  g_autoptr(GRand) random = g_rand_new_with_seed(2);
  for (int round = 0; round < test_rounds(60); round++) {
    g_auto(Data) data = binary_data(3);
    for (int row = 0; row < data.rows; row++) data.count[row] = g_rand_int_range(random, 1, 90);
    g_autoptr(SteqTable) table = table_of(&data, false);
    g_autoptr(SteqDiscoverOptions) options = options_at(3);
    if (round % 2) steq_discover_options_add_before(options, "A", "B");
    g_autoptr(SteqDiscovery) discovery = steq_discover(table, options, NULL, NULL);
    CHECK(steq_discovery_is_exhaustive(discovery));

    for (int first = 0; first < 3; first++) {
      int second = (first + 1) % 3;
      double found = steq_discovery_evidence(discovery, 0, place_of(discovery, first),
                                             place_of(discovery, second));
      double expected =
          best_with(&data, first, second, round % 2) - best_with(&data, second, first, round % 2);
      if (isinf(expected)) CHECK(found == expected);
      else CHECK_NEAR(found, expected, 1e-6);
    }
  }
}

/* With every predecessor a parent, a network is the saturated tree, in whatever order. */
static void scores_with_zeros_and_blanks_are_bdepu(void) {
  g_autoptr(GRand) random = g_rand_new_with_seed(3);
  for (int round = 0; round < test_rounds(40); round++) {
    g_auto(Data) data = random_data(random, 4, 60, round % 2);
    g_autoptr(SteqTable) table = table_of(&data, false);
    g_autoptr(SteqDiscoverOptions) options = options_at(5);
    g_autoptr(SteqLearner) learner = steq_learner_new();
    steq_learner_set_saturated(learner, TRUE);
    options->zeros = round % 4 < 2 ? STEQ_ZEROS_STRUCTURAL : STEQ_ZEROS_SAMPLING;
    steq_learner_set_zeros(learner, options->zeros);

    g_autoptr(Sample) sample = sample_from_table(table);
    CHECK(options_find_space(options, (VariableSet[MOST]){0}, sample, NULL));
    Budget budget = *ample();
    g_autoptr(ParentSets) sets = parent_sets_new(sample, 5, 1, &budget);
    static const VariableSet parents[] = {6, 4, 0, 7}; /* the order C, B, A, D */
    for (int variable = 0; variable < 4; variable++)
      parent_sets_queue(sets, variable, parents[variable]);
    CHECK(parent_sets_score(sets));

    double found = 0;
    for (int variable = 0; variable < 4; variable++)
      found += AT(sets->scored[variable], ParentSet, 0).score[FAMILY_NETWORK];
    g_autoptr(SteqTree) saturated = steq_learn(learner, table, NULL, NULL);
    CHECK_NEAR(found, score_tree(SCORE_BDEPU, 5, saturated), 1e-6);
  }
}

/* ---- Known models ---- */

/* `chance` gives P(variable = b) for a row's number. */
static SteqTable *expected_table(int variables, double (*chance)(int variable, int row)) {
  g_auto(Data) data = binary_data(variables);
  for (int row = 0; row < data.rows; row++) {
    double count = 20000;
    for (int variable = 0; variable < variables; variable++)
      count *= row >> variable & 1 ? chance(variable, row) : 1 - chance(variable, row);
    data.count[row] = (gint64)round(count);
  }
  return table_of(&data, false);
}

static double collider_chance(int variable, int row) {
  static const double of_c[] = {0.1, 0.45, 0.7, 0.9};
  return variable == 2 ? of_c[row & 3] : variable == 3 ? 0.2 + 0.5 * (row >> 2 & 1) : 0.4;
}

static double chain_chance(int variable, int row) {
  return variable > 0 && row >> (variable - 1) & 1 ? 0.8 : 0.3;
}

static void a_collider_is_claimed_and_its_causes_left_open(void) {
  g_autoptr(SteqTable) table = expected_table(4, collider_chance);
  g_autoptr(SteqDiscovery) discovery = steq_discover(table, NULL, NULL, NULL);
  for (const char *const *pair = LIST("AC", "BC", "CD", "AD", "BD"); *pair; pair++)
    CHECK_EQUAL(verdict_on(discovery, *pair), STEQ_VERDICT_SUPPORTED);
  CHECK_EQUAL(verdict_on(discovery, "AB"), STEQ_VERDICT_SAME_MODEL);
  CHECK_EQUAL(verdict_on(discovery, "CA"), STEQ_VERDICT_NONE);
  CHECK_TEXT(steq_discovery_order_count(discovery), "2");
  CHECK_EQUAL(steq_discovery_parameters(discovery), 1 + 1 + 4 + 2);
}

static void a_chain_takes_its_direction_from_what_is_stated(void) {
  g_autoptr(SteqTable) table = expected_table(3, chain_chance);
  g_autoptr(SteqDiscovery) open = steq_discover(table, NULL, NULL, NULL);
  CHECK_EQUAL(verdict_on(open, "BC"), STEQ_VERDICT_SAME_MODEL);

  g_autoptr(SteqDiscoverOptions) options = steq_discover_options_new();
  steq_discover_options_add_before(options, "A", "B");
  g_autoptr(SteqDiscovery) directed = steq_discover(table, options, NULL, NULL);
  CHECK_EQUAL(verdict_on(directed, "AB"), STEQ_VERDICT_STATED);
  CHECK_EQUAL(verdict_on(directed, "BC"), STEQ_VERDICT_SUPPORTED);
  CHECK(steq_discovery_rests_on_stated(directed, 1, 2));
  CHECK_TEXT(steq_discovery_order_count(directed), "1");
}

/* ---- Any table ---- */

/* The tree's orders are found by splits, which share nothing with the model's factors. */
static void the_tree_has_the_models_orders_and_the_tables_counts(void) {
  g_autoptr(GRand) random = g_rand_new_with_seed(4);
  for (int round = 0; round < test_rounds(60); round++) {
    g_auto(Data) data = random_data(random, 5, round % 3 ? 400 : 40, round % 2);
    g_autoptr(SteqTable) table = table_of(&data, false);
    g_autoptr(SteqDiscoverOptions) options = options_at(8);
    if (round % 4 < 2) steq_discover_options_set_zeros(options, STEQ_ZEROS_STRUCTURAL);
    g_autoptr(SteqDiscovery) discovery = steq_discover(table, options, NULL, NULL);
    g_autoptr(SteqTree) tree = steq_discovery_tree(discovery, NULL, NULL);
    test_is_about(tree);

    g_autoptr(Splits) splits = splits_new(tree, ample(), NULL);
    g_autoptr(Orders) orders = orders_from_splits(splits, NULL, ample(), NULL);
    CHECK_NEW_TEXT(big_digits(orders->count), steq_discovery_order_count(discovery));
    CHECK_EQUAL(steq_tree_parameters(tree), steq_discovery_parameters(discovery));

    g_autoptr(SteqTree) recounted = steq_tree_with_data(tree, table, NULL, NULL, NULL);
    CHECK(recounted);
    for (int vertex = 0; vertex < steq_tree_vertices(tree); vertex++)
      CHECK_EQUAL(steq_tree_vertex_count(tree, vertex), steq_tree_vertex_count(recounted, vertex));
  }
}

static void check_mirror(const Data *data, SteqZeros zeros, bool is_exhaustive) {
  g_autoptr(SteqTable) table = table_of(data, false);
  g_autoptr(SteqTable) mirror = table_of(data, true);
  g_autoptr(SteqDiscoverOptions) options = options_at(8);
  RESIZE(options->alphas, 1);
  steq_discover_options_set_zeros(options, zeros);
  steq_discover_options_set_threads(options, 1);
  g_autoptr(SteqDiscovery) plain = steq_discover(table, options, NULL, NULL);
  steq_discover_options_set_threads(options, 3);
  g_autoptr(SteqDiscovery) mirrored = steq_discover(mirror, options, NULL, NULL);

  CHECK_EQUAL(steq_discovery_is_exhaustive(plain), is_exhaustive);
  for (int a = 0; a < data->variables; a++) {
    CHECK_TEXT(steq_discovery_variable_name(mirrored, a), steq_discovery_variable_name(plain, a));
    for (int b = 0; b < data->variables; b++) {
      CHECK(steq_discovery_evidence(mirrored, 0, a, b) == steq_discovery_evidence(plain, 0, a, b));
      CHECK_EQUAL(steq_discovery_verdict(mirrored, 0, a, b),
                  steq_discovery_verdict(plain, 0, a, b));
    }
  }
}

static void layout_spelling_and_threads_change_nothing(void) {
  g_autoptr(GRand) random = g_rand_new_with_seed(5);
  for (int round = 0; round < test_rounds(12); round++) {
    g_auto(Data) data = random_data(random, 6, 150, round % 2);
    check_mirror(&data, round % 4 < 2 ? STEQ_ZEROS_STRUCTURAL : STEQ_ZEROS_SAMPLING, true);
  }

  g_auto(Data) wide = random_data(random, 13, 400, false);
  check_mirror(&wide, STEQ_ZEROS_SAMPLING, false);
}

/* The last of 16 variables follows a vote of six, which is more than all sets are tried for. */
static void local_search_finds_many_parents(void) {
  g_autoptr(GRand) random = g_rand_new_with_seed(6);
  g_auto(Data) data = data_new(MOST, 3000);
  for (int row = 0; row < data.rows; row++) {
    int votes = 0;
    for (int variable = 0; variable < MOST - 1; variable++) {
      *value_at(&data, variable, row) = g_rand_boolean(random);
      if (variable < 6) votes += *value_at(&data, variable, row);
    }
    *value_at(&data, MOST - 1, row) = g_rand_double(random) < (votes > 3 ? 0.95 : 0.05);
    data.count[row] = 1;
  }

  g_autoptr(SteqTable) table = table_of(&data, false);
  g_autoptr(SteqDiscoverOptions) options = options_at(8);
  RESIZE(options->alphas, 1);
  g_autoptr(SteqDiscovery) discovery = steq_discover(table, options, NULL, NULL);
  CHECK(steq_discovery_parents_tried(discovery) < 6);
  for (int variable = 0; variable < MOST - 1; variable++)
    CHECK_EQUAL(steq_discovery_is_parent(discovery, place_of(discovery, variable),
                                         place_of(discovery, MOST - 1)),
                variable < 6);
}

static void budgets_stop_discovery(void) {
  g_autoptr(SteqTable) table = expected_table(4, collider_chance);
  g_autoptr(SteqBudget) budget = steq_budget_new();
  steq_budget_set_max_memory(budget, 1000);
  CHECK_FAILS(steq_discover(table, NULL, budget, &error), STEQ_ERROR_LIMIT);

  steq_budget_set_max_memory(budget, 0);
  steq_budget_cancel(budget);
  CHECK_FAILS(steq_discover(table, NULL, budget, &error), STEQ_ERROR_STOPPED);
}

SUITE(discover, TEST(the_filter_sums_over_stagings), TEST(evidence_is_that_of_trying_everything),
      TEST(scores_with_zeros_and_blanks_are_bdepu),
      TEST(a_collider_is_claimed_and_its_causes_left_open),
      TEST(a_chain_takes_its_direction_from_what_is_stated),
      TEST(the_tree_has_the_models_orders_and_the_tables_counts),
      TEST(layout_spelling_and_threads_change_nothing), TEST(local_search_finds_many_parents),
      TEST(budgets_stop_discovery));
