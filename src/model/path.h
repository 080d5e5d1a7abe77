/* Paths as users type them: edge labels joined by "/", with "/" alone for the root. */
#pragma once

#include "model/tree.h"

/* Appends a label, its slashes, backslashes and line breaks escaped with a backslash. */
void path_append_label(GString *out, const char *label);

char *path_to(const SteqTree *tree, int node);

/* The path of a stage's first situation. */
char *path_to_stage(const SteqTree *tree, int stage);

/* The node that `path` reaches from `from`, or -1. */
int path_find(const SteqTree *tree, int from, const char *path, GError **error);

/* Which edge of the situation `node` has that label, escaped or not; or -1. */
int path_find_edge(const SteqTree *tree, int node, const char *label, GError **error);
