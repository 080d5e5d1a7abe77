#include "unit/support.h"

/* In these texts ' stands for ", and a leading @ for the start of a model up to its root. */
static void check_refused(const char *brief, const char *cause) {
  g_autofree char *text =
      *brief == '@' ? g_strconcat("{'format':'steq-tree','version':1,'root':", brief + 1, "}", NULL)
                    : g_strdup(brief);
  g_strdelimit(text, "'", '"');
  g_autoptr(GError) error = NULL;
  g_autoptr(SteqTree) tree = steq_tree_parse(text, strlen(text), "bad", &error);
  CHECK_CONTAINS(error ? error->message : "accepted", cause);
  CHECK(error);
  CHECK(g_str_has_prefix(error->message, "bad:"));
}

static void bad_models_are_refused_with_place_and_cause(void) {
  static const char *const cases[][2] = {
      {" \n", "the file is empty"},
      {"Sex,Age\nMale,Adult\n", "steq learn"},
      {"{'format':'steq-tree','version':2,'root':{}}", "bad:1:34: format version 2 is newer"},
      {"{'format':'steq-tree','root':{'edges':[{'label':'a'}]}}", "has no \"version\""},
      {"@{'edges':[]}", "at /: the situation has no edges"},
      {"@{'edges':[{'label':'a'},\n{'label':'b','cuont':1}]}", "bad:2:21: unknown key 'cuont'"},
      {"@{'edges':[{'label':'a','cuont':1}]}", "did you mean 'count'?"},
      {"@{'edges':[{'label':'a','count':1,'count':2}]}", "duplicate key 'count'"},
      {"@{'edges':[{'label':'a','atom':{'X':'1','X':'2'}}]}", "duplicate object key"},
      {"@{'edges':[{'label':'a'},{'label':'a'}]}", "at /: the label 'a' is repeated"},
      {"@{'edges':[{'label':'a','atom':{'X':'1','Y':'2'}},{'label':'b','atom':{'Y':'2','X':'1'}}]}",
       "at b: the atom 'X=1, Y=2' is repeated"},
      {"@{'edges':[{'label':'a/b'},{'label':'a','to':{'edges':[{'label':'b'}]}}]}",
       "the atom 'a/b' is repeated"},
      {"@{'edges':[{'label':'a','to':{'stage':'u','edges':[{'label':'x'}]}},{'label':'b','to':{'"
       "stage':'u','edges':[{'label':'y'}]}}]}",
       "at b: stage u has the labels 'y' here, but 'x' at a"},
      {"@{'edges':[{'label':'a','count':-1}]}", "at a: a count cannot be negative"},
      {"@{'edges':[{'label':'a','count':1.5}]}", "at a: a count must be a whole number"},
      {"@{'edges':[{'label':'a','count':99999999999999999999}]}", "too big integer"},
      {"@{'edges':[{'label':'a','count':9000000000000000000},{'label':'b','count':"
       "9000000000000000000}]}",
       "at b: the counts overflow"},
      {"@{'edges':[{'label':'a','count':1,'to':{'edges':[{'label':'b'}]}}]}", "belong to leaves"},
      {"{'tree':{'A':['x','y'],'B':['u','v']},'stages':{'B':['1']},'counts':[1,2,3,4]}",
       "stages.B: 1 stages are listed for 2"},
      {"{'tree':{'A':['x','y']},'stages':[],'counts':[1]}", "1 counts are listed for 2 atoms"},
      {"digraph { a -> b [label=x]; b -> a [label=y] }", "cycle"},
      {"digraph { r -> l [label=x]; a -> b [label=x]; b -> a [label=y] }", "it lies on a cycle"},
      {"digraph { a -> b [label=x]; c -> d [label=y] }", "nodes a and c: a tree has one root"},
      {"digraph { a -> b }", "the edge a -> b has no label"},
      {"digraph { a -> b [label='x\\n5']; b -> c [label='y\\n4'] }",
       "at x: the edge's count is 5, but the counts below it add up to 4"},
      {"digraph { a -> b [label='x\\n-5'] }", "cannot be negative"},
      {"digraph {\n a -> ; }", "syntax error in line 2"},
      {"digraph { steq_version=2; a }", "format version 2 is newer"},
      {"graph { a -- b }", "undirected"},
      {"a + (b", "bad:1:7: the file ends too early"},
      {"a + 2*b", "bad:1:5: a staged tree's polynomial has no coefficients"},
      {"a*(x + y) + a*z", "the label 'a' is repeated"},
  };
  for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) check_refused(cases[i][0], cases[i][1]);
}

static void every_truncation_is_refused(void) {
  static const char *const files[] = {"tests/data/version1.json",
                                      "tests/data/version1-learned.json", "tests/data/cegpy.dot",
                                      "tests/data/stagedtrees.json"};
  for (size_t i = 0; i < G_N_ELEMENTS(files); i++) {
    g_autofree char *path = source_path(files[i]);
    g_autofree char *text = NULL;
    gsize length;
    CHECK(g_file_get_contents(path, &text, &length, NULL));
    for (gsize cut = 0; cut < length - 1; cut++)
      CHECK_REFUSED(steq_tree_parse(text, cut, "cut", &error), "cut:");
    /* libcgraph's scanner must have recovered. */
    g_autoptr(SteqTree) whole = parse(text);
  }
}

/* Each # is the piece's number; after an arrow, the next number. */
static GString *repeated(const char *start, const char *piece, int times) {
  GString *text = g_string_new(start);
  for (int i = 0; i < times; i++) {
    g_auto(GStrv) parts = g_strsplit(piece, "#", -1);
    for (int part = 0; parts[part]; part++) {
      if (part > 0) g_string_append_printf(text, "%d", i + (part == 2 && strstr(piece, "->")));
      g_string_append(text, parts[part]);
    }
  }
  return text;
}

static void deep_nesting_is_refused_in_each_format(void) {
  static const char *const cases[][3] = {
      {"@", "{'edges':[{'label':'a','to':", "more than 2,000 levels"},
      {"@{'edges':[{'label':", "[", "maximum parsing depth"},
      {"", "b# + a#*(", "nest deeper than the limit"},
      {"z + ", "a# ", "more than 2,000 levels"},
      {"", "(a#)", "more than 2,000 levels"},
      {"digraph ", "{", "braces nest deeper"},
      {"digraph {", "n# -> n# [label=x];", "more than 2,000 levels"}};
  for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(GString) text = repeated(cases[i][0], cases[i][1], 50000);
    if (strstr(cases[i][1], "->")) g_string_append_c(text, '}');
    check_refused(text->str, cases[i][2]);
  }
}

static void a_depth_of_2000_is_read(void) {
  g_autoptr(GString) text = repeated("", "b# + a#*(", 1999);
  g_string_append(text, "x + y");
  for (int i = 0; i < 1999; i++) g_string_append_c(text, ')');
  g_autoptr(SteqTree) tree = parse(text->str);
  g_autoptr(SteqTree) again = reloaded(tree, "deep.json");
  CHECK_EQUAL(steq_tree_atoms(tree), 2001);
  CHECK(same_staged_tree(tree, again));
}

SUITE(bad_input, TEST(bad_models_are_refused_with_place_and_cause),
      TEST(every_truncation_is_refused), TEST(deep_nesting_is_refused_in_each_format),
      TEST(a_depth_of_2000_is_read));
