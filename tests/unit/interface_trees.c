/* The public interface: reading, building, writing, scoring and drawing one tree. */
#include "unit/interface_support.h"

static void vertices_stand_in_preorder(void) {
  static const struct {
    const char *path, *label, *variable;
    int parent, edges, stage, count;
  } expected[] = {{"/", NULL, "Risk", -1, 3, 0, 120},      {"High", "High", "Fall", 0, 2, 1, 30},
                  {"High/Yes", "Yes", NULL, 1, 0, -1, 11}, {"High/No", "No", NULL, 1, 0, -1, 19},
                  {"Low", "Low", "Fall", 0, 2, 1, 70},     {"Low/Yes", "Yes", NULL, 4, 0, -1, 15},
                  {"Low/No", "No", NULL, 4, 0, -1, 55},    {"Gone", "Gone", NULL, 0, 0, -1, 20}};
  g_autoptr(SteqTree) tree = ward_tree();
  CHECK_EQUAL(steq_tree_vertices(tree), 8);

  for (int vertex = 0; vertex < 8; vertex++) {
    CHECK_NEW_TEXT(steq_tree_vertex_path(tree, vertex), expected[vertex].path);
    CHECK_EQUAL(steq_tree_find_vertex(tree, expected[vertex].path, NULL), vertex);
    CHECK_EQUAL(g_strcmp0(steq_tree_vertex_label(tree, vertex), expected[vertex].label), 0);
    CHECK_EQUAL(g_strcmp0(steq_tree_vertex_variable(tree, vertex), expected[vertex].variable), 0);
    CHECK_EQUAL(steq_tree_parent(tree, vertex), expected[vertex].parent);
    CHECK_EQUAL(steq_tree_edges(tree, vertex), expected[vertex].edges);
    CHECK_EQUAL(steq_tree_vertex_stage(tree, vertex), expected[vertex].stage);
    CHECK_EQUAL(steq_tree_vertex_count(tree, vertex), expected[vertex].count);
  }
}

static void each_edge_has_the_label_of_its_stage(void) {
  g_autoptr(GRand) random = g_rand_new_with_seed(1);

  for (int round = 0; round < test_rounds(50); round++) {
    g_autoptr(SteqTree) tree = random_tree(random, 12, true);
    for (int vertex = 0; vertex < steq_tree_vertices(tree); vertex++) {
      int stage = steq_tree_vertex_stage(tree, vertex);
      CHECK_EQUAL(steq_tree_edges(tree, vertex), steq_tree_stage_labels(tree, stage));

      for (int edge = 0; edge < steq_tree_edges(tree, vertex); edge++) {
        int child = steq_tree_child(tree, vertex, edge);
        CHECK_EQUAL(steq_tree_parent(tree, child), vertex);
        CHECK_TEXT(steq_tree_vertex_label(tree, child), steq_tree_label_text(tree, stage, edge));
      }
    }
  }
}

static void a_stage_pools_its_situations(void) {
  g_autoptr(SteqTree) tree = ward_tree();
  CHECK_EQUAL(steq_tree_stages(tree), 2);
  CHECK_EQUAL(steq_tree_parameters(tree), 2 + 1);
  CHECK_EQUAL(steq_tree_observations(tree), 120);

  CHECK_TEXT(steq_tree_stage_name(tree, 1), "any");
  CHECK_EQUAL(steq_tree_stage_situations(tree, 1), 2);
  CHECK_EQUAL(steq_tree_first_situation(tree, 1), 1);
  CHECK_EQUAL(steq_tree_next_situation(tree, 1), 4);
  CHECK_EQUAL(steq_tree_next_situation(tree, 4), -1);
  CHECK_EQUAL(steq_tree_next_situation(tree, 2), -1);

  CHECK_EQUAL(steq_tree_label_count(tree, 1, 0), 11 + 15);
  CHECK_EQUAL(steq_tree_label_paths(tree, 1, 0), 2);
  CHECK_EQUAL(steq_tree_label_paths(tree, 0, 2), 1);

  CHECK_NEAR(steq_tree_label_probability(tree, 1, 0), 0.26, 1e-15);
  CHECK_NEAR(steq_tree_vertex_probability(tree, 0), 1, 0);
  CHECK_NEAR(steq_tree_vertex_probability(tree, 2), 30.0 / 120 * 0.26, 1e-15);
  CHECK_NEAR(steq_tree_vertex_probability(tree, 6), 70.0 / 120 * 0.74, 1e-15);
}

