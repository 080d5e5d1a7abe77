#include "model/builder.h"

#include "base/budget.h"
#include "base/text.h"
#include "model/path.h"

/* How much of a path a message shows. */
enum { SHOWN_PATH_BYTES = 300, SHOWN_LABEL_BYTES = 100 };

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
  ASSERT(parent >= 0 && parent < node);

  /* A first child takes its parent's place among the leaves. */
  Draft *above = builder_draft(builder, parent);
  if (above->children == 0) {
    above->first_child = node;
  } else {
    builder_draft(builder, above->last_child)->sibling = node;
    builder->leaves++;
  }
  above->last_child = node;
  above->children++;

  Draft draft = blank;
  draft.label = builder_text(builder, label);
  draft.line = line;
  draft.parent = parent;
  draft.depth = above->depth + 1;
  g_array_append_val(builder->drafts, draft);
  return node;
}

static bool check_limit(const Builder *builder, int line, int reached, int limit, const char *what,
                        GError **error) {
  if (reached <= limit) return true;

  g_autofree char *place = line > 0 ? g_strdup_printf(":%d", line) : g_strdup("");
  return FAIL(error, LIMIT, "%s%s: the tree has more than %s %s, which is the limit",
              builder->source, place, number_grouped((guint64)limit).text, what);
}

/* Now and then, asks for the room in which to finish the tree so far, and the next stretch. */
static bool has_room(const Builder *builder, int node, int links, GError **error) {
  enum { STRETCH = 4096, BYTES_A_NODE = 200, BYTES_A_LINK = 100 };
  double bytes = (double)(node + STRETCH) * BYTES_A_NODE + (double)links * BYTES_A_LINK;
  return node % STRETCH != 0 || memory_require(bytes, builder->source, "the tree", error);
}

int builder_add(Builder *builder, int parent, const char *label, int line, GError **error) {
  int node = attach(builder, parent, label, line);

  int depth = builder_draft(builder, node)->depth;
  int links = LENGTH(builder->atoms->links);
  bool fits =
      check_limit(builder, line, depth, MAX_DEPTH, "levels", error) &&
      check_limit(builder, line, builder->leaves, MAX_ATOMS, "atoms", error) &&
      check_limit(builder, line, node + 1, MAX_NODES, "nodes", error) &&
      check_limit(builder, line, links, MAX_NAME_LINKS, "distinct parts of atom names", error);
  return fits && has_room(builder, node, links, error) ? node : -1;
}

/* Returns, by link of `from`, its copy in `to`. A link's parent always comes before it. */
static int *copy_links(const Atoms *from, Atoms *to) {
  int *copied = ints_filled(LENGTH(from->links), -1);
  for (int i = 0; i < LENGTH(from->links); i++) {
    const Link *link = atoms_link(from, i);
    const Fact *fact = atoms_fact(from, link->fact);
    int parent = link->parent < 0 ? -1 : copied[link->parent];
    const char *variable = fact->variable < 0 ? NULL : atoms_variable(from, fact->variable);
    copied[i] = atoms_extend(to, parent, variable, fact->text);
  }
  return copied;
}

Builder *builder_from_tree(const SteqTree *tree) {
  Builder *builder = builder_new(tree->source);
  const Atoms *atoms = tree->atoms;
  g_autofree int *copied = copy_links(atoms, builder->atoms);
  builder->atoms->learning = learning_copy(atoms->learning);

  for (int node = 0; node < tree->shape.nodes; node++) {
    if (node > 0) attach(builder, tree->index.parent[node], tree_edge_label(tree, node), 0);

    Draft *draft = builder_draft(builder, node);
    if (tree->prior) draft->prior = tree->prior[node];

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

/* The cut may fall inside a character, which is then replaced. */
static char *shortened_label(const Draft *draft) {
  const char *label = draft->label ? draft->label : "?";
  return g_utf8_make_valid(label, (gssize)strnlen(label, SHOWN_LABEL_BYTES));
}

char *builder_path(const Builder *builder, int node) {
  if (node == 0) return g_strdup("/");

  GString *out = g_string_new(NULL);
  while (node > 0 && out->len < SHOWN_PATH_BYTES) {
    const Draft *draft = builder_draft(builder, node);
    g_autofree char *label = shortened_label(draft);
    g_autoptr(GString) piece = g_string_new(NULL);
    path_append_label(piece, label);
    if (out->len > 0) g_string_append_c(piece, '/');
    g_string_prepend(out, piece->str);
    node = draft->parent;
  }

  if (node > 0) g_string_prepend(out, ".../");
  return g_string_free(out, FALSE);
}

/* Any sum of such priors is finite. */
bool builder_set_prior(Builder *builder, int node, double prior, GError **error) {
  if (!(prior >= 1e-290 && prior <= 1e290))
    return builder_fail(builder, node, error,
                        "a prior must be a number above zero, from 1e-290 to 1e290");

  builder_draft(builder, node)->prior = prior;
  return true;
}

bool builder_fail(const Builder *builder, int node, GError **error, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  g_autofree char *cause = g_strdup_vprintf(format, arguments);
  va_end(arguments);

  g_autofree char *path = builder_path(builder, node);
  int line = builder_draft(builder, node)->line;
  if (line > 0) return FAIL(error, INPUT, "%s:%d: at %s: %s", builder->source, line, path, cause);
  return FAIL(error, INPUT, "%s: at %s: %s", builder->source, path, cause);
}
