/* Questions about a tree that several operations ask. */
#pragma once

#include "results.h"

/* The value that the edge into a vertex gives to its situation's variable, or NULL. */
const char *edge_value(const SteqTree *tree, int vertex);

/* Says so if the tree has priors that other members cannot have. */
void remark_on_lost_priors(Call *call, const SteqTree *tree);
