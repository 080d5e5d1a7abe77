/* Looking into a tree through the public interface, where any number may be out of range. */
#include "model/path.h"

#include <math.h>

/* What only these functions need. Most trees are members that nobody looks into. */
struct Fit {
  gint64 *count;       /* by node */
  double *probability; /* by node */
  gint64 *stage_count; /* by stage */
  int *leaf;           /* by atom */
};

static Fit *fit_new(const SteqTree *tree) {
  const Shape *shape = &tree->shape;
  size_t nodes = (size_t)shape->nodes, stages = (size_t)shape->stages;
  Fit *fit = g_malloc0(sizeof(Fit) + nodes * (sizeof(gint64) + sizeof(double)) +
                       stages * sizeof(gint64) + (size_t)tree->atoms->count * sizeof(int));
  fit->count = (gint64 *)(fit + 1);
  fit->probability = (double *)(fit->count + nodes);
  fit->stage_count = (gint64 *)(fit->probability + nodes);
  fit->leaf = (int *)(fit->stage_count + stages);

  g_autofree gint64 *count = tree_node_counts(&tree->index, tree->atoms);
  COPY(fit->count, count, nodes);
  for (int node = 0; node < shape->nodes; node++) {
    if (shape->code[node] < 0) fit->leaf[~shape->code[node]] = node;
    else fit->stage_count[shape->code[node]] += count[node];
  }

  fit->probability[0] = 1;
  for (int node = 1; node < shape->nodes; node++) {
    int parent = tree->index.parent[node];
    gint64 total = fit->stage_count[shape->code[parent]];
    double share =
        total > 0 ? (double)tree->label_count[tree->index.label[node]] / (double)total : NAN;

    /* Below a vertex that cannot be reached, or along an only edge, no data are needed. */
    bool is_settled = fit->probability[parent] == 0 || shape_children(shape, parent) == 1;
    fit->probability[node] = fit->probability[parent] * (is_settled ? 1 : share);
  }
  return fit;
}

static const Fit *fit_of(const SteqTree *tree) {
  Fit **known = (Fit **)&tree->fit;
  if (g_once_init_enter(known)) g_once_init_leave(known, fit_new(tree));
  return *known;
}

/* ---- The whole tree ---- */

const char *steq_tree_name(const SteqTree *tree) { return tree->source; }
int steq_tree_vertices(const SteqTree *tree) { return tree->shape.nodes; }
int steq_tree_variables(const SteqTree *tree) { return LENGTH(tree->atoms->variables); }
gint64 steq_tree_observations(const SteqTree *tree) { return tree->atoms->total; }

gboolean steq_tree_is_square_free(const SteqTree *tree) { return !tree->index.has_repeats; }
gboolean steq_tree_has_single_edges(const SteqTree *tree) {
  return shape_has_single_edges(&tree->shape);
}
gboolean steq_tree_has_variables(const SteqTree *tree) { return atoms_have_variables(tree->atoms); }

/* ---- Vertices ---- */

static bool is_vertex(const SteqTree *tree, int vertex) {
  return IS_BELOW(vertex, tree->shape.nodes);
}

int steq_tree_parent(const SteqTree *tree, int vertex) {
  return is_vertex(tree, vertex) ? tree->index.parent[vertex] : -1;
}

int steq_tree_edges(const SteqTree *tree, int vertex) {
  return is_vertex(tree, vertex) ? shape_children(&tree->shape, vertex) : 0;
}

int steq_tree_child(const SteqTree *tree, int vertex, int edge) {
  return IS_BELOW(edge, steq_tree_edges(tree, vertex)) ? index_children(&tree->index, vertex)[edge]
                                                       : -1;
}

const char *steq_tree_vertex_label(const SteqTree *tree, int vertex) {
  return steq_tree_parent(tree, vertex) >= 0 ? tree_edge_label(tree, vertex) : NULL;
}

int steq_tree_vertex_stage(const SteqTree *tree, int vertex) {
  return steq_tree_edges(tree, vertex) > 0 ? tree->shape.code[vertex] : -1;
}

const char *steq_tree_vertex_variable(const SteqTree *tree, int vertex) {
  return is_vertex(tree, vertex) ? tree->variable[vertex] : NULL;
}

int steq_tree_vertex_atom(const SteqTree *tree, int vertex) {
  return is_vertex(tree, vertex) && tree->shape.code[vertex] < 0 ? ~tree->shape.code[vertex] : -1;
}

gint64 steq_tree_vertex_count(const SteqTree *tree, int vertex) {
  return is_vertex(tree, vertex) ? fit_of(tree)->count[vertex] : 0;
}

double steq_tree_vertex_probability(const SteqTree *tree, int vertex) {
  return is_vertex(tree, vertex) ? fit_of(tree)->probability[vertex] : 0;
}

char *steq_tree_vertex_path(const SteqTree *tree, int vertex) {
  return is_vertex(tree, vertex) ? path_to(tree, vertex) : NULL;
}

int steq_tree_find_vertex(const SteqTree *tree, const char *path, GError **error) {
  return path_find(tree, 0, path, error);
}

/* ---- Stages ---- */

static bool is_stage(const SteqTree *tree, int stage) {
  return IS_BELOW(stage, tree->shape.stages);
}

const char *steq_tree_stage_name(const SteqTree *tree, int stage) {
  return is_stage(tree, stage) ? tree->stage_name[stage] : NULL;
}

int steq_tree_stage_situations(const SteqTree *tree, int stage) {
  return is_stage(tree, stage) ? tree->index.situations[stage] : 0;
}

int steq_tree_first_situation(const SteqTree *tree, int stage) {
  return is_stage(tree, stage) ? tree->index.first[stage] : -1;
}

int steq_tree_next_situation(const SteqTree *tree, int vertex) {
  return steq_tree_edges(tree, vertex) > 0 ? tree->index.next[vertex] : -1;
}

const char *steq_tree_label_text(const SteqTree *tree, int stage, int label) {
  return IS_BELOW(label, steq_tree_stage_labels(tree, stage))
             ? tree_stage_labels(tree, stage)[label]
             : NULL;
}

double steq_tree_label_probability(const SteqTree *tree, int stage, int label) {
  if (!IS_BELOW(label, steq_tree_stage_labels(tree, stage))) return 0;

  gint64 total = fit_of(tree)->stage_count[stage];
  return total > 0 ? (double)steq_tree_label_count(tree, stage, label) / (double)total : NAN;
}

/* ---- Atoms and variables ---- */

static bool is_atom(const SteqTree *tree, int atom) { return IS_BELOW(atom, tree->atoms->count); }

const char *steq_tree_variable_name(const SteqTree *tree, int variable) {
  return IS_BELOW(variable, steq_tree_variables(tree)) ? atoms_variable(tree->atoms, variable)
                                                       : NULL;
}

char *steq_tree_atom_name(const SteqTree *tree, int atom) {
  return is_atom(tree, atom) ? atoms_describe(tree->atoms, atom) : NULL;
}

const char *steq_tree_atom_value(const SteqTree *tree, int atom, int variable) {
  int fact = is_atom(tree, atom) && variable >= 0 ? atoms_value(tree->atoms, atom, variable) : -1;
  return fact >= 0 ? atoms_fact(tree->atoms, fact)->text : NULL;
}

int steq_tree_atom_vertex(const SteqTree *tree, int atom) {
  return is_atom(tree, atom) ? fit_of(tree)->leaf[atom] : -1;
}
