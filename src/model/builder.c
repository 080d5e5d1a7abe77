#include "model/builder.h"

#include "model/path.h"
#include "model/text.h"

static const Draft blank = {
    .atom = -1, .parent = -1, .first_child = -1, .last_child = -1, .sibling = -1};

Builder *builder_new(const char *source) {
  Builder *builder = g_new0(Builder, 1);
  builder->drafts = ARRAY_OF(Draft);
  builder->atoms = atoms_new();
  builder->strings = g_string_chunk_new(1024);
  builder->source = builder_text(builder, source);
  builder->leaves = 1;
  g_array_append_val(builder->drafts, blank);
  return builder;
}

void builder_free(Builder *builder) {
  g_array_unref(builder->drafts);
  atoms_unref(builder->atoms);
  g_string_chunk_free(builder->strings);
  g_free(builder);
}

const char *builder_text(Builder *builder, const char *text) {
  return text ? g_string_chunk_insert_const(builder->strings, text) : NULL;
}

static int attach(Builder *builder, int parent, const char *label, int line) {
  int node = LENGTH(builder->drafts);
  Draft draft = blank, *above = builder_draft(builder, parent);
  draft.label = builder_text(builder, label);
  draft.line = line;
  draft.parent = parent;
  draft.depth = above->depth + 1;
  if (above->children++ == 0) {
    above->first_child = node;
  } else {
    builder_draft(builder, above->last_child)->sibling = node;
    builder->leaves++;
  }
  above->last_child = node;
  g_array_append_val(builder->drafts, draft);
  return node;
}

int builder_add(Builder *builder, int parent, const char *label, int line, GError **error) {
  int node = attach(builder, parent, label, line);
  const struct {
    int reached, limit;
    const char *what;
  } sizes[] = {{builder_draft(builder, node)->depth, MAX_DEPTH, "levels"},
               {builder->leaves, MAX_ATOMS, "atoms"},
               {node + 1, MAX_NODES, "nodes"},
               {LENGTH(builder->atoms->links), MAX_NAME_LINKS, "distinct parts of atom names"}};
  for (size_t i = 0; i < G_N_ELEMENTS(sizes); i++) {
    if (sizes[i].reached <= sizes[i].limit) continue;
    g_autofree char *place = line > 0 ? g_strdup_printf(":%d", line) : g_strdup("");
    SET_ERROR(error, LIMIT, "%s%s: the tree has more than %s %s, which is the limit",
              builder->source, place, number_grouped((guint64)sizes[i].limit).text, sizes[i].what);
    return -1;
  }
  return node;
}

Builder *builder_from_tree(const SteqTree *tree) {
  Builder *builder = builder_new(tree->source);
  const Atoms *atoms = tree->atoms;
  g_autofree int *copied = ints_filled(LENGTH(atoms->links), -1);
  for (int i = 0; i < LENGTH(atoms->links); i++) {
    const Link *link = atoms_link(atoms, i);
    const Fact *fact = atoms_fact(atoms, link->fact);
    copied[i] =
        atoms_extend(builder->atoms, link->parent < 0 ? -1 : copied[link->parent],
                     fact->variable < 0 ? NULL : atoms_variable(atoms, fact->variable), fact->text);
  }
  for (int node = 0; node < tree->shape.nodes; node++) {
    if (node > 0) attach(builder, tree->index.parent[node], tree_edge_label(tree, node), 0);
    Draft *draft = builder_draft(builder, node);
    int code = tree->shape.code[node];
    if (code >= 0) {
      draft->variable = builder_text(builder, tree->variable[node]);
      draft->stage = builder_text(builder, tree->stage_name[code]);
    } else {
      draft->count = atoms_observed(atoms, ~code);
      draft->atom = copied[AT(atoms->last_link, int, ~code)];
    }
  }
  return builder;
}

static char *draft_path(const Builder *builder, int node) {
  GString *out = g_string_new(node == 0 ? "/" : "");
  g_autoptr(GString) piece = g_string_new(NULL);
  for (; node > 0 && out->len < 300; node = builder_draft(builder, node)->parent) {
    const char *label = builder_draft(builder, node)->label;
    g_autofree char *start =
        g_utf8_make_valid(label ? label : "?", (gssize)strnlen(label ? label : "?", 100));
    path_append_label(g_string_truncate(piece, 0), start);
    if (out->len > 0) g_string_append_c(piece, '/');
    g_string_prepend(out, piece->str);
  }
  if (node > 0) g_string_prepend(out, ".../");
  return g_string_free(out, FALSE);
}

bool builder_fail(const Builder *builder, int node, GError **error, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  g_autofree char *cause = g_strdup_vprintf(format, arguments);
  va_end(arguments);
  g_autofree char *path = draft_path(builder, node);
  int line = builder_draft(builder, node)->line;
  if (line > 0) return FAIL(error, INPUT, "%s:%d: at %s: %s", builder->source, line, path, cause);
  return FAIL(error, INPUT, "%s: at %s: %s", builder->source, path, cause);
}

/* ---- From drafts to a shape ---- */

typedef struct {
  Builder *builder;
  GError **error;
  Shape shape;
  GArray *draft_of;     /* int, by node of the shape */
  GArray *model;        /* int, by stage: the draft that fixes its labels and their order */
  GHashTable *stage_of; /* by name */
  KeyMap position;      /* (stage, label) -> its place in the stage */
  GHashTable *on_path;  /* variables above the node in hand */
} Assembly;

/* The two names a leaf may inherit from its path. Each is built only if a leaf needs it. */
typedef struct Trail {
  struct Trail *up;
  const char *variable, *label;
  bool has_variables;
  int link[2];
} Trail;

