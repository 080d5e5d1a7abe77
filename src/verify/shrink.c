/* Greedy shrinking: take any edit that leaves a smaller case on which the same property fails. */
#include "verify/verify.h"

enum { MOST_EXPANSIONS_TRIED = 200 };

typedef struct {
  const Subject *subject;
  Case *best;
  Finding *finding;
  GError *error;
} Shrinker;

/* Keeps the case if it fails in the same way; frees it otherwise. */
static bool consider(Shrinker *shrinker, Case *offered) {
  g_autoptr(Case) example = offered;
  Property wanted = shrinker->finding->broken;
  Finding finding = {0};
  g_auto(MoveList) moves = {0};
  if (!example->tree) return false;
  if (property_is_about_a_move(wanted))
    detect_moves(&example->tree->index, FIND_SWAPS | FIND_CONTRACTIONS | FIND_PAIR_EXPANSIONS,
                 MOST_EXPANSIONS_TRIED, &moves);
  else check_priors(shrinker->subject, example, &finding, NULL);
  for (int i = 0; i < moves.count && finding.broken != wanted && !shrinker->error; i++)
    check_move(shrinker->subject, example, &example->tree->index, &moves.items[i], &finding, NULL,
               &shrinker->error);
  bool fails = finding.broken == wanted && !shrinker->error;
  shape_clear(fails ? &shrinker->finding->after : &finding.after);
  if (!fails) return false;
  *shrinker->finding = finding;
  case_free(shrinker->best);
  shrinker->best = g_steal_pointer(&example);
  return true;
}

/* Data can hide a fault in a smaller tree, so plain data and a plain alpha get a chance too. */
static bool consider_shape(Shrinker *shrinker, const Shape *shape) {
  const Case *best = shrinker->best;
  if (shape->nodes < 2) return false;
  if (consider(shrinker, case_new(shape, ITEMS(best->tree->atoms->observations, gint64),
                                  best->weights, best->alpha)))
    return true;
  g_autofree gint64 *plain = g_new0(gint64, best->tree->atoms->count);
  for (int atom = 0; atom < best->tree->atoms->count; atom++) plain[atom] = 1 + atom % 3;
  return consider(
      shrinker, case_new(shape, plain, best->weights,
                         shrinker->subject->score->alpha == STEQ_ALPHA_DEFAULT ? 1 : best->alpha));
}

/* The subtree of `inner` in the place of `outer`, which is above it. */
static bool hoist(Shrinker *shrinker, int outer, int inner) {
  const Shape *shape = &shrinker->best->tree->shape;
  g_auto(Shape) smaller = {0};
  operate_begin(shape, &smaller);
  operate_copy(shape, 0, outer, &smaller);
  operate_copy(shape, inner, shape_skip(shape, inner), &smaller);
  operate_copy(shape, shape_skip(shape, outer), shape->nodes, &smaller);
  return consider_shape(shrinker, &smaller);
}

/* Removes the label of `edge` from its whole stage, or with `alone` from its situation only. */
static bool remove_label(Shrinker *shrinker, int edge, bool alone) {
  const SteqTree *tree = shrinker->best->tree;
  int situation = tree->index.parent[edge], stage = tree->shape.code[situation];
  if (tree->shape.arity[stage] < 2 ||
      (alone ? tree->index.situations[stage] < 2 : situation != tree->index.first[stage]))
    return false;
  g_auto(Shape) smaller = {0};
  operate_begin(&tree->shape, &smaller);
  for (int node = 0; node < tree->shape.nodes;) {
    if (alone ? node == edge : tree->index.label[node] == tree->index.label[edge])
      node = shape_skip(&tree->shape, node);
    else operate_emit(&smaller, tree->shape.code[node++]);
  }
  if (alone) smaller.code[situation] = shape_add_stage(&smaller, tree->shape.arity[stage] - 1);
  else smaller.arity[stage]--;
  return consider_shape(shrinker, &smaller);
}

static bool shrink_at(Shrinker *shrinker, int node) {
  const SteqTree *tree = shrinker->best->tree;
  int last_leaf = index_end(&tree->index, node) - 1, parent = tree->index.parent[node];
  return (last_leaf > node && hoist(shrinker, node, last_leaf)) ||
         (parent > 0 && hoist(shrinker, 0, node)) || hoist(shrinker, parent, node) ||
         remove_label(shrinker, node, false) || remove_label(shrinker, node, true);
}

static bool shrink_tree(Shrinker *shrinker) {
  bool shrunk = false;
  for (int node = 1; node < shrinker->best->tree->shape.nodes && !shrinker->error;) {
    if (shrink_at(shrinker, node)) shrunk = true;
    else node++;
  }
  return shrunk;
}

static bool try_data(Shrinker *shrinker, int atom, gint64 count, double alpha) {
  const Case *best = shrinker->best;
  g_autoptr(GArray) counts = g_array_copy(best->tree->atoms->observations);
  AT(counts, gint64, atom) = count;
  Case *example = case_new(&best->tree->shape, ITEMS(counts, gint64), best->weights, alpha);
  example->network = best->network;
  return consider(shrinker, example);
}

static bool shrink_data(Shrinker *shrinker) {
  bool shrunk = false;
  if (shrinker->subject->score->alpha == STEQ_ALPHA_DEFAULT && shrinker->best->alpha != 1)
    shrunk = try_data(shrinker, 0, atoms_observed(shrinker->best->tree->atoms, 0), 1);
  for (int atom = 0; atom < shrinker->best->tree->atoms->count && !shrinker->error; atom++) {
    gint64 count = atoms_observed(shrinker->best->tree->atoms, atom),
           smaller[] = {0, 1, count / 2, count < 100 ? count - 1 : count};
    for (size_t i = 0; i < G_N_ELEMENTS(smaller); i++) {
      if (smaller[i] < 0 || smaller[i] >= count ||
          !try_data(shrinker, atom, smaller[i], shrinker->best->alpha))
        continue;
      shrunk = true;
      break;
    }
  }
  return shrunk;
}

bool shrink(const Subject *subject, Case **example, Finding *finding, GError **error) {
  Shrinker shrinker = {subject, *example, finding, NULL};
  while (!shrinker.error && (shrink_tree(&shrinker) || shrink_data(&shrinker))) {}
  *example = shrinker.best;
  if (shrinker.error) g_propagate_error(error, shrinker.error);
  return !shrinker.error;
}
