/* Random trees, data and priors. */
#include "verify/verify.h"

enum { LEAF = -1 };

static int below(GRand *random, int bound) { return g_rand_int_range(random, 0, bound); }

static int number_leaves(Shape *shape) {
  int atoms = 0;
  for (int node = 0; node < shape->nodes; node++)
    if (shape->code[node] < 0) shape->code[node] = ~atoms++;
  return atoms;
}

/* Puts a floret of `stage` at each chosen node: in place of a leaf, or, with one edge, above it. */
static void graft(Shape *shape, const bool *chosen, int stage) {
  g_auto(Shape) grown = {0};
  shape_copy(&grown, shape);
  grown.nodes = 0;
  for (int node = 0; node < shape->nodes; node++) {
    if (chosen[node]) shape_append(&grown, stage);
    for (int i = 0; i < (chosen[node] ? shape->arity[stage] : 1); i++)
      shape_append(&grown, shape->code[node]);
  }
  shape_exchange(shape, &grown);
}

static bool is_on_path(const Index *index, int node, int stage) {
  for (; node >= 0; node = index->parent[node])
    if (index->shape->code[node] == stage) return true;
  return false;
}

/* A new stage below the same labels of a stage everywhere makes twins and conditionally saturated
 * subtrees; one below any leaves, or a second use of an old stage, spoils some of them. */
static void grow_once(GRand *random, Shape *shape, int room) {
  g_auto(Index) index = {0};
  index_build(&index, shape, number_leaves(shape));
  int way = below(random, 8), host = below(random, shape->stages),
      labels = 1 + below(random, (1 << shape->arity[host]) - 1);
  int arity = 2 + below(random, MIN(room, 3)),
      stage = way == 0 ? below(random, shape->stages) : shape->stages, sites = 0;
  if (way == 0) arity = shape->arity[stage];
  g_autofree bool *chosen = g_new0(bool, shape->nodes);
  for (int node = 1; node < shape->nodes; node++) {
    if (shape->code[node] >= 0 || (sites + 1) * (arity - 1) > room) continue;
    if (way < 2) chosen[node] = below(random, 3) == 0 && !is_on_path(&index, node, stage);
    else
      chosen[node] = shape->code[index.parent[node]] == host &&
                     (way == 2 || labels >> index_position(&index, node) & 1);
    sites += chosen[node];
  }
  if (sites > 0)
    graft(shape, chosen, stage == shape->stages ? shape_add_stage(shape, arity) : stage);
}

static void add_single_edges(GRand *random, Shape *shape) {
  g_auto(Index) index = {0};
  index_build(&index, shape, number_leaves(shape));
  g_autofree bool *chosen = g_new0(bool, shape->nodes);
  int host = index.parent[1 + below(random, shape->nodes - 1)],
      first = below(random, shape_children(shape, host));
  for (int i = first; i < (below(random, 2) ? first + 1 : shape_children(shape, host)); i++)
    chosen[index_children(&index, host)[i]] = true;
  graft(shape, chosen, shape_add_stage(shape, 1));
}

void generate_shape(GRand *random, int atoms, bool single_edges, Shape *out) {
  out->nodes = out->stages = 0;
  shape_append(out, shape_add_stage(out, 2 + below(random, CLAMP(atoms - 1, 1, 3))));
  for (int i = 0; i < out->arity[0]; i++) shape_append(out, LEAF);
  for (int tries = 0; tries < 20 * atoms && shape_atoms(out) < atoms; tries++)
    grow_once(random, out, atoms - shape_atoms(out));
  for (int i = single_edges ? 1 + below(random, 2) : 0; i > 0; i--) add_single_edges(random, out);
  number_leaves(out);
}

/* A product tree. A situation's stage follows from its parents' values or, without `by_parents`, by
 * chance. */
static void grow_product(GRand *random, const Network *network, bool by_parents, int level,
                         int *value, KeyMap *stage_ids, Shape *out) {
  if (level >= MIN(network->variables, MAX_NETWORK_VARIABLES)) {
    shape_append(out, LEAF);
    return;
  }
  int configuration = by_parents ? 0 : below(random, 1 + 2 * level);
  for (int before = 0; by_parents && before < level; before++)
    if (network->parents[level] >> before & 1)
      configuration = configuration * network->values[before] + value[before];
  int stage =
      keymap_intern(stage_ids, key_of_pair((guint64)level, (guint64)configuration), out->stages);
  if (stage == out->stages) shape_add_stage(out, network->values[level]);
  shape_append(out, stage);
  for (value[level] = 0; value[level] < network->values[level]; value[level]++)
    grow_product(random, network, by_parents, level + 1, value, stage_ids, out);
}

static Network generate_product(GRand *random, bool by_parents, Shape *out) {
  Network network = {.variables = 2 + below(random, MAX_NETWORK_VARIABLES - 1)};
  for (int i = 0; i < network.variables; i++) {
    network.values[i] = 2 + (below(random, network.variables) == 0);
    network.parents[i] = (unsigned)below(random, 1 << i);
  }
  g_auto(KeyMap) stage_ids = {0};
  int value[MAX_NETWORK_VARIABLES] = {0};
  grow_product(random, &network, by_parents, 0, value, &stage_ids, out);
  number_leaves(out);
  return by_parents ? network : (Network){0};
}

static double log_uniform(GRand *random, double low, double high) {
  return exp(g_rand_double_range(random, log(low), log(high)));
}

Case *generate_case(GRand *random, double alpha) {
  g_auto(Shape) shape = {0};
  Network network = {0};
  int family = below(random, 10);
  if (family < 3) network = generate_product(random, family < 2, &shape);
  else generate_shape(random, 3 + below(random, 18), family >= 7, &shape);

  int atoms = shape_atoms(&shape), data = below(random, 20);
  g_autofree gint64 *counts = g_new0(gint64, atoms);
  g_autofree double *weights = g_new0(double, atoms);
  for (int atom = 0; atom < atoms; atom++) {
    if (data > 0 && below(random, 5) > 0)
      counts[atom] = (gint64)log_uniform(random, 1, data < 4 ? 1e12 : 300);
    weights[atom] = log_uniform(random, 0.01, 1);
  }
  if (alpha == STEQ_ALPHA_DEFAULT)
    alpha = below(random, 4) == 0 ? log_uniform(random, 1e-6, 1e9) : log_uniform(random, 0.1, 100);
  Case *example = case_new(&shape, counts, weights, alpha);
  example->network = network;
  return example;
}
