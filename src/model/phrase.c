/* A label is named by what its atoms have in common and the rest of the stage lacks: "Male, Yes".
 * Where that does not single it out, alternatives follow in braces: "Male, {1st | 2nd}". Braces
 * are never read back as words, so names cannot grow from move to move. */
#include "model/phrase.h"

enum { SHOWN_ALTERNATIVES = 3, MAX_REFINING_WORK = 20000000, MAX_PHRASE_BYTES = 1000 };

struct Phraser {
  Atoms *words; /* the facts of each atom */
  bool has_variables;
  bool *ambiguous;          /* by fact: another variable has a value with the same text */
  int *in_stage, *in_label; /* by fact: how many atoms there have it */
  int *wanted;              /* by fact: a stamp */
  int stamp;
};

/* Extends a chain by the parts of a label. A part is told from its namesakes by stage and place. */
static int extend_by_label(Atoms *words, int link, int stage, const char *label) {
  int braces = 0, place = 0;
  for (const char *start = label, *at = label;; at++) {
    braces += (*at == '{') - (*at == '}');
    if (*at && (braces > 0 || at[0] != ',' || at[1] != ' ')) continue;
    if (*start != '{' && at > start) {
      char slot[32];
      g_snprintf(slot, sizeof slot, "%d:%d", stage, place++);
      g_autofree char *part = g_strndup(start, (gsize)(at - start));
      link = atoms_extend(words, link, slot, part);
    }
    if (!*at) return link;
    start = ++at + 1;
  }
}

static Atoms *words_from_labels(const SteqTree *tree) {
  const Shape *shape = &tree->shape;
  Atoms *words = atoms_new();
  g_autofree int *link = ints_filled(shape->nodes, -1);
  g_autofree int *last = ints_filled(tree->atoms->count, -1);
  for (int node = 1; node < shape->nodes; node++) {
    int parent = tree->index.parent[node];
    link[node] = shape_children(shape, parent) == 1
                     ? link[parent]
                     : extend_by_label(words, link[parent], shape->code[parent],
                                       tree_edge_label(tree, node));
    if (shape->code[node] < 0) last[~shape->code[node]] = link[node];
  }
  for (int atom = 0; atom < tree->atoms->count; atom++) atoms_add(words, last[atom], 0);
  atoms_seal(words);
  return words;
}

Phraser *phraser_new(const SteqTree *tree) {
  Phraser *phraser = g_new0(Phraser, 1);
  phraser->has_variables = atoms_have_variables(tree->atoms);
  phraser->words = phraser->has_variables ? atoms_ref(tree->atoms) : words_from_labels(tree);
  int facts = LENGTH(phraser->words->facts);
  phraser->ambiguous = g_new0(bool, facts + 1);
  phraser->in_stage = ints_filled(facts, 0);
  phraser->in_label = ints_filled(facts, 0);
  phraser->wanted = ints_filled(facts, 0);
  g_autoptr(GHashTable) by_text = g_hash_table_new(NULL, NULL);
  for (int fact = 0; phraser->has_variables && fact < facts; fact++) {
    const char *text = atoms_fact(phraser->words, fact)->text;
    int namesake = table_get(by_text, text);
    if (namesake >= 0) phraser->ambiguous[fact] = phraser->ambiguous[namesake] = true;
    table_put(by_text, text, fact);
  }
  return phraser;
}

void phraser_free(Phraser *phraser) {
  atoms_unref(phraser->words);
  g_free(phraser->ambiguous);
  g_free(phraser->in_stage);
  g_free(phraser->in_label);
  g_free(phraser->wanted);
  g_free(phraser);
}

typedef struct {
  const int *atoms;
  int size;
} Span;

static void tally(const Phraser *phraser, Span span, int *by_fact, int step) {
  for (int i = 0; i < span.size; i++) {
    FOR_LINKS(link, phraser->words, span.atoms[i]) {
      by_fact[atoms_link(phraser->words, link)->fact] += step;
    }
  }
}

