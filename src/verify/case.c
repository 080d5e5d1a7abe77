#include "model/builder.h"
#include "verify/verify.h"

typedef struct {
  const Shape *shape;
  const gint64 *counts;
  const double *weights;
  Builder *builder;
  GArray *own_weights;
  int *letter, letters; /* by stage, in the order of first sight */
} Copy;

/* Stages are a, b, c and so on, and their labels a1, a2. Returns the node after the subtree. */
static int copy_node(Copy *copy, int node, int draft) {
  int code = copy->shape->code[node++];
  if (code < 0) {
    builder_draft(copy->builder, draft)->count = copy->counts[~code];
    g_array_append_val(copy->own_weights, copy->weights[~code]);
    return node;
  }
  if (copy->letter[code] < 0) copy->letter[code] = copy->letters++;
  char name[16], label[32];
  g_snprintf(name, sizeof name, copy->letter[code] < 26 ? "%c" : "%c%d_",
             'a' + copy->letter[code] % 26, copy->letter[code] / 26);
  builder_draft(copy->builder, draft)->stage = builder_text(copy->builder, name);
  for (int i = 0; i < copy->shape->arity[code]; i++) {
    g_snprintf(label, sizeof label, "%s%d", name, i + 1);
    node = copy_node(copy, node, builder_add(copy->builder, draft, label, 0, NULL));
  }
  return node;
}

Case *case_new(const Shape *shape, const gint64 *counts, const double *weights, double alpha) {
  g_autoptr(Builder) builder = builder_new("the test case");
  g_autoptr(GArray) own_weights = ARRAY_OF(double);
  g_autofree int *letter = ints_filled(shape->stages, -1);
  copy_node(&(Copy){shape, counts, weights, builder, own_weights, letter, 0}, 0, 0);
  Case *example = g_new0(Case, 1);
  *example = (Case){.tree = builder_finish(builder, NULL),
                    .alpha = alpha,
                    .weights = g_array_steal(own_weights, NULL)};
  return example;
}

void case_free(Case *example) {
  steq_tree_free(example->tree);
  g_free(example->weights);
  g_free(example);
}
