/* The public interface: classes, and the ways through them. */
#include "unit/interface_support.h"

/* A floret of n edges has as many members as there are hierarchies on n things (OEIS A000311). */
static SteqTree *floret_of_four(void) { return parse("a + b + c + d"); }
enum { HIERARCHIES_ON_FOUR = 26 };

static GHashTable *key_set(void) {
  return g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
}

static GHashTable *searched_keys(const SteqTree *tree, SteqClass which) {
  g_autoptr(GPtrArray) members = members_of(tree, which);
  GHashTable *keys = key_set();
  for (guint i = 0; i < members->len; i++)
    g_hash_table_add(keys, steq_tree_member_key(members->pdata[i]));
  return keys;
}

static void check_same_member(const SteqTree *found, const SteqTree *expected) {
  CHECK(found);
  g_autofree char *key = steq_tree_member_key(expected);
  CHECK_NEW_TEXT(steq_tree_member_key(found), key);
}

static void check_ranks(const SteqTree *tree, SteqClass which) {
  g_autoptr(GHashTable) unranked = searched_keys(tree, which);
  guint size = g_hash_table_size(unranked);
  g_autoptr(SteqRanking) ranking = steq_ranking_new(tree, which, NULL, NULL);
  CHECK(ranking);
  CHECK_EQUAL(steq_ranking_stopped(ranking), STEQ_STOP_NONE);
  CHECK_NEW_TEXT(g_strdup_printf("%u", size), steq_ranking_size(ranking));

  int fewest = G_MAXINT;
  for (guint rank = 0; rank < size; rank++) {
    g_autofree char *digits = g_strdup_printf("%u", rank);
    g_autoptr(SteqTree) member = steq_ranking_member(ranking, digits, NULL, NULL);
    CHECK(member);

    g_autofree char *key = steq_tree_member_key(member);
    CHECK(g_hash_table_remove(unranked, key));
    fewest = MIN(fewest, steq_tree_vertices(member));
  }

  g_autoptr(SteqTree) smallest = steq_ranking_smallest(ranking, NULL, NULL);
  CHECK(smallest);
  CHECK_EQUAL(steq_tree_vertices(smallest), fewest);
}

static void the_ranks_give_each_member_of_the_search_once(void) {
  g_autoptr(SteqTree) chain = load_example("chain3");
  check_ranks(chain, STEQ_CLASS_ALL);
  check_ranks(chain, STEQ_CLASS_SWAP);
  check_ranks(chain, STEQ_CLASS_VARIABLES);

  g_autoptr(GRand) random = g_rand_new_with_seed(1);
  for (int round = 0; round < test_rounds(10); round++) {
    g_autoptr(SteqTree) tree = random_tree(random, 5, true);
    check_ranks(tree, STEQ_CLASS_ALL);
  }
}

static void a_rank_is_decimal_digits_below_the_size(void) {
  g_autoptr(SteqTree) tree = floret_of_four();
  g_autoptr(SteqRanking) ranking = steq_ranking_new(tree, STEQ_CLASS_ALL, NULL, NULL);
  CHECK_TEXT(steq_ranking_size(ranking), "26");

  const char *const *bad =
      LIST("26", "-1", "", "x", "1.0", "0x1", "1 2", "99999999999999999999999");
  for (; *bad; bad++)
    CHECK_FAILS(steq_ranking_member(ranking, *bad, NULL, &error), STEQ_ERROR_ARGUMENT);

  CHECK_FAILS(steq_ranking_reversals(ranking, NULL, &error), STEQ_ERROR_ARGUMENT);
  CHECK_FAILS(steq_ranking_new(tree, STEQ_CLASS_VARIABLES, NULL, &error), STEQ_ERROR_ARGUMENT);
}

