/* Random models with variables X0, X1 and so on, and counts. */
#pragma once

#include "unit/support.h"

enum { MOST_RANDOM_VARIABLES = 6 };

typedef struct {
  int variables;
  int most_values;       /* from 2 */
  double share_of_holes; /* of the edges, which are left out as structural zeros */
  double share_of_zeros; /* of the atoms, which have no observations */
} Recipe;

/* Each variable's stages depend on a few earlier ones, and some of their contexts are merged. */
SteqTree *random_model(Recipe recipe, GRand *random);

/* The tree of a network on two-valued variables in their order. `parents` has a bit for each.
 * `counts` go by atom, with the last variable fastest. */
SteqTree *network_model(int variables, const unsigned *parents, const int *counts);

/* The value of the variable Xi for an atom, as a number. */
int value_number(const SteqTree *tree, int atom, int i);

/* The i of the variable Xi that a situation asks. */
int variable_number(const SteqTree *tree, int situation);
