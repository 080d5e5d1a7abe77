/* A label of a member has the atoms of a label of the source, or else those of a stage of the
 * member, which it groups. The first kind keeps its text, after that of the edges which a
 * contraction has merged into it: "a, x". The second lists what it groups: "{a | b}". */
#include "model/origins.h"

enum { SHOWN_ALTERNATIVES = 3, MAX_PHRASE_BYTES = 1000 };

struct Origins {
  const SteqTree *source;
  KeyMap label_ids; /* by key */
  int *above;       /* by label: the label that has the atoms of its stage, or -1 */
};

Origins *origins_new(const SteqTree *source) {
  const Index *index = &source->index;
  Origins *origins = g_new0(Origins, 1);
  *origins = (Origins){.source = source, .above = ints_filled(index->labels, -1)};

  for (int stage = 0; stage < source->shape.stages; stage++)
    for (int i = 0; source->shape.arity[stage] > 1 && i < source->shape.arity[stage]; i++)
      keymap_intern(&origins->label_ids, index->label_key[index->base[stage] + i],
                    index->base[stage] + i);

  for (int stage = 0; stage < source->shape.stages; stage++)
    for (int label = index->base[stage]; label < index->base[stage + 1]; label++)
      origins->above[label] = keymap_get(&origins->label_ids, index->stage_key[stage]);
  return origins;
}

void origins_free(Origins *origins) {
  keymap_clear(&origins->label_ids);
  g_free(origins->above);
  g_free(origins);
}

/* Appends the labels of the source that make up one of the member. */
static void find_parts(const Origins *origins, const Index *index, int label, GArray *parts) {
  int known = keymap_get(&origins->label_ids, index->label_key[label]);
  if (known >= 0) {
    g_array_append_val(parts, known);
    return;
  }

  for (int stage = 0; stage < index->shape->stages; stage++) {
    if (index->shape->arity[stage] < 2 || index->stage_key[stage] != index->label_key[label])
      continue;

    for (int below = index->base[stage]; below < index->base[stage + 1]; below++)
      find_parts(origins, index, below, parts);
    return;
  }
}

static bool lies_below(const Origins *origins, int label, int top) {
  do label = origins->above[label];
  while (label >= 0 && label != top);
  return label == top;
}

/* The lowest label that all those lie below, or -1. It tells none of them apart. */
static int common_top(const Origins *origins, const GArray *labels) {
  if (labels->len == 0) return -1;

  int top = origins->above[AT(labels, int, 0)];
  for (int i = 1; i < LENGTH(labels); i++)
    while (!lies_below(origins, AT(labels, int, i), top)) top = origins->above[top];
  return top;
}

/* Braces are never reused, so that names cannot grow from move to move. */
static void append_chain(const Origins *origins, int label, int top, GString *out) {
  gssize start = (gssize)out->len;
  g_string_append(out, origins->source->label[label]);
  for (int above = origins->above[label]; above != top; above = origins->above[above]) {
    if (strchr(origins->source->label[above], '{')) continue;
    g_string_insert(out, start, ", ");
    g_string_insert(out, start, origins->source->label[above]);
  }
}

static char *name_parts(const Origins *origins, const int *parts, int count, int top) {
  GString *out = g_string_new(count == 1 ? "" : "{");
  for (int i = 0; i < MIN(count, SHOWN_ALTERNATIVES); i++) {
    if (i > 0) g_string_append(out, " | ");
    append_chain(origins, parts[i], top, out);
  }
  if (count > SHOWN_ALTERNATIVES)
    g_string_append_printf(out, " | %d more", count - SHOWN_ALTERNATIVES);
  if (count != 1) g_string_append_c(out, '}');

  if (out->len > MAX_PHRASE_BYTES) g_string_printf(out, "{%d edges}", count);
  return g_string_free(out, FALSE);
}

void origins_name_stage(const Origins *origins, const Index *index, int stage, GPtrArray *labels) {
  int arity = index->shape->arity[stage];
  g_autoptr(GArray) parts = ARRAY_OF(int);
  g_autofree int *start = ints_filled(arity + 1, 0); /* by position: its place in `parts` */
  for (int i = 0; i < arity; i++) {
    find_parts(origins, index, index->base[stage] + i, parts);
    start[i + 1] = LENGTH(parts);
  }

  int top = common_top(origins, parts);
  for (int i = 0; i < arity; i++) {
    int count = start[i + 1] - start[i];
    int *own = count > 0 ? &AT(parts, int, start[i]) : NULL;
    if (count > 1) qsort(own, (size_t)count, sizeof(int), compare_ints);
    g_ptr_array_add(labels, name_parts(origins, own, count, top));
  }
}