static void samples_and_walks_reach_the_whole_class_and_no_more(void) {
  g_autoptr(SteqTree) tree = floret_of_four();
  g_autoptr(SteqRanking) ranking = steq_ranking_new(tree, STEQ_CLASS_ALL, NULL, NULL);
  g_autoptr(SteqWalk) walk = steq_walk_new(tree, STEQ_CLASS_ALL, NULL);
  g_autoptr(GRand) random = g_rand_new_with_seed(1);
  g_autoptr(GHashTable) sampled = key_set();
  g_autoptr(GHashTable) walked = key_set();

  for (int round = 0; round < 1000; round++) {
    g_autoptr(SteqTree) sample = steq_ranking_sample(ranking, random, NULL, NULL);
    g_hash_table_add(sampled, steq_tree_member_key(sample));

    g_autoptr(SteqTree) member = steq_walk_next(walk, 3, random, NULL, NULL);
    g_hash_table_add(walked, steq_tree_member_key(member));
  }

  CHECK_EQUAL(g_hash_table_size(sampled), HIERARCHIES_ON_FOUR);
  CHECK_EQUAL(g_hash_table_size(walked), HIERARCHIES_ON_FOUR);
}

static void a_walk_starts_without_single_edges(void) {
  g_autoptr(SteqTree) tree = parse("a*(x) + b + c");
  g_autoptr(SteqWalk) walk = steq_walk_new(tree, STEQ_CLASS_ALL, NULL);
  g_autoptr(GRand) random = g_rand_new_with_seed(1);
  g_autoptr(SteqTree) start = steq_walk_next(walk, 0, random, NULL, NULL);

  CHECK(steq_tree_has_single_edges(tree));
  CHECK_EQUAL(steq_tree_vertices(start), 4);
  CHECK_FAILS(steq_walk_new(tree, STEQ_CLASS_VARIABLES, &error), STEQ_ERROR_ARGUMENT);
}

static char *shard_result(const SteqTree *tree, const SteqScore *score, guint64 number,
                          guint64 of) {
  g_autoptr(SteqSearch) search = steq_search_new(tree, STEQ_CLASS_ALL, score);
  steq_search_set_shard(search, number, of);
  CHECK(steq_search_run(search, NULL, NULL, NULL));

  return steq_search_shard_result(search);
}

static void add_shard(SteqMerge *merge, const SteqTree *tree, guint64 number) {
  g_autoptr(SteqScore) score = stage_counter();
  g_autofree char *result = shard_result(tree, score, number, 3);
  CHECK(result);
  CHECK(steq_merge_add_text(merge, result, "shard", NULL));
}

static void shards_merge_in_memory_as_they_arrive(void) {
  g_autoptr(SteqTree) tree = floret_of_four();
  g_autoptr(SteqMerge) merge = steq_merge_new();
  CHECK_FAILS(steq_merge_finish(merge, &error), STEQ_ERROR_ARGUMENT);
  CHECK_FAILS(steq_merge_add_text(merge, "{}", "shard", &error), STEQ_ERROR_INPUT);

  add_shard(merge, tree, 3);
  add_shard(merge, tree, 1);
  CHECK(steq_merge_finish(merge, NULL));
  CHECK(!steq_merge_is_complete(merge));
  CHECK(steq_merge_problems(merge)[0]);

  add_shard(merge, tree, 2);
  CHECK(steq_merge_finish(merge, NULL));
  CHECK(steq_merge_is_complete(merge));
  CHECK(!steq_merge_problems(merge)[0]);
  CHECK_EQUAL(steq_merge_members(merge), HIERARCHIES_ON_FOUR);
  CHECK_TEXT(steq_merge_class_size(merge), "26");

  /* The floret has one stage, and a binary tree on four leaves has three. */
  CHECK(!steq_merge_is_equal(merge));
  CHECK_TEXT(steq_merge_score_name(merge), "stages");
  CHECK_NEAR(steq_merge_score(merge), 1, 0);
  CHECK_NEAR(steq_merge_lowest(merge), 1, 0);
  CHECK_NEAR(steq_merge_highest(merge), 3, 0);

  add_shard(merge, tree, 2);
  CHECK_FAILS(steq_merge_finish(merge, &error), STEQ_ERROR_INPUT);
}

