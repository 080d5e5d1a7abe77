#include "model/tree.h"

SteqTree *tree_new(Shape *shape, Atoms *atoms, const char *source) {
  SteqTree *tree = g_atomic_rc_box_new0(SteqTree);
  shape_exchange(&tree->shape, shape);
  index_build(&tree->index, &tree->shape, atoms->count);
  tree->atoms = atoms_ref(atoms);
  tree->strings = g_string_chunk_new(512);
  tree->source = tree_keep(tree, source);

  tree->variable = g_new0(const char *, tree->shape.nodes);
  tree->stage_name = g_new0(const char *, tree->shape.stages);
  tree->label = g_new0(const char *, tree->index.labels);
  tree->label_count = g_new(gint64, tree->index.labels);
  tree->label_paths = g_new(gint64, tree->index.labels);
  tree_label_totals(&tree->index, atoms, tree->label_count, tree->label_paths);
  return tree;
}

static void tree_clear(gpointer data) {
  SteqTree *tree = data;
  shape_clear(&tree->shape);
  index_clear(&tree->index);
  atoms_unref(tree->atoms);
  g_string_chunk_free(tree->strings);
  g_free(tree->variable);
  g_free(tree->stage_name);
  g_free(tree->label);
  g_free(tree->label_count);
  g_free(tree->label_paths);
  g_free(tree->prior);
  g_free(tree->fit);
}

SteqTree *steq_tree_ref(const SteqTree *tree) { return g_atomic_rc_box_acquire((SteqTree *)tree); }

void steq_tree_free(SteqTree *tree) {
  if (tree) g_atomic_rc_box_release_full(tree, tree_clear);
}

SteqTree *tree_mark_learned(SteqTree *tree) {
  if (tree && !tree->atoms->learning) tree->atoms->learning = learning_new();
  return tree;
}

const char *tree_keep(SteqTree *tree, const char *text) {
  return text ? g_string_chunk_insert(tree->strings, text) : NULL;
}

/* With no `atoms`, every leaf weighs one. */
static gint64 *sum_leaves(const Index *index, const Atoms *atoms) {
  const Shape *shape = index->shape;
  gint64 *sum = g_new0(gint64, shape->nodes);
  for (int node = shape->nodes - 1; node > 0; node--) {
    if (shape->code[node] < 0) sum[node] = atoms ? atoms_observed(atoms, ~shape->code[node]) : 1;
    sum[index->parent[node]] += sum[node];
  }
  return sum;
}

gint64 *tree_node_counts(const Index *index, const Atoms *atoms) {
  return sum_leaves(index, atoms);
}

static void sum_by_label(const Index *index, const Atoms *atoms, gint64 *by_label) {
  g_autofree gint64 *by_node = sum_leaves(index, atoms);
  ZERO(by_label, index->labels);

  /* Only a path that meets a stage twice can overflow; the builder refuses a saturated sum. */
  for (int node = 1; node < index->shape->nodes; node++) {
    gint64 *sum = &by_label[index->label[node]];
    if (__builtin_add_overflow(*sum, by_node[node], sum)) *sum = G_MAXINT64;
  }
}

void tree_label_totals(const Index *index, const Atoms *atoms, gint64 *count, gint64 *paths) {
  sum_by_label(index, atoms, count);
  sum_by_label(index, NULL, paths);
}

int tree_last_atom_below(const SteqTree *tree, int node) {
  return ~tree->shape.code[index_end(&tree->index, node) - 1];
}

/* The fact that all atoms below a node have for the variable, or -1 if they differ or have none. */
static int shared_fact(const SteqTree *tree, int top, int variable) {
  int fact = atoms_value(tree->atoms, tree_last_atom_below(tree, top), variable);
  int end = index_end(&tree->index, top);
  for (int node = top; node < end && fact >= 0; node++) {
    int code = tree->shape.code[node];
    if (code < 0 && atoms_value(tree->atoms, ~code, variable) != fact) return -1;
  }
  return fact;
}

