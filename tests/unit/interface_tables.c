/* The public interface: tables, and trees learned from them. */
#include "unit/interface_support.h"

/* The observations of ward_tree(), with one combination spread over two rows. */
static const char ward_csv[] = "Risk,Fall,Units\nLow,No,50\nHigh,Yes,11\nGone,,20\n"
                               "High,No,19\nLow,Yes,15\nLow,No,5\n";

static SteqTable *ward_in_memory(void) {
  g_autoptr(SteqColumns) columns = steq_columns_new("ward", 6);
  steq_columns_add_texts(columns, "Risk", LIST("Low", "High", "Gone", "High", "Low", "Low"));
  steq_columns_add_texts(columns, "Fall", LIST("No", "Yes", NULL, "No", "Yes", "No"));
  steq_columns_set_counts(columns, (const gint64[]){50, 11, 20, 19, 15, 5});

  SteqTable *table = steq_table_new(columns, NULL);
  CHECK(table);
  return table;
}

/* Its counts are in the column Units. */
static SteqTable *counted_csv(const char *text) {
  g_autoptr(SteqTableOptions) options = steq_table_options_new();
  steq_table_options_set_count_column(options, "Units");

  SteqTable *table = steq_table_parse(text, strlen(text), "ward", options, NULL);
  CHECK(table);
  return table;
}

static SteqTree *learned(const SteqLearner *learner, const SteqTable *table) {
  CHECK(table);
  SteqTree *tree = steq_learn(learner, table, NULL, NULL);
  CHECK(tree);
  return tree;
}

static SteqTree *saturated(const SteqTable *table) {
  g_autoptr(SteqLearner) learner = steq_learner_new();
  steq_learner_set_saturated(learner, TRUE);
  return learned(learner, table);
}

static void columns_in_memory_give_the_same_tree_as_csv(void) {
  g_autoptr(SteqTable) table = ward_in_memory();
  CHECK_EQUAL(steq_table_observations(table), 120);
  CHECK_EQUAL(steq_table_columns(table), 2);
  CHECK_TEXT(steq_table_column_name(table, 1), "Fall");
  CHECK(!steq_table_column_name(table, 2));
  CHECK(!steq_table_column_name(table, -1));

  g_autoptr(SteqTree) tree = saturated(table);
  CHECK_NEW_TEXT(as_poly(tree), "Gone + High*(No + Yes) + Low*(No@2 + Yes@2)");
  CHECK_EQUAL(count_at(tree, "Low/No"), 55);

  g_autoptr(SteqTable) csv = counted_csv(ward_csv);
  g_autoptr(SteqTree) from_csv = saturated(csv);
  g_autofree char *expected = steq_tree_to_json(from_csv);
  CHECK_NEW_TEXT(steq_tree_to_json(tree), expected);
}

static void a_factor_keeps_the_order_of_its_levels(void) {
  g_autoptr(SteqColumns) columns = steq_columns_new("ward", 5);
  steq_columns_add_factor(columns, "Risk", LIST("Low", "High", "Gone"),
                          (const int[]){2, 1, 0, 0, 0});
  steq_columns_add_factor(columns, "Fall", LIST("Yes", "No"), (const int[]){G_MININT, 1, 1, 0, 1});

  g_autoptr(SteqTable) table = steq_table_new(columns, NULL);
  g_autoptr(SteqTree) tree = saturated(table);
  CHECK_NEW_TEXT(as_poly(tree), "Low*(Yes + No) + High*(No@2) + Gone");
  CHECK_EQUAL(count_at(tree, "Low/No"), 2);
}

