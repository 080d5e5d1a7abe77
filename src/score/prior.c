/* How each Bayesian Dirichlet score spreads alpha over the edges. */
#include "score/score.h"

/* BDepu and BDe: from the leaves up. */
static void from_paths(const Scorer *scorer, const Index *index, Wide *prior) {
  const Shape *shape = index->shape;
  for (int node = shape->nodes - 1; node > 0; node--) {
    if (shape->code[node] < 0)
      prior[node] = scorer->weight ? scorer->weight[~shape->code[node]] : 1;
    prior[index->parent[node]] += prior[node];

    /* Dividing first keeps a huge alpha from overflowing where Wide is a double. */
    Wide share = scorer->weight ? prior[node] : prior[node] / index->atoms;
    prior[node] = share * scorer->alpha;
  }
}

static void from_root(const Scorer *scorer, const Index *index, Wide *prior) {
  prior[0] = scorer->alpha;
  for (int node = 1; node < index->shape->nodes; node++) {
    int parent = index->parent[node];
    prior[node] = prior[parent] / shape_children(index->shape, parent);
  }
}

/* Each level shares out all of alpha: among its edges, or among its situations first. */
static void by_level(const Scorer *scorer, const Index *index, Wide *prior) {
  const Shape *shape = index->shape;
  bool among_edges = scorer->kind == SCORE_CS_BDEU_EDGES;
  g_autofree int *depth = index_depths(index);
  g_autofree int *shares = ints_filled(shape->nodes, 0);
  for (int node = 0; node < shape->nodes; node++)
    shares[depth[node]] += among_edges ? shape_children(shape, node) : shape->code[node] >= 0;
  for (int node = 1; node < shape->nodes; node++) {
    int parent = index->parent[node];
    prior[node] = (Wide)scorer->alpha / shares[depth[parent]] /
                  (among_edges ? 1 : shape_children(shape, parent));
  }
}

static void as_stated(const Scorer *scorer, const Index *index, Wide *prior) {
  ASSERT(index == &scorer->tree->index);
  for (int node = 1; node < index->shape->nodes; node++) prior[node] = scorer->tree->prior[node];
}

Wide *prior_by_edge(const Scorer *scorer, const Index *index) {
  Wide *prior = g_new0(Wide, index->shape->nodes);
  if (scorer->kind == SCORE_BD) as_stated(scorer, index, prior);
  else if (scorer->kind == SCORE_CS_BDEU) from_root(scorer, index, prior);
  else if (scorer->kind == SCORE_CS_BDEU_SITUATIONS || scorer->kind == SCORE_CS_BDEU_EDGES)
    by_level(scorer, index, prior);
  else from_paths(scorer, index, prior);
  prior[0] = scorer->alpha;
  return prior;
}

void prior_by_label(const Scorer *scorer, const Index *index, Wide *by_label) {
  g_autofree Wide *by_edge = prior_by_edge(scorer, index);
  for (int label = 0; label < index->labels; label++) by_label[label] = 0;
  for (int node = 1; node < index->shape->nodes; node++)
    by_label[index->label[node]] += by_edge[node];
}