static void a_search_can_leave_its_shard_and_names_a_mismatch(void) {
  g_autoptr(SteqTree) tree = floret_of_four();
  g_autoptr(SteqScore) score = stage_counter();
  g_autoptr(SteqSearch) search = steq_search_new(tree, STEQ_CLASS_ALL, score);
  steq_search_set_shard(search, 4, 3);
  CHECK_FAILS(steq_search_run(search, NULL, NULL, &error), STEQ_ERROR_ARGUMENT);

  steq_search_set_shard(search, 0, 0);
  CHECK(steq_search_run(search, NULL, NULL, NULL));
  CHECK(!steq_search_shard_result(search));
  CHECK_EQUAL(steq_search_mismatches(search), HIERARCHIES_ON_FOUR - 1);
  CHECK_NEAR(steq_search_spread(search), 2, 0);

  double value = 0;
  g_autoptr(SteqTree) mismatch = steq_search_first_mismatch(search, &value, NULL);
  CHECK(mismatch);
  CHECK_NEAR(value, steq_tree_stages(mismatch), 0);
}

static void a_chain_has_the_orders_that_keep_it_connected(void) {
  g_autoptr(SteqTree) chain = load_example("chain3");
  g_autoptr(SteqOrders) orders = steq_orders_new(chain, NULL, NULL);
  CHECK_TEXT(steq_orders_count(orders), "4");

  int listed = 0;
  g_autofree int *all = steq_orders_list(orders, 10, &listed);
  CHECK_EQUAL(listed, 4);

  g_autoptr(GString) text = g_string_new(NULL);
  for (int i = 0; i < 12; i += 3)
    g_string_append_printf(text, "%d%d%d ", all[i], all[i + 1], all[i + 2]);
  for (const char *const *order = LIST("012", "102", "120", "210"); *order; order++)
    CHECK_CONTAINS(text->str, *order);

  g_free(steq_orders_list(orders, 3, &listed));
  CHECK_EQUAL(listed, 3);
  g_free(steq_orders_list(orders, 0, &listed));
  CHECK_EQUAL(listed, 0);
}

static void a_collider_comes_last_in_every_order(void) {
  g_autoptr(SteqTree) collider = load_example("collider3");
  g_autoptr(SteqOrders) orders = steq_orders_new(collider, NULL, NULL);

  for (int first = -1; first <= 3; first++)
    for (int second = -1; second <= 3; second++) {
      bool is_parent = first == 0 || first == 1;
      bool is_other = second >= 0 && second < 3 && second != first;
      CHECK_EQUAL(steq_orders_can_precede(orders, first, second), is_parent && is_other);
    }
}

static void reordering_keeps_each_atom_and_its_fitted_probability(void) {
  g_autoptr(SteqTree) chain = load_example("chain3");
  g_autoptr(SteqTree) reversed = steq_tree_reorder(chain, LIST("X3", "X2", "X1"), NULL);
  CHECK(reversed);
  CHECK_TEXT(steq_tree_vertex_variable(reversed, 0), "X3");
  CHECK_EQUAL(count_at(reversed, "v1/v0/v0"), 74);

  for (int atom = 0; atom < 8; atom++) {
    double before = steq_tree_vertex_probability(chain, steq_tree_atom_vertex(chain, atom));
    double after = steq_tree_vertex_probability(reversed, steq_tree_atom_vertex(reversed, atom));
    CHECK_NEAR(after, before, 1e-15);
  }

  CHECK_FAILS(steq_tree_reorder(chain, LIST("X1", "X3", "X2"), &error), STEQ_ERROR_MOVE);
  CHECK_FAILS(steq_tree_reorder(chain, LIST("X1", "X2"), &error), STEQ_ERROR_ARGUMENT);
  CHECK_FAILS(steq_tree_reorder(chain, LIST("X1", "X2", "X2"), &error), STEQ_ERROR_ARGUMENT);
}

