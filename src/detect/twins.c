#include "detect/detect.h"

bool detect_whole_twin(const Index *index, int situation) {
  const int *code = index->shape->code, *children = index_children(index, situation);
  int lower = code[situation + 1], arity = index->shape->arity[code[situation]];
  if (lower < 0 || lower == code[situation]) return false;
  for (int i = 1; i < arity; i++)
    if (code[children[i]] != lower) return false;
  return true;
}

int detect_attachment(const Index *index, int lower, int *upper) {
  const int *code = index->shape->code;
  if (index->first[lower] <= 0) return 0;
  int model = index->parent[index->first[lower]];
  *upper = code[model];
  const int *model_children = index_children(index, model) - index->base[*upper];
  int labels = 0;
  FOR_SITUATIONS(node, index, lower) {
    if (code[index->parent[node]] != *upper || code[model_children[index->label[node]]] != lower)
      return 0;
    labels += index->parent[node] == model;
  }
  return (gint64)labels * index->situations[*upper] == index->situations[lower] ? labels : 0;
}
