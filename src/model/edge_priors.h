/* Dirichlet weights that a tree states on its edges.
 *
 * They "conserve mass" if the weight that enters each situation is the weight that leaves it. Each
 * edge then has the sum of the leaves below it, so the prior is one on the atoms, and holds for any
 * tree over them. */
#pragma once

#include "model/tree.h"

/* The weight that leaves a situation. */
double tree_prior_leaving(const SteqTree *tree, int situation);

/* By atom; NULL if the tree has no priors, or they do not conserve mass. */
double *tree_atom_priors(const SteqTree *tree);

/* Gives each edge the sum of those below it. */
void tree_spread_priors(SteqTree *tree, const double *by_atom);