static SteqTree *replayed(const SteqTree *tree, const SteqStep *step) {
  if (!steq_step_at(step)) return steq_tree_without_single_edges(tree);

  const char *const *at = LIST(steq_step_at(step));
  const char *const *labels = steq_step_labels(step);
  switch (steq_step_kind(step)) {
  case STEQ_MOVE_CONTRACT: return steq_tree_contract(tree, at, labels, NULL);
  case STEQ_MOVE_EXPAND: return steq_tree_expand(tree, at, labels, NULL);
  default: return steq_tree_swap(tree, at, labels[0], NULL);
  }
}

static void check_replay(const SteqTree *from, const SteqTree *to) {
  g_autoptr(SteqSteps) steps = steq_tree_steps_to(from, to, 2, NULL, NULL);
  CHECK(steps);
  g_autoptr(SteqTree) tree = steq_tree_ref(from);

  for (int i = 0; i < steq_steps_length(steps); i++) {
    const SteqStep *step = steq_steps_get(steps, i);
    SteqTree *next = replayed(tree, step);
    CHECK(next);
    steq_tree_free(tree);
    tree = next;

    CHECK_EQUAL(steq_step_result(step) != NULL, i < 2);
    if (i < 2) check_same_member(steq_step_result(step), tree);
  }

  check_same_member(tree, to);
  CHECK(!steq_steps_get(steps, -1));
  CHECK(!steq_steps_get(steps, steq_steps_length(steps)));
}

static void steps_between_members_can_be_replayed(void) {
  g_autoptr(GRand) random = g_rand_new_with_seed(1);

  for (int round = 0; round < test_rounds(200); round++) {
    g_autoptr(SteqTree) from = random_tree(random, 12, true);
    g_autoptr(SteqWalk) walk = steq_walk_new(from, STEQ_CLASS_ALL, NULL);
    g_autoptr(SteqTree) to = steq_walk_next(walk, 20, random, NULL, NULL);
    check_replay(from, to);
  }

  g_autoptr(SteqTree) chain = load_example("chain3");
  g_autoptr(SteqTree) collider = load_example("collider3");
  CHECK_FAILS(steq_tree_steps_to(chain, collider, 0, NULL, &error), STEQ_ERROR_MOVE);
}

static void check_each_step_applies(const SteqTree *tree, const SteqSteps *steps) {
  for (int i = 0; i < steq_steps_length(steps); i++) {
    g_autoptr(SteqTree) moved = replayed(tree, steq_steps_get(steps, i));
    CHECK(moved);

    gboolean equivalent = FALSE;
    CHECK(steq_tree_equivalent(tree, moved, &equivalent, NULL, NULL));
    CHECK(equivalent);
  }
}

static void listed_twins_and_resizes_can_be_made(void) {
  g_autoptr(GRand) random = g_rand_new_with_seed(2);

  for (int round = 0; round < test_rounds(100); round++) {
    g_autoptr(SteqTree) tree = random_tree(random, 12, true);
    g_autoptr(SteqSteps) twins = steq_tree_twins(tree, NULL);
    check_each_step_applies(tree, twins);

    g_autoptr(SteqSteps) resizes = steq_tree_resizes(tree, NULL);
    check_each_step_applies(tree, resizes);
  }
}

