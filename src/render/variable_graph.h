/* The variables of a tree, with an arrow from each parent that is labelled by its kinds. */
#pragma once

#include "depend/independences.h"
#include "render/picture.h"

Graph *variable_graph(const SteqIndependences *found, bool with_legend);