static void a_stage_without_observations_has_no_probabilities(void) {
  g_autoptr(SteqTree) tree = parse("a*(x + y) + b");

  CHECK(isnan(steq_tree_label_probability(tree, 1, 0)));
  CHECK(isnan(steq_tree_vertex_probability(tree, 2)));
}

static void atoms_are_named_by_their_variables(void) {
  g_autoptr(SteqTree) tree = ward_tree();
  CHECK_EQUAL(steq_tree_atoms(tree), 5);
  CHECK(steq_tree_has_variables(tree));
  CHECK_EQUAL(steq_tree_variables(tree), 2);
  CHECK_TEXT(steq_tree_variable_name(tree, 1), "Fall");

  int low_no = steq_tree_vertex_atom(tree, 6);
  CHECK_NEW_TEXT(steq_tree_atom_name(tree, low_no), "Risk=Low, Fall=No");
  CHECK_TEXT(steq_tree_atom_value(tree, low_no, 1), "No");
  CHECK_EQUAL(steq_tree_atom_vertex(tree, low_no), 6);

  int gone = steq_tree_vertex_atom(tree, 7);
  CHECK_TEXT(steq_tree_atom_value(tree, gone, 0), "Gone");
  CHECK(!steq_tree_atom_value(tree, gone, 1));
  CHECK_EQUAL(steq_tree_vertex_atom(tree, 1), -1);
}

static void check_no_vertex(const SteqTree *tree, int vertex) {
  CHECK_EQUAL(steq_tree_parent(tree, vertex), -1);
  CHECK_EQUAL(steq_tree_edges(tree, vertex), 0);
  CHECK_EQUAL(steq_tree_child(tree, vertex, 0), -1);
  CHECK_EQUAL(steq_tree_vertex_stage(tree, vertex), -1);
  CHECK_EQUAL(steq_tree_vertex_atom(tree, vertex), -1);
  CHECK_EQUAL(steq_tree_vertex_count(tree, vertex), 0);
  CHECK_EQUAL(steq_tree_next_situation(tree, vertex), -1);
  CHECK_NEAR(steq_tree_vertex_probability(tree, vertex), 0, 0);
  CHECK(!steq_tree_vertex_label(tree, vertex));
  CHECK(!steq_tree_vertex_variable(tree, vertex));
  CHECK(!steq_tree_vertex_path(tree, vertex));
}

static void check_no_label(const SteqTree *tree, int stage, int label) {
  CHECK(!steq_tree_label_text(tree, stage, label));
  CHECK_EQUAL(steq_tree_label_count(tree, stage, label), 0);
  CHECK_EQUAL(steq_tree_label_paths(tree, stage, label), 0);
  CHECK_NEAR(steq_tree_label_probability(tree, stage, label), 0, 0);
}

static void numbers_out_of_range_give_nothing(void) {
  static const struct {
    int vertex, stage, label, atom, variable;
  } outside[] = {{-1, -1, -1, -1, -1},
                 {8, 2, 3, 5, 2},
                 {G_MAXINT, G_MAXINT, G_MAXINT, G_MAXINT, G_MAXINT},
                 {G_MININT, G_MININT, G_MININT, G_MININT, G_MININT}};
  g_autoptr(SteqTree) tree = ward_tree();

  for (size_t i = 0; i < G_N_ELEMENTS(outside); i++) {
    check_no_vertex(tree, outside[i].vertex);
    check_no_label(tree, outside[i].stage, 0);
    check_no_label(tree, 0, outside[i].label);
    CHECK_EQUAL(steq_tree_child(tree, 0, outside[i].label), -1);

    CHECK(!steq_tree_stage_name(tree, outside[i].stage));
    CHECK_EQUAL(steq_tree_stage_situations(tree, outside[i].stage), 0);
    CHECK_EQUAL(steq_tree_stage_labels(tree, outside[i].stage), 0);
    CHECK_EQUAL(steq_tree_first_situation(tree, outside[i].stage), -1);

    CHECK(!steq_tree_atom_name(tree, outside[i].atom));
    CHECK(!steq_tree_atom_value(tree, outside[i].atom, 0));
    CHECK_EQUAL(steq_tree_atom_vertex(tree, outside[i].atom), -1);

    CHECK(!steq_tree_variable_name(tree, outside[i].variable));
    CHECK(!steq_tree_atom_value(tree, 0, outside[i].variable));
  }

  CHECK_FAILS(steq_tree_find_vertex(tree, "High/Maybe", &error) != -1, STEQ_ERROR_ARGUMENT);
}

