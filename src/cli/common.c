/* Options that several commands share. */
#include "cli/cli.h"
#include "formats/formats.h"
#include "formats/output.h"
#include "learn/learn.h"

static SteqTree *attach_data(const Args *args, const SteqTree *tree, GError **error) {
  g_autoptr(GPtrArray) columns = g_ptr_array_copy(tree->atoms->variables, NULL, NULL);
  g_ptr_array_add(columns, NULL);
  bool named = atoms_have_variables(tree->atoms);
  TableOptions options = {.columns = named ? (const char *const *)columns->pdata : NULL,
                          .count_column = args_text(args, "count-column", NULL),
                          .sheet = args_text(args, "sheet", NULL),
                          .max_categories =
                              named ? MAX_ATOMS : tree->index.labels + DEFAULT_MAX_CATEGORIES,
                          .skip_unfit = !named};
  g_autoptr(Input) input = input_open(args_text(args, "data", NULL), error);
  g_autoptr(Table) table = input ? table_read(input, &options, error) : NULL;
  SteqTree *counted = table ? tree_attach_table(tree, table, error) : NULL;
  if (table) cli_notes(table->notes);
  return counted;
}

SteqTree *cli_load(const Args *args, int i, GError **error) {
  if (!args_has(args, "data") && (args_has(args, "count-column") || args_has(args, "sheet")))
    args_refuse(args, "--count-column and --sheet go with --data");
  g_autoptr(Input) input = input_open(args->operands->pdata[i], error);
  g_autoptr(SteqTree) tree = input ? model_read(input, error) : NULL;
  if (tree && input_guessed_encoding(input))
    cli_note("%s: warning: the file is not UTF-8, so it is read as Windows-1252; if labels look "
             "wrong, save it as UTF-8",
             tree->source);
  return tree && args_has(args, "data") ? attach_data(args, tree, error) : g_steal_pointer(&tree);
}

bool cli_save(const SteqTree *tree, const char *path, GError **error) {
  if (!steq_tree_save(tree, path, error)) return false;
  if (output_has_extension(path, ".poly") &&
      (tree->atoms->total > 0 || tree->atoms->variables->len > 0))
    cli_note("%s: a polynomial holds labels and stages only; counts, variables and atom names are "
             "left out",
             path);
  return true;
}

SteqScore *cli_score(const Args *args, double alpha, bool needs_prior, GError **error) {
  args_exclusive(args, "score", "score-command", NULL);
  if (args_has(args, "score-command"))
    return child_score_new(args_text(args, "score-command", NULL),
                           args_positive(args, "score-timeout", 15), error);
  const char *prior = args_text(args, "prior", NULL),
             *name = args_text(args, "score", prior ? "bde" : "bdepu");
  bool is_bde = strcmp(name, "bde") == 0;
  if (prior && !is_bde) args_refuse(args, "--prior goes with --score bde");
  if (is_bde && !prior && needs_prior) args_refuse(args, "--score bde needs --prior FILE");
  return prior ? steq_score_new_bde(prior, alpha, error) : score_new(name, alpha, error);
}

SteqClass cli_class(const Args *args) {
  const char *names[] = {class_name(STEQ_CLASS_ALL), class_name(STEQ_CLASS_SWAP),
                         class_name(STEQ_CLASS_VARIABLES), NULL};
  return (SteqClass)args_choice(args, "moves", names);
}

bool cli_draw_pair(const SteqTree *before, const SteqTree *after, const char *caption,
                   const char *path, GError **error) {
  if (!picture_check_path(path, before->shape.nodes + after->shape.nodes, error)) return false;
  g_autoptr(Graph) graph =
      picture_of_strip((const SteqTree *[]){before, after}, (const char *[]){"Before", caption}, 2);
  return picture_save(graph, path, error);
}
