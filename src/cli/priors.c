#include "priors.h"

enum { LEAKS_PRINTED = 20 };

#define FOR_LEAKS(vertex, tree)                                  \
  for (int vertex = steq_tree_next_leak(tree, 0); (vertex) >= 0; \
       (vertex) = steq_tree_next_leak(tree, vertex))

static double prior_leaving(const SteqTree *tree, int situation) {
  double sum = 0;
  for (int edge = 0; edge < steq_tree_edges(tree, situation); edge++)
    sum += steq_tree_vertex_prior(tree, steq_tree_child(tree, situation, edge));
  return sum;
}

static void print_leak(FILE *out, const SteqTree *tree, int situation) {
  g_autofree char *place = steq_tree_vertex_path(tree, situation);
  double entering = steq_tree_vertex_prior(tree, situation);
  double leaving = prior_leaving(tree, situation);
  fprintf(out, "  at %s, %.11g enters and %.11g leaves: %.6g %s\n", place, entering, leaving,
          ABS(leaving - entering), leaving > entering ? "appears" : "vanishes");
}

void cli_print_mass(FILE *out, const SteqTree *tree) {
  if (steq_tree_next_leak(tree, 0) < 0) {
    fprintf(out,
            "The prior on %s conserves mass. So it is a BDe prior, of imaginary sample size %g, "
            "and holds for every member of the class.\n",
            steq_tree_name(tree), steq_tree_vertex_prior(tree, 0));
    return;
  }

  fprintf(out, "The prior on %s does not conserve mass:\n", steq_tree_name(tree));
  int leaks = 0;
  FOR_LEAKS(situation, tree) {
    leaks++;
    if (leaks <= LEAKS_PRINTED) print_leak(out, tree, situation);
  }
  if (leaks > LEAKS_PRINTED)
    fprintf(out, "  and at %d more situations, which --json lists\n", leaks - LEAKS_PRINTED);

  fprintf(out,
          "The score holds for this tree. But all that the members of a class are sure to share "
          "is their outcomes, and no weights on the outcomes add up to these. So the prior does "
          "not say what weights another member's edges should have.\n");
}

json_t *cli_json_mass(const SteqTree *tree) {
  json_t *leaks = json_array();
  FOR_LEAKS(situation, tree) {
    g_autofree char *place = steq_tree_vertex_path(tree, situation);
    json_array_append_new(leaks, json_pack("{ss sf sf}", "at", place, "enters",
                                           steq_tree_vertex_prior(tree, situation), "leaves",
                                           prior_leaving(tree, situation)));
  }
  return json_pack("{sb sf so}", "conserves_mass", json_array_size(leaks) == 0, "mass",
                   steq_tree_vertex_prior(tree, 0), "leaks", leaks);
}

static void print_floret(FILE *out, const SteqTree *tree, int situation) {
  for (int edge = 0; edge < steq_tree_edges(tree, situation); edge++) {
    int child = steq_tree_child(tree, situation, edge);
    fprintf(out, "%s%s %g", edge > 0 ? "; " : "", steq_tree_vertex_label(tree, child),
            steq_tree_vertex_prior(tree, child));
    if (steq_tree_edges(tree, child) == 0) continue;

    fprintf(out, " (");
    print_floret(out, tree, child);
    fprintf(out, ")");
  }
}

void cli_print_priors(FILE *out, const SteqTree *tree) {
  print_floret(out, tree, 0);
  fprintf(out, "\n");
}

void cli_note_lost_priors(const SteqTree *tree) {
  if (steq_tree_next_leak(tree, 0) >= 0)
    cli_note("%s: its priors do not conserve mass, so they cannot follow a move and are "
             "left out; 'steq score --score bd' says where",
             steq_tree_name(tree));
}