static void every_free_function_takes_null(void) {
  steq_budget_free(NULL);
  steq_builder_free(NULL);
  steq_columns_free(NULL);
  steq_learner_free(NULL);
  steq_merge_free(NULL);
  steq_moves_free(NULL);
  steq_orders_free(NULL);
  steq_picture_free(NULL);
  steq_ranking_free(NULL);
  steq_report_free(NULL);
  steq_reversals_free(NULL);
  steq_score_free(NULL);
  steq_search_free(NULL);
  steq_steps_free(NULL);
  steq_table_free(NULL);
  steq_table_options_free(NULL);
  steq_terms_free(NULL);
  steq_tree_free(NULL);
  steq_verification_free(NULL);
  steq_walk_free(NULL);
  steq_writer_free(NULL);
}

static void a_reference_outlives_the_first_owner(void) {
  SteqTree *tree = ward_tree();
  g_autoptr(SteqTree) kept = steq_tree_ref(tree);
  steq_tree_free(tree);

  CHECK_EQUAL(count_at(kept, "Low/No"), 55);
}

static void add_leaf(SteqBuilder *builder, int parent, const char *label, gint64 count) {
  int leaf = steq_builder_add_edge(builder, parent, label);
  steq_builder_set_count(builder, leaf, count);
}

static void the_builder_makes_what_json_describes(void) {
  g_autoptr(SteqBuilder) builder = steq_builder_new("ward");
  steq_builder_set_variable(builder, 0, "Risk");
  int high = steq_builder_add_edge(builder, 0, "High");
  int low = steq_builder_add_edge(builder, 0, "Low");
  add_leaf(builder, 0, "Gone", 20);

  add_leaf(builder, low, "No", 55);
  add_leaf(builder, high, "Yes", 11);
  add_leaf(builder, low, "Yes", 15);
  add_leaf(builder, high, "No", 19);

  steq_builder_set_variable(builder, high, "Fall");
  steq_builder_set_variable(builder, low, "Fall");
  steq_builder_set_stage(builder, high, "any");
  steq_builder_set_stage(builder, low, "any");

  g_autoptr(SteqTree) built = steq_builder_finish(builder, NULL);
  CHECK(built);
  CHECK_TEXT(steq_tree_name(built), "ward");

  g_autoptr(SteqTree) parsed = ward_tree();
  g_autofree char *expected = steq_tree_to_json(parsed);
  CHECK_NEW_TEXT(steq_tree_to_json(built), expected);
}

/* A root with the leaves 1 and 2. */
static SteqBuilder *two_leaves(void) {
  SteqBuilder *builder = steq_builder_new("pair");
  add_leaf(builder, 0, "a", 1);
  add_leaf(builder, 0, "b", 2);
  return builder;
}

static void check_first_atom(SteqBuilder *builder, const char *name, bool has_variables) {
  g_autoptr(SteqTree) tree = steq_builder_finish(builder, NULL);
  CHECK(tree);

  CHECK_NEW_TEXT(steq_tree_atom_name(tree, steq_tree_vertex_atom(tree, 1)), name);
  CHECK_EQUAL(steq_tree_has_variables(tree), has_variables);
}

static void built_atoms_are_named_by_path_or_name_or_values(void) {
  g_autoptr(SteqBuilder) by_path = two_leaves();
  check_first_atom(by_path, "a", false);

  g_autoptr(SteqBuilder) by_name = two_leaves();
  steq_builder_set_atom_name(by_name, 1, "first");
  check_first_atom(by_name, "first", false);

  g_autoptr(SteqBuilder) by_values = two_leaves();
  steq_builder_add_atom_value(by_values, 1, "X", "0");
  steq_builder_add_atom_value(by_values, 2, "X", "1");
  steq_builder_add_atom_value(by_values, 1, "Y", "2");
  check_first_atom(by_values, "X=0, Y=2", true);
}

