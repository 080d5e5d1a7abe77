#include "formats/output.h"
#include "fuzz/targets.h"
#include "model/path.h"
#include "unit/support.h"

#include <locale.h>

static void check_identical(const SteqTree *a, const SteqTree *b) {
  g_autofree char *first = steq_tree_to_json(a);
  g_autofree char *second = steq_tree_to_json(b);
  CHECK_TEXT(first, second);
}

static void check_round_trips(const SteqTree *tree) {
  g_autoptr(SteqTree) json = reloaded(tree, "model.json");
  g_autoptr(SteqTree) dot = reloaded(tree, "model.dot");
  g_autoptr(SteqTree) poly = reloaded(tree, "model.poly");
  check_identical(json, tree);
  check_identical(dot, tree);
  CHECK_EQUAL(poly->shape.nodes, tree->shape.nodes);
  for (int node = 1; node < tree->shape.nodes; node++) {
    CHECK_EQUAL(poly->shape.code[node], tree->shape.code[node]);
    CHECK_TEXT(tree_edge_label(poly, node), tree_edge_label(tree, node));
  }
}

static void models_survive_every_format(void) {
  static const char *const files[] = {"examples/titanic-s1.json",    "examples/titanic-s3.json",
                                      "examples/figure1.json",       "tests/data/awkward.json",
                                      "tests/data/cegpy-repeat.dot", "tests/data/stagedtrees.json"};
  for (size_t i = 0; i < G_N_ELEMENTS(files); i++) {
    g_autoptr(SteqTree) tree = load_file(files[i]);
    check_round_trips(tree);
  }
  g_autoptr(GRand) random = g_rand_new_with_seed(11);
  for (int round = 0; round < test_rounds(20); round++) {
    g_autoptr(SteqTree) tree = random_tree(random, 3 + round % 40, round % 2);
    check_round_trips(tree);
  }
}

static void any_label_can_be_named_in_a_path(void) {
  g_autoptr(SteqTree) tree = load_file("tests/data/awkward.json");
  for (int node = 0; node < tree->shape.nodes; node++) {
    g_autofree char *path = path_to(tree, node);
    CHECK_EQUAL(path_find(tree, 0, path, NULL), node);
  }
  CHECK_EQUAL(path_find(tree, 0, "</script><b>/N/A", NULL), 6);
  CHECK_EQUAL(path_find(tree, 0, "<\\/script><b>/two\\nlines", NULL), 7);
  CHECK_EQUAL(atoms_observed(tree->atoms, 6), 9007199254740993);
}

static void files_of_version_1_still_open(void) {
  g_autoptr(SteqTree) expected = load_example("titanic-s3");
  g_autoptr(SteqTree) json = load_file("tests/data/version1.json");
  g_autoptr(SteqTree) dot = load_file("tests/data/version1.dot");
  g_autoptr(SteqTree) poly = load_file("tests/data/version1.poly");
  check_identical(json, expected);
  check_identical(dot, expected);
  CHECK_EQUAL(poly->shape.nodes, expected->shape.nodes);
  CHECK_EQUAL(
      memcmp(poly->shape.code, expected->shape.code, (size_t)poly->shape.nodes * sizeof(int)), 0);
}

static void check_reads_as(const char *text, const char *expected) {
  g_autoptr(SteqTree) tree = parse(text);
  g_autofree char *found = as_poly(tree);
  CHECK_TEXT(found, expected);
}

static void polynomials_are_read_as_papers_write_them(void) {
  check_reads_as("t0 + t1(p1 + p2) + t2 (p2+p1)  # a comment", "t0 + t1*(p1 + p2) + t2*(p1 + p2)");
  check_reads_as("(a + b)(x + y)", "a*(x + y) + b*(x + y)");
  check_reads_as("(x + y)*a + b c", "a*(x + y) + b*(c)");
  g_autoptr(SteqTree) tree = parse("t1*(p2 + p1) + θ");
  g_autofree char *name = atoms_describe(tree->atoms, 0);
  CHECK_TEXT(name, "p2*t1");
}

