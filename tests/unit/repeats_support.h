/* What the tests of trees with repeats share. */
#pragma once

#include "unit/generic_class.h"

/* The members that the search lists, with their sorted keys in `keys`. They must agree in signature
 * and score. */
GArray *listed_shapes(const SteqTree *tree, SteqClass which, GArray **keys);

/* Compares the search, the count and the members by rank with the generic point, for `all` and for
 * `swap`; and replays paths to a few members. Returns the members (Shape). */
GArray *check_class_of(const SteqTree *tree, GRand *random);