/* Frees the builder. */
static void check_mistake(SteqBuilder *builder, SteqError expected) {
  CHECK_FAILS(steq_builder_finish(builder, &error), expected);
  steq_builder_free(builder);
}

static void the_builder_refuses_vertices_that_it_lacks(void) {
  static const int outside[] = {-1, 3, G_MAXINT};
  void (*const setters[])(SteqBuilder *, int, const char *) = {
      steq_builder_set_variable, steq_builder_set_stage, steq_builder_set_atom_name};

  for (size_t i = 0; i < G_N_ELEMENTS(outside); i++) {
    SteqBuilder *builder = two_leaves();
    add_leaf(builder, outside[i], "c", 1);
    check_mistake(builder, STEQ_ERROR_ARGUMENT);

    builder = two_leaves();
    steq_builder_add_atom_value(builder, outside[i], "X", "0");
    check_mistake(builder, STEQ_ERROR_ARGUMENT);

    for (size_t j = 0; j < G_N_ELEMENTS(setters); j++) {
      builder = two_leaves();
      setters[j](builder, outside[i], "name");
      check_mistake(builder, STEQ_ERROR_ARGUMENT);
    }
  }
}

/* Frees the builder. */
static void check_refusal(SteqBuilder *builder) {
  CHECK_REFUSED(steq_builder_finish(builder, &error), "pair");
  steq_builder_free(builder);
}

static void the_builder_keeps_the_rules_of_json(void) {
  static const struct {
    const char *label;
    gint64 count;
  } bad_leaves[] = {{"a", 0}, {"", 0}, {NULL, 0}, {"\xff", 0}, {"c", -1}, {"c", G_MAXINT64}};
  for (size_t i = 0; i < G_N_ELEMENTS(bad_leaves); i++) {
    SteqBuilder *builder = two_leaves();
    add_leaf(builder, 0, bad_leaves[i].label, bad_leaves[i].count);
    check_refusal(builder);
  }

  SteqBuilder *same_atoms = two_leaves();
  steq_builder_set_atom_name(same_atoms, 1, "b");
  check_refusal(same_atoms);

  SteqBuilder *two_values = two_leaves();
  steq_builder_add_atom_value(two_values, 1, "X", "0");
  steq_builder_add_atom_value(two_values, 1, "X", "1");
  check_refusal(two_values);

  SteqBuilder *counted_situation = two_leaves();
  add_leaf(counted_situation, 1, "x", 1);
  check_refusal(counted_situation);

  SteqBuilder *unlike_florets = two_leaves();
  int situation = steq_builder_add_edge(unlike_florets, 0, "c");
  add_leaf(unlike_florets, situation, "x", 1);
  steq_builder_set_stage(unlike_florets, 0, "one");
  steq_builder_set_stage(unlike_florets, situation, "one");
  check_refusal(unlike_florets);
}

static void the_builder_reports_its_first_mistake(void) {
  g_autoptr(SteqBuilder) builder = two_leaves();
  steq_builder_set_count(builder, 77, 1);
  steq_builder_set_count(builder, 88, 1);

  CHECK_REFUSED(steq_builder_finish(builder, &error), "77");
}

static void text_in_memory_is_what_a_file_would_hold(void) {
  g_autoptr(SteqTree) tree = ward_tree();

  for (const char *const *format = LIST("json", "dot", "poly"); *format; format++) {
    g_autofree char *name = g_strconcat("ward.", *format, NULL);
    g_autofree char *path = scratch_path(name);
    CHECK(steq_tree_save(tree, path, NULL));

    g_autofree char *saved = NULL;
    CHECK(g_file_get_contents(path, &saved, NULL, NULL));
    CHECK_NEW_TEXT(steq_tree_to_text(tree, *format, NULL), saved);
  }

  CHECK_NEW_TEXT(steq_tree_to_text(tree, "poly", NULL),
                 "High*(Yes + No) + Low*(Yes + No) + Gone\n");
  CHECK_FAILS(steq_tree_to_text(tree, "svg", &error), STEQ_ERROR_ARGUMENT);
}

