#include "formats/formats.h"

static bool needs_quotes(const char *label) {
  static const char *const dot_keywords[] = {"graph", "digraph", "strict"};
  for (size_t i = 0; i < G_N_ELEMENTS(dot_keywords); i++)
    if (g_ascii_strcasecmp(label, dot_keywords[i]) == 0) return true;
  if (g_ascii_isdigit(*label) || *label == '{' || g_str_has_prefix(label, "\xEF\xBB\xBF"))
    return true;
  while (poly_is_symbol_char(*label)) label++;
  return *label != '\0';
}

static void write_label(const char *label, GString *out) {
  if (!needs_quotes(label)) {
    g_string_append(out, label);
    return;
  }
  g_string_append_c(out, '"');
  for (; *label; label++) {
    if (strchr("\"\\\n", *label)) g_string_append_c(out, '\\');
    g_string_append_c(out, *label == '\n' ? 'n' : *label);
  }
  g_string_append_c(out, '"');
}

/* A stage that reuses another's label gets a tag, or the two would read back as one parameter. */
static int *tag_stages(const SteqTree *tree) {
  int *tag = ints_filled(tree->shape.stages, 0), tags = 1;
  g_autoptr(GHashTable) taken = g_hash_table_new(g_str_hash, g_str_equal);
  for (int stage = 0; stage < tree->shape.stages; stage++) {
    for (int i = 0; i < tree->shape.arity[stage]; i++) {
      const char *label = tree_stage_labels(tree, stage)[i];
      bool looks_tagged = strchr(label, '@') != NULL;
      if ((!g_hash_table_add(taken, (gpointer)label) || looks_tagged) && !tag[stage])
        tag[stage] = ++tags;
    }
  }
  return tag;
}

static void write_sum(const SteqTree *tree, const int *tag, int node, GString *out) {
  int stage = tree->shape.code[node];
  for (int i = 0; i < tree->shape.arity[stage]; i++) {
    int child = index_children(&tree->index, node)[i];
    if (i > 0) g_string_append(out, " + ");
    write_label(tree_edge_label(tree, child), out);
    if (tag[stage]) g_string_append_printf(out, "@%d", tag[stage]);
    if (tree->shape.code[child] < 0) continue;
    g_string_append(out, "*(");
    write_sum(tree, tag, child, out);
    g_string_append_c(out, ')');
  }
}

void poly_write(const SteqTree *tree, GString *out) {
  g_autofree int *tag = tag_stages(tree);
  bool lone_symbol = tree->shape.nodes == 2;
  g_string_append(out, lone_symbol ? "(" : "");
  write_sum(tree, tag, 0, out);
  g_string_append(out, lone_symbol ? ")\n" : "\n");
}