static void texts_are_copied_and_taken_as_they_stand(void) {
  char changing[] = "a";
  gint64 counts[] = {1, 2, 3};
  g_autoptr(SteqColumns) columns = steq_columns_new("texts", 3);
  steq_columns_add_texts(columns, "X", LIST(changing, "a ", "NA"));
  steq_columns_set_counts(columns, counts);
  changing[0] = 'z';
  counts[0] = 100;

  g_autoptr(SteqTable) table = steq_table_new(columns, NULL);
  g_autoptr(SteqTree) tree = saturated(table);
  CHECK_EQUAL(count_at(tree, "a"), 1);
  CHECK_EQUAL(count_at(tree, "a "), 2);
  CHECK_EQUAL(count_at(tree, "NA"), 3);
}

static SteqColumns *two_rows(void) {
  SteqColumns *columns = steq_columns_new("pair", 2);
  steq_columns_add_texts(columns, "X", LIST("a", "b"));
  return columns;
}

/* Frees the columns. */
static void check_mistake(SteqColumns *columns, const char *part) {
  CHECK_REFUSED(steq_table_new(columns, &error), part);
  steq_columns_free(columns);
}

static void mistakes_in_columns_are_reported_at_the_end(void) {
  check_mistake(steq_columns_new("pair", 2), "pair");

  for (const char *const *name = LIST("X", "", "\xff"); *name; name++) {
    SteqColumns *bad_name = two_rows();
    steq_columns_add_texts(bad_name, *name, LIST("a", "b"));
    check_mistake(bad_name, "pair");
  }

  SteqColumns *bad_text = two_rows();
  steq_columns_add_texts(bad_text, "Y", LIST("a", "\xff"));
  check_mistake(bad_text, "UTF-8");

  SteqColumns *bad_codes = two_rows();
  steq_columns_add_factor(bad_codes, "First", LIST("a", "b"), (const int[]){0, 2});
  steq_columns_add_factor(bad_codes, "Second", LIST("a", "b"), (const int[]){0, 2});
  check_mistake(bad_codes, "First");

  SteqColumns *negative = two_rows();
  steq_columns_set_counts(negative, (const gint64[]){1, -1});
  check_mistake(negative, "2");

  SteqColumns *overflow = two_rows();
  steq_columns_set_counts(overflow, (const gint64[]){G_MAXINT64, G_MAXINT64});
  check_mistake(overflow, "pair");
}

static void parsing_reads_only_the_length_given(void) {
  const char *text = "X\na\na\nb\nb\n";
  g_autoptr(SteqTable) table = steq_table_parse(text, 8, "short", NULL, NULL);
  CHECK(table);
  CHECK_EQUAL(steq_table_observations(table), 3);

  CHECK_FAILS(steq_table_parse(text, 0, "empty", NULL, &error), STEQ_ERROR_INPUT);
}

static void options_are_copied_and_can_be_restored(void) {
  char name[] = "Fall";
  g_autoptr(SteqTableOptions) options = steq_table_options_new();
  steq_table_options_set_columns(options, LIST(name, "Risk"));
  steq_table_options_set_count_column(options, "Units");
  name[0] = 'W';

  g_autoptr(SteqTable) chosen = steq_table_parse(ward_csv, strlen(ward_csv), "ward", options, NULL);
  CHECK(chosen);
  CHECK_TEXT(steq_table_column_name(chosen, 0), "Fall");
  CHECK_EQUAL(steq_table_observations(chosen), 120);

  steq_table_options_set_columns(options, NULL);
  steq_table_options_set_count_column(options, NULL);
  g_autoptr(SteqTable) whole = steq_table_parse(ward_csv, strlen(ward_csv), "ward", options, NULL);
  CHECK(whole);
  CHECK_EQUAL(steq_table_columns(whole), 3);
  CHECK_EQUAL(steq_table_observations(whole), 6);
}

