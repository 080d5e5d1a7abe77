/* From drafts to a validated tree. The first situation of a stage, in preorder, fixes the stage's
 * labels and their order; the children of its other situations are put in that order. Texts come
 * from builder_text(), so they are compared and hashed as pointers. */
#include "base/text.h"
#include "model/builder.h"

typedef struct {
  Builder *builder;
  GError **error;
  Shape shape;
  GArray *draft_of;     /* int, by node of the shape */
  GArray *first_draft;  /* int, by stage: the draft of its first situation */
  GHashTable *stage_of; /* by name */
  KeyMap position;      /* (stage, label) -> its place in the stage */
  GHashTable *on_path;  /* variables above the node in hand */
} Assembly;

/* The path to a node, from its last edge upwards; NULL at the root. A leaf may inherit either of
 * two names from it, and each is built only if a leaf needs it. */
typedef struct Trail {
  struct Trail *up;
  const char *variable, *label;
  bool has_variables; /* every situation on the path has a variable, and no two the same */
  int plain_link;     /* the name made of labels, or -1 */
  int values_link;    /* the name made of variables and their values, or -1 */
} Trail;

static int trail_link(Atoms *atoms, Trail *trail, bool with_variables) {
  if (!trail) return -1;

  int *link = with_variables ? &trail->values_link : &trail->plain_link;
  if (*link < 0) {
    int above = trail_link(atoms, trail->up, with_variables);
    *link = atoms_extend(atoms, above, with_variables ? trail->variable : NULL, trail->label);
  }
  return *link;
}

static bool check_text(const Assembly *assembly, int node, const char *text, const char *what) {
  if (text && *text == '\0')
    return builder_fail(assembly->builder, node, assembly->error, "a %s is empty", what);
  if (text && strlen(text) > MAX_TEXT_BYTES)
    return builder_fail(assembly->builder, node, assembly->error,
                        "a %s is longer than the limit of %d bytes", what, MAX_TEXT_BYTES);
  return true;
}

static SetKey label_in(int stage, const char *label) {
  return key_of_pair((guint64)stage, (guintptr)label);
}

/* The stage that a situation names, or else a new one. */
static int stage_for(Assembly *assembly, int node) {
  const Draft *draft = builder_draft(assembly->builder, node);
  int known = draft->stage ? table_get(assembly->stage_of, draft->stage) : -1;
  if (known >= 0) return known;

  int stage = shape_add_stage(&assembly->shape, draft->children);
  g_array_append_val(assembly->first_draft, node);
  if (draft->stage) table_put(assembly->stage_of, draft->stage, stage);

  int position = 0;
  FOR_DRAFT_CHILDREN(child, assembly->builder, node) {
    const char *label = builder_draft(assembly->builder, child)->label;
    keymap_intern(&assembly->position, label_in(stage, label), position);
    position++;
  }
  return stage;
}

static char *draft_labels(const Builder *builder, int node) {
  g_autoptr(GPtrArray) labels = g_ptr_array_new();
  FOR_DRAFT_CHILDREN(child, builder, node) {
    g_ptr_array_add(labels, (gpointer)builder_draft(builder, child)->label);
  }
  return text_list((const char *const *)labels->pdata, LENGTH(labels));
}

static bool fail_other_labels(const Assembly *assembly, int node, int stage) {
  const Builder *builder = assembly->builder;
  int first = AT(assembly->first_draft, int, stage);
  g_autofree char *here = draft_labels(builder, node);
  g_autofree char *there = draft_labels(builder, first);
  g_autofree char *place = builder_path(builder, first);
  return builder_fail(builder, node, assembly->error,
                      "stage %s has the labels %s here, but %s at %s",
                      builder_draft(builder, node)->stage, here, there, place);
}

/* Puts the children of `node` in the order of its stage's labels. */
static bool order_children(const Assembly *assembly, int node, int stage, int *ordered) {
  const Builder *builder = assembly->builder;
  if (builder_draft(builder, node)->children != assembly->shape.arity[stage])
    return fail_other_labels(assembly, node, stage);

  FOR_DRAFT_CHILDREN(child, builder, node) {
    const char *label = builder_draft(builder, child)->label;
    if (!check_text(assembly, node, label, "label")) return false;

    int position = keymap_get(&assembly->position, label_in(stage, label));
    if (position < 0) return fail_other_labels(assembly, node, stage);
    if (ordered[position] >= 0)
      return builder_fail(builder, node, assembly->error, "the label '%s' is repeated", label);
    ordered[position] = child;
  }
  return true;
}

static bool place_leaf(Assembly *assembly, int node, Trail *trail) {
  const Draft *draft = builder_draft(assembly->builder, node);
  Atoms *atoms = assembly->builder->atoms;
  if (!trail)
    return builder_fail(assembly->builder, node, assembly->error, "the root has no edges");
  if (draft->count >= G_MAXINT64 - atoms->total)
    return builder_fail(assembly->builder, node, assembly->error,
                        "the counts overflow: together they must stay below 2^63 - 1");

  int link = draft->atom >= 0 ? draft->atom : trail_link(atoms, trail, trail->has_variables);
  int atom = atoms_add(atoms, link, draft->count);
  shape_append(&assembly->shape, ~atom);
  return true;
}

static bool place(Assembly *assembly, int node, Trail *trail);

static bool place_children(Assembly *assembly, const Draft *draft, const int *ordered,
                           Trail *trail) {
  bool is_new_variable = false;
  if (draft->variable)
    is_new_variable = g_hash_table_add(assembly->on_path, (gpointer)draft->variable);
  bool has_variables = is_new_variable && (!trail || trail->has_variables);

  for (int i = 0; i < draft->children; i++) {
    Trail longer = {.up = trail,
                    .variable = draft->variable,
                    .label = builder_draft(assembly->builder, ordered[i])->label,
                    .has_variables = has_variables,
                    .plain_link = -1,
                    .values_link = -1};
    if (!place(assembly, ordered[i], &longer)) return false;
  }

  if (is_new_variable) g_hash_table_remove(assembly->on_path, draft->variable);
  return true;
}