static void a_file_of_models_appears_at_the_commit(void) {
  g_autoptr(SteqTree) tree = ward_tree();
  g_autofree char *path = scratch_path("models.jsonl");
  g_autoptr(SteqWriter) writer = steq_writer_new(path, NULL);
  CHECK(steq_writer_add(writer, tree, NULL));
  CHECK(steq_writer_add(writer, tree, NULL));
  CHECK(!g_file_test(path, G_FILE_TEST_EXISTS));

  CHECK(steq_writer_commit(writer, NULL));

  g_autofree char *line = steq_tree_to_json(tree);
  g_autofree char *expected = g_strdup_printf("%s\n%s\n", line, line);
  g_autofree char *saved = NULL;
  CHECK(g_file_get_contents(path, &saved, NULL, NULL));
  CHECK_TEXT(saved, expected);
}

/* The logarithm of prior (prior + 1) ... (prior + count - 1). */
static double rising(double prior, int count) {
  double sum = 0;
  for (int i = 0; i < count; i++) sum += log(prior + i);
  return sum;
}

static void the_terms_of_bdepu_are_those_of_polya_urns(void) {
  g_autoptr(SteqTree) tree = ward_tree();
  g_autoptr(SteqScore) score = steq_score_new("bdepu", 10, NULL);
  g_autoptr(SteqTerms) terms = steq_score_terms(score, tree, NULL);
  CHECK(terms);

  /* Each of the five paths has a prior of 2. */
  CHECK_NEAR(steq_terms_prior(terms, 0, 0), 4, 1e-12);
  CHECK_NEAR(steq_terms_prior(terms, 0, 2), 2, 1e-12);
  CHECK_NEAR(steq_terms_prior(terms, 1, 1), 4, 1e-12);

  double risk = rising(4, 30) + rising(4, 70) + rising(2, 20) - rising(10, 120);
  double fall = rising(4, 26) + rising(4, 74) - rising(8, 100);
  CHECK_NEAR(steq_terms_of_stage(terms, 0), risk, 1e-9);
  CHECK_NEAR(steq_terms_of_stage(terms, 1), fall, 1e-9);

  CHECK_NEAR(steq_terms_of_stage(terms, -1), 0, 0);
  CHECK_NEAR(steq_terms_of_stage(terms, 2), 0, 0);
  CHECK_NEAR(steq_terms_prior(terms, 0, 3), 0, 0);
  CHECK_NEAR(steq_terms_prior(terms, 2, 0), 0, 0);
}

static void the_terms_of_bic_have_a_penalty_and_no_priors(void) {
  g_autoptr(SteqTree) tree = ward_tree();
  g_autoptr(SteqScore) score = steq_score_new("bic", STEQ_ALPHA_DEFAULT, NULL);
  g_autoptr(SteqTerms) terms = steq_score_terms(score, tree, NULL);
  CHECK(terms);

  CHECK(!steq_score_has_alpha(score));
  CHECK_NEAR(steq_terms_prior(terms, 1, 0), 0, 0);

  double log_likelihood = 26 * log(0.26) + 74 * log(0.74);
  CHECK_NEAR(steq_terms_of_stage(terms, 1), log(120) - 2 * log_likelihood, 1e-9);
}

static void a_score_can_be_had_with_another_alpha(void) {
  g_autoptr(SteqTree) tree = ward_tree();
  g_autoptr(SteqScore) score = steq_score_new("bdepu", STEQ_ALPHA_DEFAULT, NULL);
  g_autoptr(SteqScore) other = steq_score_with_alpha(score, 7, NULL);

  CHECK_NEAR(steq_score_alpha(score, tree), 5, 0);
  CHECK_NEAR(steq_score_alpha(other, tree), 7, 0);
  CHECK_TEXT(steq_score_name(other), "bdepu");
  CHECK_FAILS(steq_score_with_alpha(score, 0, &error), STEQ_ERROR_ARGUMENT);
}

