#include "model/index.h"

static int compare_first_atoms(gconstpointer a, gconstpointer b, gpointer data) {
  const int *first_atom = data;
  return ORDER(first_atom[*(const int *)a], first_atom[*(const int *)b]);
}

void shape_sort_labels(Shape *shape) {
  g_auto(Index) index = {0};
  index_build(&index, shape, shape_atoms(shape));
  g_autofree int *below_node = ints_filled(shape->nodes, G_MAXINT);
  g_autofree int *below_label = ints_filled(index.labels, G_MAXINT);
  g_autofree int *order = ints_filled(index.labels, 0);
  for (int node = shape->nodes - 1; node > 0; node--) {
    if (shape->code[node] < 0) below_node[node] = ~shape->code[node];
    below_node[index.parent[node]] = MIN(below_node[index.parent[node]], below_node[node]);
    below_label[index.label[node]] = MIN(below_label[index.label[node]], below_node[node]);
    order[index.label[node]] = index.label[node];
  }
  for (int stage = 0; stage < shape->stages; stage++)
    g_qsort_with_data(order + index.base[stage], shape->arity[stage], sizeof(int),
                      compare_first_atoms, below_label);
  int *stack = below_node, height = 1;
  stack[0] = 0;
  for (int written = 0; height > 0; written++) {
    int node = stack[--height], code = shape->scratch[written] = shape->code[node];
    for (int i = shape_children(shape, node) - 1; i >= 0; i--)
      stack[height++] =
          index_children(&index, node)[order[index.base[code] + i] - index.base[code]];
  }
  COPY(shape->code, shape->scratch, shape->nodes);
}
