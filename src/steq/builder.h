/* Making a tree edge by edge (example: inspect.c). The rules are those of the JSON model. The first
 * mistake is remembered and reported by steq_builder_finish(), so the other calls need
 * no checks. */
#ifndef STEQ_BUILDER_H
#define STEQ_BUILDER_H

#include "tree.h"

G_BEGIN_DECLS

typedef struct SteqBuilder SteqBuilder;

/* It starts with the root, which is vertex 0. Messages call the tree `name`. */
SteqBuilder *steq_builder_new(const char *name);
void steq_builder_free(SteqBuilder *builder);

/* Returns the new vertex. The finished tree numbers its vertices afresh. */
int steq_builder_add_edge(SteqBuilder *builder, int parent, const char *label);

/* For a situation; both are optional. Situations with one stage name must have the same labels. */
void steq_builder_set_variable(SteqBuilder *builder, int vertex, const char *variable);
void steq_builder_set_stage(SteqBuilder *builder, int vertex, const char *stage);

/* The Dirichlet weight of the edge into a vertex. Give every edge one, or none. */
void steq_builder_set_prior(SteqBuilder *builder, int vertex, double prior);

/* For a leaf; 0 by default. */
void steq_builder_set_count(SteqBuilder *builder, int vertex, gint64 count);

/* A leaf's atom is named after its path, unless it is given a plain name, or values
 * of variables. */
void steq_builder_set_atom_name(SteqBuilder *builder, int vertex, const char *name);
void steq_builder_add_atom_value(SteqBuilder *builder, int vertex, const char *variable,
                                 const char *value);

/* Call it once. Errors: ARGUMENT, INPUT, LIMIT. Cost: O(n d). */
SteqTree *steq_builder_finish(SteqBuilder *builder, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SteqBuilder, steq_builder_free)

G_END_DECLS

#endif
