/* What the tests of trees with repeats share. */
#pragma once

#include "unit/generic_class.h"

/* The members that the search lists, with their sorted keys in `keys`. They must agree in signature
 * and score. */
GArray *listed_shapes(const SteqTree *tree, SteqClass which, GArray **keys);

/* Compares the search, the count and the members by rank with the generic point, for `all` and for
 * `swap`; and replays paths to a few members. Returns the members (Shape). */
GArray *check_class_of(const SteqTree *tree, GRand *random);

/* By member: one that stands for its piece. No move may lead out of the members, which all differ.
 */
int *pieces_by_moves(const GArray *members, SteqClass which, int *pieces);

/* Some of the members get a path from the tree if they are in its piece, and a refusal if not. */
void check_paths(const SteqTree *tree, const GArray *members, const int *piece_of, GRand *random);
