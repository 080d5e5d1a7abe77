#include "model/edge_priors.h"

#include "model/builder.h"
#include "model/path.h"

#include <math.h>

/* Enough for fractions that were written with ten digits. */
#define MASS_TOLERANCE 1e-9

gboolean steq_tree_has_priors(const SteqTree *tree) { return tree->prior != NULL; }

double tree_prior_leaving(const SteqTree *tree, int situation) {
  double sum = 0;
  for (int i = 0; i < shape_children(&tree->shape, situation); i++)
    sum += tree->prior[index_children(&tree->index, situation)[i]];
  return sum;
}

double steq_tree_vertex_prior(const SteqTree *tree, int vertex) {
  if (!tree->prior || !IS_BELOW(vertex, tree->shape.nodes)) return 0;
  return vertex == 0 ? tree_prior_leaving(tree, 0) : tree->prior[vertex];
}

int steq_tree_next_leak(const SteqTree *tree, int after) {
  if (!tree->prior || after >= tree->shape.nodes) return -1;

  for (int node = MAX(after, 0) + 1; node < tree->shape.nodes; node++) {
    if (tree->shape.code[node] < 0) continue;

    double entering = tree->prior[node];
    if (fabs(tree_prior_leaving(tree, node) - entering) > MASS_TOLERANCE * entering) return node;
  }
  return -1;
}

double *tree_atom_priors(const SteqTree *tree) {
  if (!tree->prior || steq_tree_next_leak(tree, 0) >= 0) return NULL;

  double *by_atom = g_new0(double, tree->atoms->count);
  for (int node = 1; node < tree->shape.nodes; node++)
    if (tree->shape.code[node] < 0) by_atom[~tree->shape.code[node]] = tree->prior[node];
  return by_atom;
}

void tree_spread_priors(SteqTree *tree, const double *by_atom) {
  tree->prior = g_new0(double, tree->shape.nodes);
  for (int node = tree->shape.nodes - 1; node > 0; node--) {
    int code = tree->shape.code[node];
    tree->prior[node] = code < 0 ? by_atom[~code] : tree_prior_leaving(tree, node);
  }
}

/* ---- Priors from another tree ---- */

/* Gives each draft the prior of the edge with its path. False if `from` lacks one. */
static bool copy_by_path(const SteqTree *tree, const SteqTree *from, Builder *builder,
                         GError **error) {
  g_autofree int *counterpart = ints_filled(tree->shape.nodes, 0);
  g_autoptr(GString) label = g_string_new(NULL);
  for (int node = 1; node < tree->shape.nodes; node++) {
    path_append_label(g_string_truncate(label, 0), tree_edge_label(tree, node));
    int above = counterpart[tree->index.parent[node]];
    int edge = path_find_edge(from, above, label->str, error);
    if (edge < 0) return false;

    counterpart[node] = index_children(&from->index, above)[edge];
    builder_draft(builder, node)->prior = from->prior[counterpart[node]];
  }
  return true;
}

static bool copy_by_atom(const SteqTree *tree, const SteqTree *from, Builder *builder) {
  g_autofree double *by_atom = tree_atom_priors(from);
  if (!by_atom || from->atoms->count != tree->atoms->count) return false;
  g_autofree int *match = atoms_match(tree->atoms, from->atoms);
  for (int atom = 0; atom < tree->atoms->count; atom++)
    if (match[atom] < 0) return false;

  for (int node = tree->shape.nodes - 1; node > 0; node--) {
    Draft *draft = builder_draft(builder, node);
    int code = tree->shape.code[node];
    draft->prior = code < 0 ? by_atom[match[~code]] : 0;
    FOR_DRAFT_CHILDREN(child, builder, node) draft->prior += builder_draft(builder, child)->prior;
  }
  return true;
}

SteqTree *steq_tree_with_priors_of(const SteqTree *tree, const SteqTree *from, GError **error) {
  if (!from->prior) return FAIL_NULL(error, INPUT, "%s: its edges have no priors", from->source);

  g_autoptr(Builder) builder = builder_from_tree(tree);
  if (copy_by_atom(tree, from, builder)) return builder_finish(builder, error);

  g_autoptr(GError) failure = NULL;
  if (!copy_by_path(tree, from, builder, &failure))
    return FAIL_NULL(error, INPUT, "%s; so its priors do not fit %s", failure->message,
                     tree->source);
  if (from->shape.nodes != tree->shape.nodes)
    return FAIL_NULL(error, INPUT, "%s: it has edges that %s lacks, so its priors do not fit",
                     from->source, tree->source);
  return builder_finish(builder, error);
}
