/* The class of a small tree, found without moves and without signatures. */
#pragma once

#include "unit/support.h"

enum { MOST_GENERIC_ATOMS = 16 };

/* Identifies a member of up to 64 atoms by the atoms of its situations. */
guint64 hierarchy_key(const Shape *shape);

/* The hierarchy_key() of each member (guint64), sorted. */
GArray *class_by_generic_point(const SteqTree *tree);

/* Sorts such keys. */
void sort_keys(GArray *keys);
