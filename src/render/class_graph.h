/* The graph of a class: members as nodes, and the moves between them as edges. */
#pragma once

#include "render/picture.h"

/* `members` holds shapes. Each node links to the file that class_graph_file_name() gives it. */
Graph *class_graph(const GArray *members, int atoms, bool resizes);
char *class_graph_file_name(int member);