static void a_workbook_can_be_read_from_memory(void) {
  g_autofree char *path = source_path("tests/data/ward.xlsx");
  g_autofree char *bytes = NULL;
  gsize length = 0;
  CHECK(g_file_get_contents(path, &bytes, &length, NULL));

  g_autoptr(SteqTableOptions) options = steq_table_options_new();
  steq_table_options_set_count_column(options, "Count");
  steq_table_options_set_sheet(options, "Other");

  g_autoptr(SteqTable) table = steq_table_parse(bytes, length, "ward", options, NULL);
  CHECK(table);
  CHECK_TEXT(steq_table_column_name(table, 0), "Ward");
  CHECK_EQUAL(steq_table_observations(table), 5 + 2);
}

static void the_learner_merges_only_situations_that_are_alike(void) {
  g_autoptr(SteqTable) table =
      counted_csv("X,Y,Units\na,u,90\na,v,10\nb,u,10\nb,v,90\nc,u,90\nc,v,10\n");
  g_autoptr(SteqLearner) learner = steq_learner_new();

  for (const char *const *score = LIST("bdepu", "cs-bdeu", "bic"); *score; score++) {
    CHECK(steq_learner_set_score(learner, *score, STEQ_ALPHA_DEFAULT, NULL));
    g_autoptr(SteqTree) tree = learned(learner, table);
    CHECK_NEW_TEXT(as_poly(tree), "a*(u + v) + b*(u@2 + v@2) + c*(u + v)");
  }

  CHECK_FAILS(steq_learner_set_score(learner, "aic", 1, &error), STEQ_ERROR_ARGUMENT);
  CHECK_FAILS(steq_learner_set_score(learner, "bdepu", 0, &error), STEQ_ERROR_ARGUMENT);
}

static void missing_values_are_refused_or_dropped_or_kept(void) {
  g_autoptr(SteqTable) table = counted_csv("X,Y,Units\na,u,1\na,v,2\na,,4\nb,u,8\nb,v,16\n");
  g_autoptr(GString) notes = g_string_new(NULL);
  g_autoptr(SteqLearner) learner = steq_learner_new();
  steq_learner_set_notes(learner, append_note, notes);
  CHECK_FAILS(steq_learn(learner, table, NULL, &error), STEQ_ERROR_INPUT);

  steq_learner_set_missing(learner, STEQ_MISSING_DROP);
  g_autoptr(SteqTree) dropped = learned(learner, table);
  CHECK_EQUAL(steq_tree_observations(dropped), 27);
  CHECK(notes->len > 0);

  steq_learner_set_missing(learner, STEQ_MISSING_CATEGORY);
  g_autoptr(SteqTree) kept = learned(learner, table);
  CHECK_EQUAL(steq_tree_observations(kept), 31);
  CHECK_EQUAL(steq_tree_atoms(kept), 5);
}

static void unseen_combinations_are_kept_when_asked_for_or_needed(void) {
  g_autoptr(SteqTable) table = counted_csv("X,Y,Units\na,u,1\na,v,2\nb,u,4\n");
  g_autoptr(GString) notes = g_string_new(NULL);
  g_autoptr(SteqLearner) learner = steq_learner_new();
  g_autoptr(SteqTree) seen = learned(learner, table);
  CHECK_EQUAL(steq_tree_atoms(seen), 3);

  steq_learner_set_zeros(learner, STEQ_ZEROS_SAMPLING);
  g_autoptr(SteqTree) full = learned(learner, table);
  CHECK_EQUAL(count_at(full, "b/v"), 0);

  steq_learner_set_zeros(learner, STEQ_ZEROS_DEFAULT);
  steq_learner_set_notes(learner, append_note, notes);
  CHECK(steq_learner_add_statement(learner, "X _||_ Y", NULL));
  g_autoptr(SteqTree) stated = learned(learner, table);
  CHECK_NEW_TEXT(as_poly(stated), "a*(u + v) + b*(u + v)");
  CHECK(notes->len > 0);

  steq_learner_set_zeros(learner, STEQ_ZEROS_STRUCTURAL);
  CHECK_FAILS(steq_learn(learner, table, NULL, &error), STEQ_ERROR_MOVE);

  steq_learner_set_saturated(learner, TRUE);
  g_autoptr(SteqTree) unmerged = learned(learner, table);
  CHECK_EQUAL(steq_tree_stages(unmerged), 3);
}