static void pictures_of_several_trees_need_one_origin(void) {
  g_autoptr(SteqTree) tree = ward_tree();
  g_autoptr(SteqTree) swapped = steq_tree_swap(tree, LIST("/"), NULL, NULL);
  CHECK(swapped);

  const SteqTree *related[] = {tree, swapped};
  g_autoptr(SteqPicture) strip = steq_picture_of_trees(related, LIST("Earlier", "Later"), 2, NULL);
  g_autofree char *svg = rendered(strip, "svg");
  CHECK_CONTAINS(svg, "Later");

  g_autoptr(SteqPicture) graph =
      steq_picture_of_class(related, LIST("one.svg", "two.svg"), 2, STEQ_CLASS_SWAP, NULL);
  g_autofree char *dot = rendered(graph, "dot");
  CHECK_CONTAINS(dot, "two.svg");

  g_autoptr(SteqTree) stranger = floret_of_four();
  const SteqTree *unrelated[] = {tree, stranger};
  CHECK_FAILS(steq_picture_of_trees(unrelated, LIST("a", "b"), 2, &error), STEQ_ERROR_ARGUMENT);
  CHECK_FAILS(steq_picture_of_trees(related, LIST("a"), 0, &error), STEQ_ERROR_ARGUMENT);
  CHECK_FAILS(steq_picture_of_class(unrelated, NULL, 2, STEQ_CLASS_ALL, &error),
              STEQ_ERROR_ARGUMENT);
}

static void the_report_renders_to_memory(void) {
  g_autoptr(SteqTree) tree = ward_tree();
  g_autoptr(SteqReport) report = steq_report_new(tree);
  g_autofree char *page = steq_report_render(report, NULL, NULL);
  CHECK_CONTAINS(page, "</html>");
  CHECK_CONTAINS(page, "Gone");
  CHECK(steq_report_is_equal(report));

  steq_report_set_alpha(report, 0);
  CHECK_FAILS(steq_report_render(report, NULL, &error), STEQ_ERROR_ARGUMENT);
}

static void results_outlive_the_arguments_that_made_them(void) {
  SteqTree *tree = load_example("chain3");
  SteqScore *score = steq_score_new("bdepu", 8, NULL);
  SteqBudget *budget = steq_budget_new();
  g_autoptr(SteqRanking) ranking = steq_ranking_new(tree, STEQ_CLASS_VARIABLES, budget, NULL);
  g_autoptr(SteqOrders) orders = steq_orders_new(tree, budget, NULL);
  g_autoptr(SteqWalk) walk = steq_walk_new(tree, STEQ_CLASS_ALL, NULL);
  g_autoptr(SteqTerms) terms = steq_score_terms(score, tree, NULL);
  g_autoptr(SteqReport) report = steq_report_new(tree);

  steq_budget_free(budget);
  steq_score_free(score);
  steq_tree_free(tree);

  g_autoptr(SteqTree) member = steq_ranking_member(ranking, "0", NULL, NULL);
  CHECK_EQUAL(steq_tree_atoms(member), 8);

  g_autoptr(GRand) random = g_rand_new_with_seed(1);
  g_autoptr(SteqTree) walked = steq_walk_next(walk, 5, random, NULL, NULL);
  CHECK_EQUAL(steq_tree_atoms(walked), 8);

  g_autoptr(SteqPicture) picture = steq_picture_of_orders(orders);
  g_autofree char *dot = rendered(picture, "dot");
  CHECK_CONTAINS(dot, "X3");

  g_autofree char *page = steq_report_render(report, NULL, NULL);
  CHECK_CONTAINS(page, "X3");
  CHECK_NEAR(steq_terms_prior(terms, 0, 0), 4, 1e-12);
}

static gboolean refuse_progress(SteqActivity activity, guint64 done G_GNUC_UNUSED, gpointer seen) {
  *(SteqActivity *)seen = activity;
  return FALSE;
}

