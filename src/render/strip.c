/* Several trees in one picture. */
#include "render/picture.h"

enum { PANELS_A_ROW = 3 };

static SetKey staged_context(const SteqTree *tree, const SetKey *identity, int node) {
  return key_mix(tree->index.key[node]) + identity[tree->shape.code[node]];
}

bool *picture_changes(const SteqTree *tree, const SteqTree *other) {
  g_auto(KeyMap) kept = {0};
  g_autofree SetKey *own_stages = picture_stage_identities(tree);
  g_autofree SetKey *other_stages = picture_stage_identities(other);
  for (int node = 0; node < other->shape.nodes; node++)
    if (other->shape.code[node] >= 0)
      keymap_intern(&kept, staged_context(other, other_stages, node), 0);
  bool *changed = g_new0(bool, tree->shape.nodes);
  for (int node = 0; node < tree->shape.nodes; node++)
    changed[node] = tree->shape.code[node] >= 0 &&
                    keymap_get(&kept, staged_context(tree, own_stages, node)) < 0;
  return changed;
}

Graph *picture_of_strip(const SteqTree *const *trees, const char *const *captions, int count,
                        Style style) {
  Graph *graph = picture_open("several trees");
  g_autofree char *packing = g_strdup_printf("array_ut%d", MIN(count, PANELS_A_ROW));
  graph_set(graph, "pack", "16", "packmode", packing, NULL);
  g_autoptr(Palette) palette = palette_new();
  for (int i = 0; i < count; i++) palette_add(palette, trees[i]);
  for (int i = 0; i < count; i++) {
    g_autofree char *name = g_strdup_printf("cluster_%d", i + 1);
    g_autofree char *place = g_strdup_printf("%d", i + 1);
    Graph *panel = agsubg(graph, name, 1);
    graph_set(panel, "color", "#BBBBBB", "style", "rounded", "labeljust", "l", "sortv", place,
              NULL);
    graph_set_text(panel, "label", captions[i]);
    g_autofree bool *changed = picture_changes(trees[i], trees[i > 0 ? i - 1 : MIN(1, count - 1)]);
    g_free(picture_add_tree(panel, i + 1, trees[i], palette, style, changed));
  }
  return graph;
}