static int trail_link(Atoms *atoms, Trail *trail, bool with_variables) {
  if (!trail) return -1;
  int *link = &trail->link[with_variables];
  if (*link < 0)
    *link = atoms_extend(atoms, trail_link(atoms, trail->up, with_variables),
                         with_variables ? trail->variable : NULL, trail->label);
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

static int stage_for(Assembly *assembly, int node) {
  const Draft *draft = builder_draft(assembly->builder, node);
  int stage = draft->stage ? table_get(assembly->stage_of, draft->stage) : -1;
  if (stage >= 0) return stage;
  stage = shape_add_stage(&assembly->shape, draft->children);
  g_array_append_val(assembly->model, node);
  if (draft->stage) table_put(assembly->stage_of, draft->stage, stage);
  int position = 0;
  FOR_DRAFT_CHILDREN(child, assembly->builder, node) {
    keymap_intern(&assembly->position,
                  label_in(stage, builder_draft(assembly->builder, child)->label), position++);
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

static bool other_labels(const Assembly *assembly, int node, int stage) {
  const Builder *builder = assembly->builder;
  int model = AT(assembly->model, int, stage);
  g_autofree char *here = draft_labels(builder, node);
  g_autofree char *there = draft_labels(builder, model);
  g_autofree char *place = draft_path(builder, model);
  return builder_fail(builder, node, assembly->error,
                      "stage %s has the labels %s here, but %s at %s",
                      builder_draft(builder, node)->stage, here, there, place);
}

/* Puts the children of `node` in the order of its stage's labels. */
static bool order_children(const Assembly *assembly, int node, int stage, int *ordered) {
  const Builder *builder = assembly->builder;
  if (builder_draft(builder, node)->children != assembly->shape.arity[stage])
    return other_labels(assembly, node, stage);
  FOR_DRAFT_CHILDREN(child, builder, node) {
    const char *label = builder_draft(builder, child)->label;
    if (!check_text(assembly, node, label, "label")) return false;
    int position = keymap_get(&assembly->position, label_in(stage, label));
    if (position < 0) return other_labels(assembly, node, stage);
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
  shape_append(&assembly->shape, ~atoms_add(atoms, link, draft->count));
  return true;
}

static bool place(Assembly *assembly, int node, Trail *trail) {
  const Draft *draft = builder_draft(assembly->builder, node);
  g_array_append_val(assembly->draft_of, node);
  if (draft->children == 0) return place_leaf(assembly, node, trail);
  if (!check_text(assembly, node, draft->variable, "variable") ||
      !check_text(assembly, node, draft->stage, "stage name"))
    return false;
  int stage = stage_for(assembly, node);
  shape_append(&assembly->shape, stage);
  g_autofree int *ordered = ints_filled(draft->children, -1);
  if (!order_children(assembly, node, stage, ordered)) return false;
  bool fresh_variable =
      draft->variable && g_hash_table_add(assembly->on_path, (gpointer)draft->variable);
  for (int i = 0; i < draft->children; i++) {
    Trail longer = {trail,
                    draft->variable,
                    builder_draft(assembly->builder, ordered[i])->label,
                    fresh_variable && (!trail || trail->has_variables),
                    {-1, -1}};
    if (!place(assembly, ordered[i], &longer)) return false;
  }
  if (fresh_variable) g_hash_table_remove(assembly->on_path, draft->variable);
  return true;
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
  g_autofree char *place = draft_path(builder, draft_of_atom(assembly, first));
  return builder_fail(builder, draft_of_atom(assembly, second), assembly->error,
                      "the atom '%s' is repeated: it also names the leaf at %s", name, place);
}

static bool check_stage_totals(const Assembly *assembly, const SteqTree *tree) {
  for (int stage = 0; stage < tree->shape.stages; stage++) {
    gint64 room = G_MAXINT64;
    for (int label = tree->index.base[stage]; label < tree->index.base[stage + 1]; label++) {
      room -= tree->label_count[label];
      if (room <= 0)
        return builder_fail(
            assembly->builder, AT(assembly->model, int, stage), assembly->error,
            "the counts of this stage overflow: together they must stay below 2^63 - 1");
    }
  }
  return true;
}

static void copy_names(const Assembly *assembly, SteqTree *tree) {
  for (int node = 0; node < tree->shape.nodes; node++) {
    const Draft *draft = builder_draft(assembly->builder, AT(assembly->draft_of, int, node));
    int stage = tree->shape.code[node];
    if (node > 0 && !tree_edge_label(tree, node))
      tree->label[tree->index.label[node]] = tree_keep(tree, draft->label);
    if (stage < 0) continue;
    tree->variable[node] = tree_keep(tree, draft->variable);
    if (!tree->stage_name[stage]) tree->stage_name[stage] = tree_keep(tree, draft->stage);
  }
}

SteqTree *builder_finish(Builder *builder, GError **error) {
  g_autoptr(GArray) draft_of = ARRAY_OF(int);
  g_autoptr(GArray) model = ARRAY_OF(int);
  g_autoptr(GHashTable) stage_of = g_hash_table_new(NULL, NULL);
  g_autoptr(GHashTable) on_path = g_hash_table_new(NULL, NULL);
  Assembly assembly = {.builder = builder,
                       .error = error,
                       .draft_of = draft_of,
                       .model = model,
                       .stage_of = stage_of,
                       .on_path = on_path};
  bool placed = place(&assembly, 0, NULL);
  keymap_clear(&assembly.position);
  atoms_seal(builder->atoms);
  if (!placed || !check_atoms(&assembly)) {
    shape_clear(&assembly.shape);
    return NULL;
  }
  g_autoptr(SteqTree) tree = tree_new(&assembly.shape, builder->atoms, builder->source);
  copy_names(&assembly, tree);
  return check_stage_totals(&assembly, tree) ? g_steal_pointer(&tree) : NULL;
}
