#include "child_score.h"
#include "cli.h"

static const Flag options[] = {
    {"alpha", "A...", "imaginary sample size; repeat it, or write 1,10,100, for a table", 0},
    {"explain", NULL, "show each stage's priors, counts and term (of --score)", 0},
    SCORE_OPTIONS,
    DATA_OPTIONS,
    JSON_OPTION,
    {0}};

/* The scores that a row may hold. The chosen one always appears. */
typedef enum { SHOWN_ALWAYS, SHOWN_IN_JSON, SHOWN_IF_CHOSEN } Shown;

static const struct {
  const char *name, *key, *title;
  Shown shown;
} columns[] = {
    {"bdepu", "bdepu", "log BDepu", SHOWN_ALWAYS},
    {"cs-bdeu", "cs_bdeu", "log CS-BDeu", SHOWN_ALWAYS},
    {"cs-bdeu-situations", "cs_bdeu_situations", "log CS-BDeu (situations)", SHOWN_IN_JSON},
    {"cs-bdeu-edges", "cs_bdeu_edges", "log CS-BDeu (edges)", SHOWN_IN_JSON},
    {"log-likelihood", "log_likelihood", "log-likelihood", SHOWN_ALWAYS},
    {"bic", "bic", "BIC", SHOWN_ALWAYS},
    {"bde", "bde", "log BDe", SHOWN_IF_CHOSEN},
    {"bd", "bd", "log BD", SHOWN_IF_CHOSEN},
    {"custom", "custom", "custom score", SHOWN_IF_CHOSEN}};

static GArray *read_alphas(const Args *args) {
  GArray *alphas = cli_alphas(args);
  double by_default = STEQ_ALPHA_DEFAULT;
  if (alphas->len == 0) g_array_append_val(alphas, by_default);
  return alphas;
}

/* ---- Rows: one model at one alpha. They are made as JSON, and the text is printed from
 * that. ---- */

static json_t *explain_stage(const SteqTree *tree, int stage, const SteqTerms *terms,
                             bool has_priors) {
  json_t *labels = json_array();
  for (int label = 0; label < steq_tree_stage_labels(tree, stage); label++) {
    json_t *prior = has_priors ? json_real(steq_terms_prior(terms, stage, label)) : NULL;
    json_array_append_new(
        labels, json_pack("{ss so* sI}", "label", steq_tree_label_text(tree, stage, label), "prior",
                          prior, "count", (json_int_t)steq_tree_label_count(tree, stage, label)));
  }

  int first = steq_tree_first_situation(tree, stage);
  g_autofree char *at = steq_tree_vertex_path(tree, first);
  return json_pack("{ss ss? ss? si so sf}", "at", at, "stage", steq_tree_stage_name(tree, stage),
                   "variable", steq_tree_vertex_variable(tree, first), "situations",
                   steq_tree_stage_situations(tree, stage), "labels", labels, "term",
                   steq_terms_of_stage(terms, stage));
}

static bool add_explanation(json_t *row, const SteqTree *tree, const SteqScore *score,
                            GError **error) {
  g_autoptr(SteqTerms) terms = steq_score_terms(score, tree, error);
  if (!terms) return false;

  json_t *stages = json_array();
  for (int stage = 0; stage < steq_tree_stages(tree); stage++)
    json_array_append_new(stages, explain_stage(tree, stage, terms, steq_score_has_priors(score)));
  json_object_set_new(row, "explain", stages);
  return true;
}

static json_t *score_row(const Args *args, const SteqTree *tree, const SteqScore *chosen,
                         double alpha, GError **error) {
  if (alpha == STEQ_ALPHA_DEFAULT) alpha = steq_tree_atoms(tree);
  bool is_custom = args_has(args, "score-command");
  g_autoptr(SteqScore) at_alpha = is_custom ? NULL : steq_score_with_alpha(chosen, alpha, NULL);
  const SteqScore *score = is_custom ? chosen : at_alpha;

  double value;
  if (!steq_score_evaluate(score, tree, &value, NULL, error)) return NULL;

  g_autoptr(json_t) row = json_pack(
      "{ss si si si sI sb sf}", "model", steq_tree_name(tree), "atoms", steq_tree_atoms(tree),
      "stages", steq_tree_stages(tree), "parameters", steq_tree_parameters(tree), "observations",
      (json_int_t)steq_tree_observations(tree), "square_free", steq_tree_is_square_free(tree),
      "alpha", alpha);

  const char *chosen_name = is_custom ? "custom" : steq_score_name(score);
  Shown rarest = args_has(args, "json") ? SHOWN_IN_JSON : SHOWN_ALWAYS;
  for (size_t i = 0; i < G_N_ELEMENTS(columns); i++) {
    if (strcmp(columns[i].name, chosen_name) == 0)
      json_object_set_new(row, columns[i].key, json_real(value));
    else if (columns[i].shown <= rarest)
      json_object_set_new(row, columns[i].key,
                          json_real(cli_builtin_score(columns[i].name, alpha, tree)));
  }

  if (cli_scores_stated_priors(args)) json_object_set_new(row, "prior", cli_json_mass(tree));
  if (args_has(args, "explain") && !add_explanation(row, tree, score, error)) return NULL;
  return g_steal_pointer(&row);
}

/* ---- Text ---- */

static double number_in(const json_t *object, const char *key) {
  return json_number_value(json_object_get(object, key));
}
static const char *text_in(const json_t *object, const char *key) {
  return json_string_value(json_object_get(object, key));
}
static json_int_t integer_in(const json_t *object, const char *key) {
  return json_integer_value(json_object_get(object, key));
}

