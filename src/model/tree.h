/* A staged tree as users see it: a shape, with names beside it. */
#pragma once

#include "model/atoms.h"
#include "model/index.h"

typedef struct Fit Fit;

/* Stages are numbered in the order in which they first occur. */
struct SteqTree {
  Shape shape;
  Index index;
  Atoms *atoms;
  const char *source;                /* what messages call the tree */
  const char **variable;             /* by node, or NULL */
  const char **stage_name;           /* by stage; NULL only for a stage of one situation */
  const char **label;                /* by label */
  gint64 *label_count, *label_paths; /* by label: the observations and the paths that take it */
  double *prior; /* by node: the Dirichlet weight stated for the edge into it; or NULL */
  GStringChunk *strings;
  Fit *fit; /* one block, made when a caller first asks for it */
};

/* Takes over `shape`. The caller fills in the names, with tree_keep(). */
SteqTree *tree_new(Shape *shape, Atoms *atoms, const char *source);

/* Records that a tree which nobody has seen yet was learned, with nothing stated. Returns it; NULL
 * stays NULL. */
SteqTree *tree_mark_learned(SteqTree *tree);

/* A copy of `text` that lives as long as the tree; NULL stays NULL. */
const char *tree_keep(SteqTree *tree, const char *text);

static inline const char *tree_edge_label(const SteqTree *tree, int node) {
  return tree->label[tree->index.label[node]];
}

static inline const char *const *tree_stage_labels(const SteqTree *tree, int stage) {
  return tree->label + tree->index.base[stage];
}

/* The observations that reach each node. */
gint64 *tree_node_counts(const Index *index, const Atoms *atoms);

/* Sums observations and paths over each label's edges. */
void tree_label_totals(const Index *index, const Atoms *atoms, gint64 *count, gint64 *paths);

int tree_last_atom_below(const SteqTree *tree, int node);

/* Whether each edge fixes the variable, and each at another value. */
bool tree_splits_by(const SteqTree *tree, int situation, int variable);

/* The value that one edge gives to a variable that splits its situation. */
const char *tree_edge_value(const SteqTree *tree, int situation, int edge, int variable);

/* Makes a situation ask a variable that splits it, in a tree that nobody has seen yet. If it is
 * alone in its stage, its edges are named for the values too. */
void tree_ask_variable(SteqTree *tree, int situation, int variable);

/* Whether each floret splits its atoms by one variable. */
bool tree_keeps_variables_whole(const SteqTree *tree);

/* A variable whose values are the edges of one situation, whatever their labels say; or NULL. */
const char *tree_splitting_variable(const SteqTree *tree, int situation);