static void a_network_lists_parents_first(void) {
  g_autoptr(SteqLearner) learner = steq_learner_new();
  CHECK(!steq_learner_network_order(learner));
  CHECK_FAILS(steq_learner_set_network(learner, "[A|B][B|A]", "net", &error), STEQ_ERROR_INPUT);

  CHECK(steq_learner_set_network(learner, "[C|B][A][B|A]", "net", NULL));
  CHECK(g_strv_equal(steq_learner_network_order(learner), LIST("A", "B", "C")));
}

static void a_cancelled_budget_stops_the_learner(void) {
  g_autoptr(SteqTable) table = ward_in_memory();
  g_autoptr(SteqLearner) learner = steq_learner_new();
  g_autoptr(SteqBudget) budget = steq_budget_new();
  steq_budget_cancel(budget);

  CHECK_FAILS(steq_learn(learner, table, budget, &error), STEQ_ERROR_STOPPED);
}

static void data_replace_counts_by_the_names_of_columns(void) {
  g_autoptr(SteqTree) tree = ward_tree();
  g_autoptr(SteqTable) table =
      counted_csv("Fall,Bed,Risk,Units\nNo,a,Low,1\nNo,b,Low,2\n,a,Gone,4\n");
  g_autoptr(SteqTree) counted = steq_tree_with_data(tree, table, NULL, NULL, NULL);
  CHECK(counted);
  CHECK_EQUAL(count_at(counted, "Low/No"), 3);
  CHECK_EQUAL(count_at(counted, "High"), 0);
  CHECK_EQUAL(count_at(counted, "Gone"), 4);
  CHECK_EQUAL(count_at(tree, "Gone"), 20);

  g_autoptr(SteqTable) stray = counted_csv("Risk,Fall,Units\nLow,No,1\nLow,Maybe,1\n");
  CHECK_FAILS(steq_tree_with_data(tree, stray, NULL, NULL, &error), STEQ_ERROR_INPUT);

  g_autoptr(SteqTable) narrow = counted_csv("Risk,Units\nLow,1\nHigh,1\n");
  CHECK_FAILS(steq_tree_with_data(tree, narrow, NULL, NULL, &error), STEQ_ERROR_INPUT);
}

static void data_give_variables_to_a_tree_without_any(void) {
  g_autoptr(SteqTree) tree = parse("High*(Yes + No) + Low*(Yes + No) + Gone");
  g_autoptr(SteqTable) table = ward_in_memory();
  g_autoptr(GString) notes = g_string_new(NULL);
  g_autoptr(SteqTree) counted = steq_tree_with_data(tree, table, append_note, notes, NULL);
  CHECK(counted);

  g_autoptr(SteqTree) expected = ward_tree();
  CHECK(same_staged_tree(counted, expected));
  CHECK_CONTAINS(notes->str, "Fall");
}

SUITE(interface_tables, TEST(columns_in_memory_give_the_same_tree_as_csv),
      TEST(a_factor_keeps_the_order_of_its_levels), TEST(texts_are_copied_and_taken_as_they_stand),
      TEST(mistakes_in_columns_are_reported_at_the_end), TEST(parsing_reads_only_the_length_given),
      TEST(options_are_copied_and_can_be_restored), TEST(a_workbook_can_be_read_from_memory),
      TEST(the_learner_merges_only_situations_that_are_alike),
      TEST(missing_values_are_refused_or_dropped_or_kept),
      TEST(unseen_combinations_are_kept_when_asked_for_or_needed),
      TEST(a_network_lists_parents_first), TEST(a_cancelled_budget_stops_the_learner),
      TEST(data_replace_counts_by_the_names_of_columns),
      TEST(data_give_variables_to_a_tree_without_any));
