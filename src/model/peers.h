/* Vertices whose subtrees can be exchanged.
 *
 * A vertex's "monomial" is the labels on its path, each as often as it is taken. Vertices with one
 * monomial are "peers". They have one depth, so none lies below another; and a square-free tree has
 * none. */
#pragma once

#include "model/index.h"

/* By node: a 128-bit hash of its monomial. Labels go by their atoms, so it holds across trees that
 * have the same labels. */
SetKey *index_monomials(const Index *index);

/* All nodes that have a peer, in groups. A zeroed list is empty. */
typedef struct {
  int groups;
  int *node;  /* those of one group together, in preorder */
  int *start; /* by group, and one more: its place in `node` */
} Peers;

/* The groups stand in the order of their first nodes. Cost: O(nodes). */
Peers peers_find(const Index *index);
void peers_clear(Peers *peers);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Peers, peers_clear)

static inline int peers_size(const Peers *peers, int group) {
  return peers->start[group + 1] - peers->start[group];
}
static inline const int *peers_nodes(const Peers *peers, int group) {
  return peers->node + peers->start[group];
}
