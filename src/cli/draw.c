#include "cli.h"

static const Flag options[] = {
    {"output", "FILE", "the picture: .svg, .png, .pdf or .dot", 'o'},
    {"ceg", NULL, "draw the chain event graph instead of the tree", 0},
    {"graph", NULL, "draw the variables, and how each depends on its parents", 0},
    {"edges", "WHAT",
     "counts (default), priors, probabilities (fitted by maximum likelihood) or labels", 0},
    {"score", "NAME", "whose priors to show (default bdepu)", 0},
    PRIOR_OPTION,
    ALPHA_OPTION,
    DATA_OPTIONS,
    {0}};

static Status run(const Args *args, GError **error) {
  static const char *const edge_texts[] = {[STEQ_EDGES_COUNTS] = "counts",
                                           [STEQ_EDGES_PRIORS] = "priors",
                                           [STEQ_EDGES_PROBABILITIES] = "probabilities",
                                           [STEQ_EDGES_LABELS] = "labels",
                                           NULL};
  const char *path = args_required(args, "output");
  args_exclusive(args, "graph", "ceg", NULL);
  args_exclusive(args, "graph", "edges", NULL);
  SteqEdgeText edges = (SteqEdgeText)args_choice(args, "edges", edge_texts);

  g_autoptr(SteqScore) score = cli_score(args, cli_alpha(args), true, error);
  if (!score) return STATUS_BAD_INPUT;
  if (!steq_score_has_priors(score))
    args_refuse(args, "%s has no priors to draw", steq_score_name(score));

  g_autoptr(SteqTree) tree = cli_load(args, 0, error);
  if (!tree) return STATUS_BAD_INPUT;
  if (args_has(args, "graph")) {
    g_autoptr(SteqPicture) graph = steq_picture_of_variables(tree, NULL, error);
    return graph && steq_picture_save(graph, path, error) ? STATUS_DONE : STATUS_BAD_INPUT;
  }

  g_autoptr(SteqPicture) picture =
      args_has(args, "ceg") ? steq_picture_of_ceg(tree) : steq_picture_of_tree(tree);
  if (!steq_picture_set_edges(picture, edges, score, error)) return STATUS_BAD_INPUT;
  return steq_picture_save(picture, path, error) ? STATUS_DONE : STATUS_BAD_INPUT;
}

const Command draw_command = {
    .name = "draw",
    .operands = "MODEL -o FILE",
    .summary = "Draw a tree, its chain event graph, or the graph of its variables",
    .example = "steq draw examples/titanic-s1.json --ceg --edges probabilities -o ceg.svg",
    .fewest_operands = 1,
    .most_operands = 1,
    .options = options,
    .run = run,
};