/* Appends the subtree of a draft to the shape. */
static bool place(Assembly *assembly, int node, Trail *trail) {
  const Draft *draft = builder_draft(assembly->builder, node);
  g_array_append_val(assembly->draft_of, node);
  if (draft->children == 0) return place_leaf(assembly, node, trail);

  if (!check_text(assembly, node, draft->variable, "variable")) return false;
  if (!check_text(assembly, node, draft->stage, "stage name")) return false;

  int stage = stage_for(assembly, node);
  shape_append(&assembly->shape, stage);

  g_autofree int *ordered = ints_filled(draft->children, -1);
  if (!order_children(assembly, node, stage, ordered)) return false;
  return place_children(assembly, draft, ordered, trail);
}

static int draft_of_atom(const Assembly *assembly, int atom) {
  int node = 0;
  while (assembly->shape.code[node] != ~atom) node++;
  return AT(assembly->draft_of, int, node);
}

static bool check_atoms(const Assembly *assembly) {
  const Builder *builder = assembly->builder;
  int first, second;
  if (!atoms_find_repeat(builder->atoms, &first, &second)) return true;

  g_autofree char *name = atoms_describe(builder->atoms, first);
  g_autofree char *place = builder_path(builder, draft_of_atom(assembly, first));
  return builder_fail(builder, draft_of_atom(assembly, second), assembly->error,
                      "the atom '%s' is repeated: it also names the leaf at %s", name, place);
}

/* A stage that repeats along a path counts some observations twice, so it can pass the total. */
static bool check_stage_totals(const Assembly *assembly, const SteqTree *tree) {
  for (int stage = 0; stage < tree->shape.stages; stage++) {
    gint64 room = G_MAXINT64;
    for (int label = tree->index.base[stage]; label < tree->index.base[stage + 1]; label++) {
      room -= tree->label_count[label];
      if (room <= 0)
        return builder_fail(
            assembly->builder, AT(assembly->first_draft, int, stage), assembly->error,
            "the counts of this stage overflow: together they must stay below 2^63 - 1");
    }
  }
  return true;
}

static void copy_names(const Assembly *assembly, SteqTree *tree) {
  for (int node = 0; node < tree->shape.nodes; node++) {
    const Draft *draft = builder_draft(assembly->builder, AT(assembly->draft_of, int, node));
    if (node > 0 && !tree_edge_label(tree, node))
      tree->label[tree->index.label[node]] = tree_keep(tree, draft->label);

    int stage = tree->shape.code[node];
    if (stage < 0) continue;
    tree->variable[node] = tree_keep(tree, draft->variable);
    if (!tree->stage_name[stage]) tree->stage_name[stage] = tree_keep(tree, draft->stage);
  }
}

/* Every edge has a prior, or none. */
static bool copy_priors(const Assembly *assembly, SteqTree *tree) {
  int without = -1;
  for (int node = 1; node < tree->shape.nodes; node++) {
    int draft = AT(assembly->draft_of, int, node);
    double prior = builder_draft(assembly->builder, draft)->prior;
    if (prior == 0) {
      if (without < 0) without = draft;
      continue;
    }

    if (!tree->prior) tree->prior = g_new0(double, tree->shape.nodes);
    tree->prior[node] = prior;
  }

  return !tree->prior || without < 0 ||
         builder_fail(assembly->builder, without, assembly->error,
                      "the edge has no prior, though others have one");
}

static bool check_ordered_names(const Builder *builder, const GPtrArray *names, GError **error) {
  for (int i = 0; names && i < LENGTH(names); i++) {
    const char *name = names->pdata[i];
    if (table_get(builder->atoms->variable_ids, name) < 0)
      return FAIL(
          error, INPUT,
          "%s: the record of how it was learned names '%.80s', which is none of its variables",
          builder->source, name);
  }
  return true;
}

static bool check_learning(const Builder *builder, GError **error) {
  const Learning *learning = builder->atoms->learning;
  return !learning || (check_ordered_names(builder, learning->stated, error) &&
                       check_ordered_names(builder, learning->structural, error) &&
                       check_ordered_names(builder, learning->supported, error));
}

SteqTree *builder_finish(Builder *builder, GError **error) {
  g_autoptr(GArray) draft_of = ARRAY_OF(int);
  g_autoptr(GArray) first_draft = ARRAY_OF(int);
  g_autoptr(GHashTable) stage_of = g_hash_table_new(NULL, NULL);
  g_autoptr(GHashTable) on_path = g_hash_table_new(NULL, NULL);
  Assembly assembly = {.builder = builder,
                       .error = error,
                       .draft_of = draft_of,
                       .first_draft = first_draft,
                       .stage_of = stage_of,
                       .on_path = on_path};

  bool placed = place(&assembly, 0, NULL);
  keymap_clear(&assembly.position);
  atoms_seal(builder->atoms);
  if (!placed || !check_atoms(&assembly) || !check_learning(builder, error)) {
    shape_clear(&assembly.shape);
    return NULL;
  }
  ASSERT(LENGTH(draft_of) == assembly.shape.nodes);

  g_autoptr(SteqTree) tree = tree_new(&assembly.shape, builder->atoms, builder->source);
  copy_names(&assembly, tree);
  if (!check_stage_totals(&assembly, tree) || !copy_priors(&assembly, tree)) return NULL;
  return g_steal_pointer(&tree);
}