static void print_stage(const json_t *stage) {
  const char *variable = text_in(stage, "variable");
  printf("\n%s at %s", variable ? variable : "Floret", text_in(stage, "at"));
  if (integer_in(stage, "situations") > 1)
    printf(" (stage %s, %" JSON_INTEGER_FORMAT " situations)", text_in(stage, "stage"),
           integer_in(stage, "situations"));
  printf(": term %.6f\n", number_in(stage, "term"));

  const json_t *labels = json_object_get(stage, "labels");
  for (size_t i = 0; i < json_array_size(labels); i++) {
    const json_t *label = json_array_get(labels, i);
    if (json_object_get(label, "prior")) printf("  prior %-10.6g", number_in(label, "prior"));
    printf("  count %-10" JSON_INTEGER_FORMAT " %s\n", integer_in(label, "count"),
           text_in(label, "label"));
  }
}

static void print_explanation(const json_t *row, const SteqScore *chosen) {
  printf("\nThe terms of %s for %s", steq_score_title(chosen), text_in(row, "model"));
  if (steq_score_has_alpha(chosen)) printf(", at alpha %g", number_in(row, "alpha"));
  printf(":\n");

  const json_t *stages = json_object_get(row, "explain");
  for (size_t i = 0; i < json_array_size(stages); i++) print_stage(json_array_get(stages, i));
}

static void print_single(const json_t *row) {
  static const char *const sizes[][2] = {{"atoms", "atom"},
                                         {"stages", "stage"},
                                         {"parameters", "free parameter"},
                                         {"observations", "observation"}};
  printf("%s", text_in(row, "model"));
  for (size_t i = 0; i < G_N_ELEMENTS(sizes); i++) {
    guint64 size = (guint64)integer_in(row, sizes[i][0]);
    printf("%c %s %s%s", i == 0 ? ':' : ',', grouped(size).text, sizes[i][1], plural(size));
  }
  printf("%s\n", json_is_true(json_object_get(row, "square_free")) ? "" : "; not square-free");

  printf("  %-16s %16g\n", "alpha", number_in(row, "alpha"));
  for (size_t i = 0; i < G_N_ELEMENTS(columns); i++)
    if (json_object_get(row, columns[i].key))
      printf("  %-16s %16.6f\n", columns[i].title, number_in(row, columns[i].key));
}

static void print_table(const json_t *rows) {
  printf("%10s %10s", "alpha", "parameters");
  for (size_t i = 0; i < G_N_ELEMENTS(columns); i++)
    if (json_object_get(json_array_get(rows, 0), columns[i].key)) printf(" %16s", columns[i].title);
  printf("  model\n");

  for (size_t r = 0; r < json_array_size(rows); r++) {
    const json_t *row = json_array_get(rows, r);
    printf("%10g %10" JSON_INTEGER_FORMAT, number_in(row, "alpha"), integer_in(row, "parameters"));
    for (size_t i = 0; i < G_N_ELEMENTS(columns); i++)
      if (json_object_get(row, columns[i].key))
        printf(" %*.6f", (int)MAX(16, strlen(columns[i].title)), number_in(row, columns[i].key));
    printf("  %s\n", text_in(row, "model"));
  }
}

/* `weighted` receives the models whose own priors were used. */
static json_t *score_all(const Args *args, const GArray *alphas, const SteqScore *chosen,
                         GPtrArray *weighted, GError **error) {
  g_autoptr(json_t) rows = json_array();
  for (int model = 0; args_operands(args)[model]; model++) {
    g_autoptr(SteqTree) tree = cli_load(args, model, error);
    if (!tree) return NULL;
    if (cli_scores_stated_priors(args)) g_ptr_array_add(weighted, steq_tree_ref(tree));

    for (guint i = 0; i < alphas->len; i++) {
      json_t *row = score_row(args, tree, chosen, g_array_index(alphas, double, i), error);
      if (!row) return NULL;
      json_array_append_new(rows, row);
    }
  }
  return g_steal_pointer(&rows);
}

static Status run(const Args *args, GError **error) {
  args_exclusive(args, "explain", "score-command", NULL);
  g_autoptr(GArray) alphas = read_alphas(args);
  g_autoptr(SteqScore) chosen = cli_score(args, STEQ_ALPHA_DEFAULT, true, error);
  g_autoptr(GPtrArray) weighted = g_ptr_array_new_with_free_func((GDestroyNotify)steq_tree_free);
  g_autoptr(json_t) rows = chosen ? score_all(args, alphas, chosen, weighted, error) : NULL;
  if (!rows || !child_score_finish(error)) return STATUS_BAD_INPUT;

  json_t *only_row = json_array_size(rows) == 1 ? json_array_get(rows, 0) : NULL;
  if (args_has(args, "json")) {
    cli_print_json(only_row ? json_incref(only_row) : json_pack("{sO}", "scores", rows));
    return STATUS_DONE;
  }

  if (only_row) print_single(only_row);
  else print_table(rows);
  for (guint i = 0; i < weighted->len; i++) cli_print_mass(stdout, weighted->pdata[i]);
  if (!args_has(args, "explain")) return STATUS_DONE;

  for (size_t i = 0; i < json_array_size(rows); i++)
    print_explanation(json_array_get(rows, i), chosen);
  return STATUS_DONE;
}

const Command score_command = {
    .name = "score",
    .operands = "MODEL...",
    .summary = "Score models, at one alpha or several",
    .example = "steq score examples/titanic-s1.json examples/titanic-s3.json --alpha 1,12,100",
    .fewest_operands = 1,
    .most_operands = G_MAXINT,
    .options = options,
    .run = run,
};
