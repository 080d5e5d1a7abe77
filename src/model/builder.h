/* Turns what a reader found into a validated tree. Every format goes through here. */
#pragma once

#include "model/tree.h"

/* A node as read. Texts come from builder_text(); a node without children is a leaf. */
typedef struct {
  const char *label;            /* of the edge that leads here */
  const char *variable, *stage; /* of a situation; either may be NULL */
  gint64 count;                 /* of a leaf: its observations */
  double prior;                 /* of the edge that leads here; 0 if none is stated */
  int atom; /* a link of the builder's atoms, or -1 to name the leaf after its path */
  int line; /* 0 if unknown */

  /* Kept by the builder. */
  int parent, first_child, last_child, sibling; /* drafts, or -1 */
  int children;                                 /* how many */
  int depth;
} Draft;

typedef struct {
  const char *source; /* what messages call the input */
  GArray *drafts;     /* Draft, by node, in the order of adding */
  Atoms *atoms;       /* only their names, until builder_finish() */
  GStringChunk *strings;
  int leaves;
} Builder;

/* The new builder has one node, the root, numbered 0. */
Builder *builder_new(const char *source);
void builder_free(Builder *builder);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Builder, builder_free)

/* A builder whose drafts are the tree's nodes, under the same numbers. */
Builder *builder_from_tree(const SteqTree *tree);

/* Equal texts give one pointer; NULL stays NULL. */
const char *builder_text(Builder *builder, const char *text);

/* Adds a last child to `parent`; -1 past a limit. `label` may be NULL and set later. */
int builder_add(Builder *builder, int parent, const char *label, int line, GError **error);

/* Valid until the next builder_add(). */
static inline Draft *builder_draft(const Builder *builder, int node) {
  return &AT(builder->drafts, Draft, node);
}

#define FOR_DRAFT_CHILDREN(child, builder, node)                            \
  for (int child = builder_draft(builder, node)->first_child; (child) >= 0; \
       (child) = builder_draft(builder, child)->sibling)

/* The path of a draft, shortened for messages. */
char *builder_path(const Builder *builder, int node);

/* Sets an INPUT error that names the source, the line and the path of `node`. Returns false. */
bool builder_fail(const Builder *builder, int node, GError **error, const char *format, ...)
    G_GNUC_PRINTF(4, 5);

/* Sets the prior of the edge into a node, if it is a number that can be one. */
bool builder_set_prior(Builder *builder, int node, double prior, GError **error);

/* Call once. */
SteqTree *builder_finish(Builder *builder, GError **error);
