/* Writes the JSON that json_read.c reads: each edge on a line of its own, or all on one line. */
#include "base/text.h"
#include "formats/formats.h"

/* Beyond this, a deep tree would be mostly spaces. */
enum { DEEPEST_INDENT = 24 };

typedef struct {
  const SteqTree *tree;
  GString *out;
  GArray *facts; /* int; scratch for those of one atom */
  bool one_line;
} Writer;

static void write_key(const Writer *writer, const char *key) {
  GString *out = writer->out;
  bool is_first = out->str[out->len - 1] == '{';
  if (!is_first) g_string_append(out, writer->one_line ? "," : ", ");

  text_append_json(out, key);
  g_string_append(out, writer->one_line ? ":" : ": ");
}

/* Writes nothing if `text` is NULL. */
static void write_pair(const Writer *writer, const char *key, const char *text) {
  if (!text) return;
  write_key(writer, key);
  text_append_json(writer->out, text);
}

static void write_count(const Writer *writer, int atom) {
  char digits[24];
  g_snprintf(digits, sizeof digits, "%" G_GINT64_FORMAT, atoms_observed(writer->tree->atoms, atom));

  write_key(writer, "count");
  g_string_append(writer->out, digits);
}

static void write_atom(const Writer *writer, int atom) {
  const Atoms *atoms = writer->tree->atoms;
  if (atoms_is_plain(atoms, atom)) {
    g_autofree char *name = atoms_describe(atoms, atom);
    write_pair(writer, "atom", name);
    return;
  }

  write_key(writer, "atom");
  g_string_append_c(writer->out, '{');
  atoms_facts(atoms, atom, writer->facts);
  for (int i = 0; i < LENGTH(writer->facts); i++) {
    const Fact *fact = atoms_fact(atoms, AT(writer->facts, int, i));
    write_pair(writer, atoms_variable(atoms, fact->variable), fact->text);
  }
  g_string_append_c(writer->out, '}');
}

static void write_situation(const Writer *writer, int node, int depth);

/* The edge that leads to `child`, and all below it. */
static void write_edge(const Writer *writer, int child, int depth) {
  GString *out = writer->out;
  if (!writer->one_line) g_string_append_printf(out, "\n%*s", 2 * MIN(depth, DEEPEST_INDENT), "");
  g_string_append_c(out, '{');
  write_pair(writer, "label", tree_edge_label(writer->tree, child));
  if (writer->tree->prior) {
    write_key(writer, "prior");
    g_string_append(out, number_shortest(writer->tree->prior[child]).text);
  }

  int code = writer->tree->shape.code[child];
  if (code < 0) {
    int atom = ~code;
    write_count(writer, atom);
    write_atom(writer, atom);
  } else {
    write_key(writer, "to");
    write_situation(writer, child, depth + 1);
  }
  g_string_append_c(out, '}');
}

static void write_situation(const Writer *writer, int node, int depth) {
  const SteqTree *tree = writer->tree;
  GString *out = writer->out;
  int stage = tree->shape.code[node];
  ASSERT(stage >= 0);

  g_string_append_c(out, '{');
  write_pair(writer, "variable", tree->variable[node]);
  write_pair(writer, "stage", tree->stage_name[stage]);

  write_key(writer, "edges");
  g_string_append_c(out, '[');
  for (int i = 0; i < tree->shape.arity[stage]; i++) {
    if (i > 0) g_string_append_c(out, ',');
    write_edge(writer, index_children(&tree->index, node)[i], depth);
  }
  g_string_append(out, "]}");
}

void json_model_write(const SteqTree *tree, bool one_line, GString *out) {
  g_autoptr(GArray) facts = ARRAY_OF(int);
  Writer writer = {.tree = tree, .out = out, .facts = facts, .one_line = one_line};

  g_string_append_c(out, '{');
  write_pair(&writer, "format", "steq-tree");
  write_key(&writer, "version");
  g_string_append_c(out, '1');
  if (tree->atoms->learning) {
    write_key(&writer, "learned");
    learning_write(tree->atoms->learning, out);
  }
  write_key(&writer, "root");
  write_situation(&writer, 0, 1);
  g_string_append(out, "}\n");
}

char *steq_tree_to_json(const SteqTree *tree) {
  GString *out = g_string_new(NULL);
  json_model_write(tree, true, out);

  g_string_truncate(out, out->len - 1); /* the newline */
  return g_string_free(out, FALSE);
}