static void scores_without_priors_or_terms_say_so(void) {
  g_autoptr(SteqTree) tree = ward_tree();
  g_autoptr(SteqScore) custom = stage_counter();
  CHECK_FAILS(steq_score_terms(custom, tree, &error), STEQ_ERROR_ARGUMENT);
  CHECK_FAILS(steq_score_with_alpha(custom, 1, &error), STEQ_ERROR_ARGUMENT);

  g_autoptr(SteqScore) bde = steq_score_new_bde(NULL, 1, NULL);
  CHECK_FAILS(steq_score_terms(bde, tree, &error), STEQ_ERROR_ARGUMENT);

  g_autoptr(SteqPicture) picture = steq_picture_of_tree(tree);
  CHECK_FAILS(steq_picture_set_edges(picture, STEQ_EDGES_PRIORS, custom, &error),
              STEQ_ERROR_ARGUMENT);
}

static void a_picture_keeps_its_tree_and_renders_to_memory(void) {
  static const char *const starts[][2] = {
      {"dot", "digraph"}, {"svg", "<?xml"}, {"png", "\x89PNG"}, {"pdf", "%PDF"}};
  SteqTree *tree = ward_tree();
  g_autoptr(SteqPicture) picture = steq_picture_of_tree(tree);
  steq_tree_free(tree);

  for (size_t i = 0; i < G_N_ELEMENTS(starts); i++) {
    g_autofree char *bytes = rendered(picture, starts[i][0]);
    CHECK(g_str_has_prefix(bytes, starts[i][1]));
  }
  CHECK_FAILS(steq_picture_render(picture, "gif", &error), STEQ_ERROR_ARGUMENT);

  g_autofree char *dot = rendered(picture, "dot");
  g_autoptr(SteqTree) again = parse(dot);
  CHECK_EQUAL(count_at(again, "Low/No"), 55);
}

static void edges_can_show_fitted_probabilities(void) {
  g_autoptr(SteqTree) tree = ward_tree();
  g_autoptr(SteqPicture) picture = steq_picture_of_ceg(tree);
  CHECK(steq_picture_set_edges(picture, STEQ_EDGES_PROBABILITIES, NULL, NULL));

  g_autofree char *dot = rendered(picture, "dot");
  CHECK_CONTAINS(dot, "0.74");
}

static void sizes_and_names_read_as_documented(void) {
  CHECK_NEW_TEXT(steq_describe_size("58472", TRUE), "58,472");
  CHECK_NEW_TEXT(steq_describe_size("58472", FALSE), "at least 58,472");
  CHECK_NEW_TEXT(steq_describe_upper_bound("58472"), "at most 58,472");
  CHECK_NEW_TEXT(steq_describe_upper_bound("1230000000000000000000000000001"), "at most 1.24e30");
  CHECK_NEW_TEXT(steq_describe_upper_bound("9999000000000000000000000000000"), "at most 1.00e31");

  CHECK_TEXT(steq_closest_name("Rsik", LIST("Fall", "Risk")), "Risk");
  CHECK(!steq_closest_name("Temperature", LIST("Fall", "Risk")));

  CHECK_TEXT(steq_class_name(STEQ_CLASS_VARIABLES), "variables");
  CHECK_TEXT(steq_move_kind_name(STEQ_MOVE_EXPAND), "expansion");
  CHECK(!steq_move_kind_name(STEQ_MOVE_EXCHANGE + 1));
}

SUITE(interface_trees, TEST(vertices_stand_in_preorder), TEST(each_edge_has_the_label_of_its_stage),
      TEST(a_stage_pools_its_situations), TEST(a_stage_without_observations_has_no_probabilities),
      TEST(atoms_are_named_by_their_variables), TEST(numbers_out_of_range_give_nothing),
      TEST(every_free_function_takes_null), TEST(a_reference_outlives_the_first_owner),
      TEST(the_builder_makes_what_json_describes),
      TEST(built_atoms_are_named_by_path_or_name_or_values),
      TEST(the_builder_refuses_vertices_that_it_lacks), TEST(the_builder_keeps_the_rules_of_json),
      TEST(the_builder_reports_its_first_mistake), TEST(text_in_memory_is_what_a_file_would_hold),
      TEST(a_file_of_models_appears_at_the_commit),
      TEST(the_terms_of_bdepu_are_those_of_polya_urns),
      TEST(the_terms_of_bic_have_a_penalty_and_no_priors),
      TEST(a_score_can_be_had_with_another_alpha), TEST(scores_without_priors_or_terms_say_so),
      TEST(a_picture_keeps_its_tree_and_renders_to_memory),
      TEST(edges_can_show_fitted_probabilities), TEST(sizes_and_names_read_as_documented));