static void append_facts(const Phraser *phraser, const GArray *facts, GString *out) {
  for (int i = 0; i < LENGTH(facts); i++) {
    const Fact *fact = atoms_fact(phraser->words, AT(facts, int, i));
    if (i > 0) g_string_append(out, ", ");
    if (phraser->ambiguous[AT(facts, int, i)])
      g_string_append_printf(out, "%s=", atoms_variable(phraser->words, fact->variable));
    g_string_append(out, fact->text);
  }
}

/* Moves to `matching` (if not NULL) the atoms of `pool` that have all of `facts`; counts them. */
static int take_matching(Phraser *phraser, const GArray *facts, GArray *pool, GArray *matching) {
  phraser->stamp++;
  for (int i = 0; i < LENGTH(facts); i++) phraser->wanted[AT(facts, int, i)] = phraser->stamp;
  int kept = 0, found = 0;
  for (int i = 0; i < LENGTH(pool); i++) {
    int atom = AT(pool, int, i), held = 0;
    FOR_LINKS(link, phraser->words, atom) {
      held += phraser->wanted[atoms_link(phraser->words, link)->fact] == phraser->stamp;
    }
    found += held == LENGTH(facts);
    if (matching && held == LENGTH(facts)) g_array_append_val(matching, atom);
    else AT(pool, int, kept++) = atom;
  }
  RESIZE(pool, kept);
  return found;
}

/* The label's common facts, without those the whole stage has or the earlier ones force. */
static void common_facts(const Phraser *phraser, Span label, int stage_size, GArray *common) {
  g_autoptr(GArray) chain = ARRAY_OF(int);
  FOR_LINKS(link, phraser->words, label.atoms[0]) {
    g_array_append_val(chain, link);
  }
  bool all_so_far = true;
  for (int i = LENGTH(chain) - 1; i >= 0; i--) {
    const Link *link = atoms_link(phraser->words, AT(chain, int, i));
    all_so_far = all_so_far && phraser->in_label[link->fact] == label.size;
    bool forced = phraser->has_variables && all_so_far && link->parent >= 0 &&
                  atoms_link(phraser->words, link->parent)->branches == 1;
    if (phraser->in_label[link->fact] == label.size && phraser->in_stage[link->fact] < stage_size &&
        !forced)
      g_array_append_val(common, link->fact);
  }
}

/* Covers the label by short conjunctions that none of its rivals satisfies. */
static void append_alternatives(Phraser *phraser, Span label, GArray *rivals, GString *out) {
  g_autoptr(GArray) left = g_array_append_vals(ARRAY_OF(int), label.atoms, (guint)label.size);
  g_autoptr(GArray) covered = ARRAY_OF(int);
  g_autoptr(GArray) facts = ARRAY_OF(int);
  g_string_append(out, out->len ? ", {" : "{");
  for (int shown = 0; left->len > 0; shown++) {
    if (shown > 0) g_string_append(out, " | ");
    if (shown == SHOWN_ALTERNATIVES) {
      g_string_append_printf(out, "%u more", left->len);
      break;
    }
    atoms_facts(phraser->words, AT(left, int, 0), facts);
    for (int i = LENGTH(facts) - 1; i >= 0 && facts->len > 1; i--) {
      int fact = AT(facts, int, i);
      g_array_remove_index(facts, (guint)i);
      if (phraser->in_label[fact] < label.size && take_matching(phraser, facts, rivals, NULL) > 0)
        g_array_insert_val(facts, (guint)i, fact);
    }
    append_facts(phraser, facts, out);
    take_matching(phraser, facts, left, covered);
  }
  g_string_append_c(out, '}');
}

