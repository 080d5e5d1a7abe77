/* The variables of a tree, with an arrow from each parent that is labelled by its kinds. */
#pragma once

#include "depend/independences.h"
#include "render/picture.h"

/* One that does not stand alone is for a narrow column, with a legend beside it. */
Graph *variable_graph(const SteqIndependences *found, bool stands_alone);
