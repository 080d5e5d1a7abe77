/* What a tree must be like for work on its class. */
#pragma once

#include "model/tree.h"

enum { MAX_CLASS_ATOMS = 20000 };

/* Checks that its atoms are named by variables, and by no more than a VariableSet holds. */
bool tree_require_few_variables(const SteqTree *tree, GError **error);

/* A caller may have been built against a later release. */
bool class_require_known(SteqClass which, GError **error);

/* The same, for work that goes from member to member by single moves. */
bool class_require_connected(SteqClass which, GError **error);

/* Whether it is a theorem that moves connect the class. */
static inline bool class_is_known_connected(const SteqTree *tree, SteqClass which) {
  return which != STEQ_CLASS_VARIABLES && !tree->index.has_repeats;
}

/* Checks that a tree is small enough for work on its class. */
bool class_require(const SteqTree *tree, GError **error);