static void the_progress_callback_cancels_this_job_and_later_ones(void) {
  SteqActivity seen = STEQ_ACTIVITY_OTHER;
  g_autoptr(SteqBudget) budget = steq_budget_new();
  steq_budget_set_progress(budget, refuse_progress, &seen);

  g_autoptr(SteqScore) score = steq_score_new("bdepu", STEQ_ALPHA_DEFAULT, NULL);
  CHECK_FAILS(steq_verify(score, NULL, G_MAXINT, 1, budget, &error), STEQ_ERROR_STOPPED);
  CHECK_EQUAL(seen, STEQ_ACTIVITY_VERIFYING);
  CHECK(steq_budget_is_cancelled(budget));

  g_autoptr(SteqTree) tree = load_example("independent-2x6");
  g_autoptr(SteqSearch) search = steq_search_new(tree, STEQ_CLASS_ALL, score);
  steq_search_set_budget(search, budget);
  CHECK(steq_search_run(search, NULL, NULL, NULL));
  CHECK_EQUAL(steq_search_stopped(search), STEQ_STOP_CANCELLED);

  g_autoptr(SteqRanking) ranking = steq_ranking_new(tree, STEQ_CLASS_ALL, budget, NULL);
  CHECK(ranking);
  CHECK_EQUAL(steq_ranking_stopped(ranking), STEQ_STOP_CANCELLED);
  CHECK_FAILS(steq_ranking_member(ranking, "0", NULL, &error), STEQ_ERROR_STOPPED);
}

static void a_sound_score_has_no_counterexample(void) {
  g_autoptr(SteqScore) score = steq_score_new("bdepu", STEQ_ALPHA_DEFAULT, NULL);
  g_autoptr(SteqVerification) result = steq_verify(score, NULL, 300, 1, NULL, NULL);
  CHECK_EQUAL(steq_verification_trials(result), 300);
  CHECK_EQUAL(steq_verification_failures(result), 0);
  CHECK(steq_verification_moves(result, STEQ_MOVE_SWAP) > 0);
  CHECK_EQUAL(steq_verification_moves(result, STEQ_MOVE_EXCHANGE + 1), 0);
  CHECK_EQUAL(steq_verification_checks(result, -1), 0);
  CHECK(!steq_property_claim(-1));

  double first, second;
  CHECK_EQUAL(steq_verification_broken(result), -1);
  CHECK(!steq_verification_describe(result));
  CHECK(!steq_verification_tree(result));
  CHECK(!steq_verification_step(result));
  CHECK(!steq_verification_values(result, &first, &second));

  g_autofree char *folder = scratch_path("none");
  CHECK_FAILS(steq_verification_save(result, folder, NULL, &error), STEQ_ERROR_ARGUMENT);
}

static void a_counterexample_holds_both_trees_and_their_scores(void) {
  g_autoptr(SteqScore) score = stage_counter();
  g_autoptr(SteqVerification) result = steq_verify(score, NULL, 300, 1, NULL, NULL);
  CHECK_EQUAL(steq_verification_failures(result), 1);
  CHECK_CONTAINS(steq_property_claim(steq_verification_broken(result)), "score");

  const SteqTree *before = steq_verification_tree(result);
  const SteqStep *step = steq_verification_step(result);
  CHECK(step);
  g_autoptr(SteqTree) after = replayed(before, step);
  check_same_member(after, steq_step_result(step));

  double first, second;
  CHECK(steq_verification_values(result, &first, &second));
  CHECK_NEAR(first, steq_tree_stages(before), 0);
  CHECK_NEAR(second, steq_tree_stages(after), 0);
}

SUITE(interface_classes, TEST(the_ranks_give_each_member_of_the_search_once),
      TEST(a_rank_is_decimal_digits_below_the_size),
      TEST(samples_and_walks_reach_the_whole_class_and_no_more),
      TEST(a_walk_starts_without_single_edges), TEST(shards_merge_in_memory_as_they_arrive),
      TEST(a_search_can_leave_its_shard_and_names_a_mismatch),
      TEST(a_chain_has_the_orders_that_keep_it_connected),
      TEST(a_collider_comes_last_in_every_order),
      TEST(reordering_keeps_each_atom_and_its_fitted_probability),
      TEST(steps_between_members_can_be_replayed), TEST(listed_twins_and_resizes_can_be_made),
      TEST(pictures_of_several_trees_need_one_origin), TEST(the_report_renders_to_memory),
      TEST(results_outlive_the_arguments_that_made_them),
      TEST(the_progress_callback_cancels_this_job_and_later_ones),
      TEST(a_sound_score_has_no_counterexample),
      TEST(a_counterexample_holds_both_trees_and_their_scores));