bool tree_splits_by(const SteqTree *tree, int situation, int variable) {
  g_autoptr(GHashTable) taken = g_hash_table_new(NULL, NULL);
  for (int i = 0; i < shape_children(&tree->shape, situation); i++) {
    int fact = shared_fact(tree, index_children(&tree->index, situation)[i], variable);
    if (fact < 0 || !g_hash_table_add(taken, GINT_TO_POINTER(fact))) return false;
  }
  return true;
}

/* Links run from an atom's last fact to its first, so of several such variables the first is found
 * last. */
const char *tree_splitting_variable(const SteqTree *tree, int situation) {
  const char *found = NULL;
  FOR_LINKS(link, tree->atoms, tree_last_atom_below(tree, situation)) {
    int variable = atoms_fact(tree->atoms, atoms_link(tree->atoms, link)->fact)->variable;
    if (variable >= 0 && tree_splits_by(tree, situation, variable))
      found = atoms_variable(tree->atoms, variable);
  }
  return found;
}

const char *tree_edge_value(const SteqTree *tree, int situation, int edge, int variable) {
  int atom = tree_last_atom_below(tree, index_children(&tree->index, situation)[edge]);
  return atoms_fact(tree->atoms, atoms_value(tree->atoms, atom, variable))->text;
}

void tree_ask_variable(SteqTree *tree, int situation, int variable) {
  const char *name = atoms_variable(tree->atoms, variable);
  if (g_strcmp0(tree->variable[situation], name) == 0) return;

  int stage = tree->shape.code[situation];
  tree->variable[situation] = tree_keep(tree, name);
  for (int i = 0; tree->index.situations[stage] == 1 && i < tree->shape.arity[stage]; i++)
    tree->label[tree->index.base[stage] + i] =
        tree_keep(tree, tree_edge_value(tree, situation, i, variable));
}

bool tree_keeps_variables_whole(const SteqTree *tree) {
  for (int node = 0; node < tree->shape.nodes; node++)
    if (tree->shape.code[node] >= 0 && !tree_splitting_variable(tree, node)) return false;
  return true;
}

int steq_tree_atoms(const SteqTree *tree) { return tree->atoms->count; }
int steq_tree_stages(const SteqTree *tree) { return tree->shape.stages; }
int steq_tree_parameters(const SteqTree *tree) { return tree->index.labels - tree->shape.stages; }

int steq_tree_stage_labels(const SteqTree *tree, int stage) {
  return stage >= 0 && stage < tree->shape.stages ? tree->shape.arity[stage] : 0;
}

static gint64 label_total(const SteqTree *tree, const gint64 *totals, int stage, int label) {
  return label >= 0 && label < steq_tree_stage_labels(tree, stage)
             ? totals[tree->index.base[stage] + label]
             : 0;
}

gint64 steq_tree_label_count(const SteqTree *tree, int stage, int label) {
  return label_total(tree, tree->label_count, stage, label);
}

gint64 steq_tree_label_paths(const SteqTree *tree, int stage, int label) {
  return label_total(tree, tree->label_paths, stage, label);
}

/* Spells the tree in an order that only its atoms decide. It climbs from each leaf in turn, and
 * writes a mark for each situation that it is the first to meet, and then the number of the one
 * where it joins. */
char *steq_tree_member_key(const SteqTree *tree) {
  const Shape *shape = &tree->shape;
  const int *parent = tree->index.parent;
  g_autofree int *number = ints_filled(shape->nodes, -1);
  g_autofree int *leaf = ints_filled(tree->atoms->count, 0);
  for (int node = 0; node < shape->nodes; node++)
    if (shape->code[node] < 0) leaf[~shape->code[node]] = node;

  GString *key = g_string_new(NULL);
  int numbered = 0;
  for (int atom = 0; atom < tree->atoms->count; atom++) {
    int node = parent[leaf[atom]];
    for (; node >= 0 && number[node] < 0; node = parent[node]) {
      if (shape_children(shape, node) == 1) continue;
      number[node] = numbered++;
      g_string_append_c(key, '^');
    }
    g_string_append_printf(key, "%d,", node < 0 ? 0 : number[node]);
  }
  return g_string_free(key, FALSE);
}