static void the_peers_formats_are_read(void) {
  g_autoptr(SteqTree) cegpy = load_file("tests/data/cegpy.dot");
  g_autofree char *text = as_poly(cegpy);
  CHECK_TEXT(text, "High*(Treated*(\"No fall\" + Fall) + Untreated*(Fall@2 + \"No fall\"@2)) + "
                   "Low*(\"No fall\" + Fall)");
  CHECK_EQUAL(steq_tree_label_count(cegpy, 2, 1), 4 + 15);

  /* Stage 1 of B and stage 1 of C are different stages. */
  g_autoptr(SteqTree) r = load_file("tests/data/stagedtrees.json");
  CHECK_EQUAL(steq_tree_parameters(r), 5);
  CHECK_NEAR(score_tree(SCORE_LOG_LIKELIHOOD, 1, r),
             12 * log(0.6) + 8 * log(0.4) + 4 * log(0.2) + 16 * log(0.8) + 3 * log(0.75) +
                 log(0.25) + 6 * log(0.375) + 10 * log(0.625),
             1e-10);
  g_autoptr(SteqTree) shuffled =
      parse("{\"counts\":[3,1,2,6,0,0,4,4],\"stages\":{\"C\":[1,2,\"UNOBSERVED\",2],\"B\":[1,1]},"
            "\"tree\":{\"C\":[\"no\",\"yes\"],\"B\":[0,1],\"A\":[\"x\",\"y\"]}}");
  check_identical(shuffled, r);
}

static void encodings_give_one_model(void) {
  static const char *const encodings[] = {"UTF-16", "UTF-16BE", "UTF-32", "WINDOWS-1252"};
  const char *text = "\"café\" + b*(x + y)\r\n";
  g_autoptr(SteqTree) expected = parse(text);
  for (size_t i = 0; i < G_N_ELEMENTS(encodings); i++) {
    gsize length;
    g_autofree char *bytes = g_convert(text, -1, encodings[i], "UTF-8", NULL, &length, NULL);
    g_autoptr(SteqTree) tree = steq_tree_parse(bytes, length, "text", NULL);
    CHECK(tree);
    check_identical(tree, expected);
  }
}

/* The build makes this locale, as the machine may lack it. */
static void a_decimal_comma_changes_nothing(void) {
  g_autoptr(SteqTree) tree = load_example("titanic-s1");
  g_autofree char *path = scratch_path("locale.dot");
  g_autofree char *plain = NULL;
  g_autofree char *german = NULL;
  CHECK(steq_tree_save(tree, path, NULL));
  CHECK(g_file_get_contents(path, &plain, NULL, NULL));
  CHECK(setlocale(LC_NUMERIC, "de_DE.UTF-8"));
  CHECK_EQUAL(*localeconv()->decimal_point, ',');
  bool saved = steq_tree_save(tree, path, NULL) && g_file_get_contents(path, &german, NULL, NULL);
  g_autofree char *prior = source_path("tests/data/version1-prior.json");
  g_autoptr(SteqScore) bde = steq_score_new_bde(prior, 1, NULL);
  setlocale(LC_NUMERIC, "C");
  CHECK(saved);
  CHECK(bde);
  CHECK(bde->prior[1] == 0.3);
  CHECK_TEXT(german, plain);
}

static void an_unfinished_file_leaves_the_old_one(void) {
  g_autofree char *path = scratch_path("kept.txt");
  g_autofree char *contents = NULL;
  CHECK(g_file_set_contents(path, "old", -1, NULL));
  Output *output = output_open(path, NULL);
  CHECK(output);
  CHECK(output_write(output, "new", 3, NULL));
  output_free(output);
  CHECK(g_file_get_contents(path, &contents, NULL, NULL));
  CHECK_TEXT(contents, "old");
}

/* Each file is named after the reader that it once broke. */
static void inputs_found_by_fuzzing_are_handled(void) {
  g_autofree char *folder_path = source_path("tests/fuzz/found");
  g_autoptr(GDir) folder = g_dir_open(folder_path, 0, NULL);
  CHECK(folder);
  int replayed = 0;
  for (const char *name; (name = g_dir_read_name(folder));) {
    g_autofree char *path = g_build_filename(folder_path, name, NULL);
    g_autofree char *target = g_strndup(name, strcspn(name, "-"));
    g_autofree char *bytes = NULL;
    gsize length;
    CHECK(g_file_get_contents(path, &bytes, &length, NULL));
    CHECK_TEXT(fuzz_one(target, bytes, length) ? name : "a broken invariant", name);
    replayed++;
  }
  CHECK(replayed > 0);
}

SUITE(formats, TEST(models_survive_every_format), TEST(any_label_can_be_named_in_a_path),
      TEST(files_of_version_1_still_open), TEST(polynomials_are_read_as_papers_write_them),
      TEST(the_peers_formats_are_read), TEST(encodings_give_one_model),
      TEST(a_decimal_comma_changes_nothing), TEST(an_unfinished_file_leaves_the_old_one),
      TEST(inputs_found_by_fuzzing_are_handled));
