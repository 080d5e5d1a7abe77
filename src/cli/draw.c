#include "cli/cli.h"

static const Flag options[] = {
    {"output", "FILE", "the picture: .svg, .png, .pdf or .dot", 'o'},
    {"ceg", NULL, "draw the chain event graph instead of the tree", 0},
    {"edges", "WHAT",
     "counts (default), priors, probabilities (fitted by maximum likelihood) or labels", 0},
    {"score", "NAME", "whose priors to show (default bdepu)", 0},
    {"prior", "FILE", "prior path probabilities, for bde", 0},
    ALPHA_OPTION,
    DATA_OPTIONS,
    {0}};

static Status run(const Args *args, GError **error) {
  const char *path = args_required(args, "output");
  EdgeText edges = (EdgeText)args_choice(
      args, "edges", (const char *[]){"counts", "priors", "probabilities", "labels", NULL});
  bool ceg = args_has(args, "ceg");
  g_autoptr(SteqScore) score = cli_score(args, cli_alpha(args), true, error);
  if (score && !score_has_alpha(score)) args_refuse(args, "%s has no priors to draw", score->name);
  g_autoptr(SteqTree) tree = score ? cli_load(args, 0, error) : NULL;
  g_autoptr(Scorer) scorer = tree ? scorer_new(score, tree, error) : NULL;
  if (!scorer || !picture_check_path(path, ceg ? 0 : tree->shape.nodes, error))
    return STATUS_BAD_INPUT;
  g_autoptr(Graph) graph = (ceg ? picture_of_ceg : picture_of_model)(tree, (Style){edges, scorer});
  return picture_save(graph, path, error) ? STATUS_DONE : STATUS_BAD_INPUT;
}

const Command draw_command = {
    "draw",
    "MODEL -o FILE",
    "Draw a tree, or its chain event graph",
    "steq draw examples/titanic-s1.json --ceg --edges probabilities -o ceg.svg",
    1,
    1,
    options,
    run};
