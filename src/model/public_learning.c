/* The record of a learned model, as callers see it. */
#include "model/builder.h"

gboolean steq_tree_is_learned(const SteqTree *tree) { return tree->atoms->learning != NULL; }

SteqTree *steq_tree_as_given(const SteqTree *tree, GError **error) {
  if (!tree->atoms->learning) return steq_tree_ref(tree);

  g_autoptr(Builder) builder = builder_from_tree(tree);
  g_clear_pointer(&builder->atoms->learning, learning_free);
  return builder_finish(builder, error);
}
