/* Everything that follows from a shape in one pass: links and atom sets. */
#pragma once

#include "base/setkey.h"
#include "model/shape.h"

/* Labels are numbered through all stages. A zeroed index is empty, and indexes reuse their memory.
 * An array "by situation" is indexed by node, and means nothing at a leaf.
 *
 * If the tree has repeats, an atom is in a label or a stage as often as its path takes it. All
 * their keys are then those of multisets, and cannot be compared with the keys of nodes. */
typedef struct {
  const Shape *shape;
  int atoms, labels;
  bool has_repeats; /* some path meets a stage twice, single-edge florets aside */

  int *parent;     /* by node; -1 at the root */
  int *label;      /* by node: that of the edge into it; -1 at the root */
  int *end;        /* by node: the first node after its subtree */
  int *first_slot; /* by situation: where its children start in `child` */
  int *child;      /* nodes, the children of one situation together */
  int *next;       /* by situation: the stage's next situation in preorder, or -1 */
  SetKey *key;     /* by node: the atoms below it */

  int *base;         /* by stage, and one more: its first label */
  int *first;        /* by stage: its first situation, or -1 */
  int *situations;   /* by stage: how many it has */
  SetKey *stage_key; /* by stage: the atoms below its situations */

  SetKey *label_key; /* by label: the atoms below its edges */
  SetKey *atom_key;  /* by atom */

  void *memory; /* the one block that holds all the arrays */
  int node_room, stage_room;
} Index;

/* The index borrows `shape`, whose leaves are the atoms 0 .. atoms-1. */
void index_build(Index *index, const Shape *shape, int atoms);
void index_clear(Index *index);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Index, index_clear)

#define FOR_SITUATIONS(node, index, stage) \
  for (int node = (index)->first[stage]; (node) >= 0; (node) = (index)->next[node])

static inline const int *index_children(const Index *index, int node) {
  return index->child + index->first_slot[node];
}

/* Which of its parent's edges leads to `node`. */
static inline int index_position(const Index *index, int node) {
  return index->label[node] - index->base[index->shape->code[index->parent[node]]];
}

/* The first node after the subtree of `node`. */
static inline int index_end(const Index *index, int node) { return index->end[node]; }

/* The depth of each node; the root's is 0. */
int *index_depths(const Index *index);

/* Whether equal keys prove two labels or stages to have the same atoms. */
static inline bool index_has_exact_keys(const Index *index) {
  return index->atoms <= EXACT_ATOMS && !index->has_repeats;
}

/* Appends the atoms whose paths use one label of a stage, each as often as it does. */
void index_label_atoms(const Index *index, int stage, int position, GArray *atoms);

/* Identifies a stage by its labels' atom sets, in whichever tree it stands. */
static inline SetKey index_stage_fingerprint(const Index *index, int stage) {
  SetKey fingerprint = 0;
  for (int label = index->base[stage]; label < index->base[stage + 1]; label++)
    fingerprint += key_mix(index->label_key[label]);
  return fingerprint;
}

/* Identifies a member of a class by its situations' atom sets. */
SetKey index_member_fingerprint(const Index *index);

/* A situation of the stage whose `next` lies below it, single-edge florets aside; or -1. */
int index_find_repeat(const Index *index, int stage);

/* The same for any stage: -1 if the tree is square-free. */
int index_find_square(const Index *index);

/* Orders each stage's labels by their first atoms, which is how the source tree had them. */
void shape_sort_labels(Shape *shape);
