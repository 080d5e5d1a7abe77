/* Gives names to a shape that was derived from a named tree. */
#pragma once

#include "model/tree.h"

typedef struct Namer Namer;

/* Borrows `source`. One thread at a time may use a namer. */
Namer *namer_new(const SteqTree *source);
void namer_free(Namer *namer);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Namer, namer_free)

/* A tree with the nodes of `shape` under the same numbers. Stages that the source has keep their
 * names; the others get new ones. Edge priors carry over if they conserve mass. */
SteqTree *namer_name(Namer *namer, const Shape *shape);

/* The same, for a single shape. */
SteqTree *tree_derive(const SteqTree *source, const Shape *shape);