static char *name_label(Phraser *phraser, Span stage, Span label, bool refine) {
  GString *out = g_string_new(NULL);
  g_autoptr(GArray) common = ARRAY_OF(int);
  tally(phraser, label, phraser->in_label, 1);
  common_facts(phraser, label, stage.size, common);
  append_facts(phraser, common, out);
  if (refine && label.size > 1) {
    g_autoptr(GArray) others = g_array_append_vals(ARRAY_OF(int), stage.atoms, (guint)stage.size);
    g_autoptr(GArray) rivals = ARRAY_OF(int);
    g_array_remove_range(others, (guint)(label.atoms - stage.atoms), (guint)label.size);
    if (take_matching(phraser, common, others, rivals) > 0)
      append_alternatives(phraser, label, rivals, out);
  }
  tally(phraser, label, phraser->in_label, -1);
  if (out->len == 0 || out->len > MAX_PHRASE_BYTES)
    g_string_printf(out, "{%d outcome%s}", label.size, label.size == 1 ? "" : "s");
  return g_string_free(out, FALSE);
}

/* Whether the labels are the values of one variable; if so they are named so. */
static bool name_by_variable(const Phraser *phraser, const Span *spans, int arity, int variable,
                             GPtrArray *labels) {
  g_ptr_array_set_size(labels, 0);
  for (int i = 0; i < arity; i++) {
    int fact = atoms_value(phraser->words, spans[i].atoms[0], variable);
    if (fact < 0 || phraser->in_stage[fact] != spans[i].size) return false;
    for (int j = 1; j < spans[i].size; j++)
      if (atoms_value(phraser->words, spans[i].atoms[j], variable) != fact) return false;
    g_ptr_array_add(labels, g_strdup(atoms_fact(phraser->words, fact)->text));
  }
  return true;
}

static const char *find_variable(const Phraser *phraser, const Span *spans, int arity,
                                 GPtrArray *labels) {
  g_autoptr(GArray) facts = ARRAY_OF(int);
  atoms_facts(phraser->words, spans[0].atoms[0], facts);
  for (int i = 0; phraser->has_variables && i < LENGTH(facts); i++) {
    int variable = atoms_fact(phraser->words, AT(facts, int, i))->variable;
    if (name_by_variable(phraser, spans, arity, variable, labels))
      return atoms_variable(phraser->words, variable);
  }
  g_ptr_array_set_size(labels, 0);
  return NULL;
}

static void tell_apart(GPtrArray *labels) {
  g_autoptr(GHashTable) taken = g_hash_table_new(g_str_hash, g_str_equal);
  for (int i = 0; i < LENGTH(labels); i++) {
    while (g_hash_table_contains(taken, labels->pdata[i])) {
      g_autofree char *plain = labels->pdata[i];
      labels->pdata[i] = g_strdup_printf("%s, {#%d}", plain, i + 1);
    }
    g_hash_table_add(taken, labels->pdata[i]);
  }
}

const char *phraser_name_stage(Phraser *phraser, const Index *index, int stage, GPtrArray *labels) {
  int arity = index->shape->arity[stage];
  g_autoptr(GArray) atoms = ARRAY_OF(int);
  g_autofree Span *spans = g_new0(Span, arity);
  for (int i = 0; i < arity; i++) {
    spans[i].size = -LENGTH(atoms);
    index_label_atoms(index, stage, i, atoms);
    spans[i].size += LENGTH(atoms);
  }
  Span whole = {ITEMS(atoms, int), LENGTH(atoms)};
  spans[0].atoms = whole.atoms;
  for (int i = 1; i < arity; i++) spans[i].atoms = spans[i - 1].atoms + spans[i - 1].size;

  tally(phraser, whole, phraser->in_stage, 1);
  const char *variable = find_variable(phraser, spans, arity, labels);
  for (int i = 0; !variable && i < arity; i++) {
    bool refine = (gint64)arity * whole.size <= MAX_REFINING_WORK ||
                  (gint64)spans[i].size * arity > whole.size;
    g_ptr_array_add(labels, name_label(phraser, whole, spans[i], refine));
  }
  tally(phraser, whole, phraser->in_stage, -1);
  tell_apart(labels);
  return variable;
}
