/* A label is named by what its atoms have in common and the rest of the stage lacks: "Male, Yes".
 * Where that does not single it out, alternatives follow in braces: "Male, {1st | 2nd}". Braces
 * are never read back as words, so names cannot grow from move to move. */
#include "model/phrase.h"

enum { SHOWN_ALTERNATIVES = 3, MAX_REFINING_WORK = 20000000, MAX_PHRASE_BYTES = 1000 };

struct Phraser {
  Atoms *words; /* the facts of each atom */
  bool has_variables;
  bool *ambiguous; /* by fact: another variable has a value with the same text */
  int *in_stage;   /* by fact: how many atoms of the stage in hand have it */
  int *in_label;   /* by fact: the same for the label in hand */
  int *wanted;     /* by fact: a stamp */
  int stamp;
};

/* ---- Words ---- */

/* Where a part of a label ends: at the next ", " outside braces, or with the label. `braces` is the
 * depth of nesting so far. */
static const char *end_of_part(const char *at, int *braces) {
  while (*at) {
    if (*at == '{') (*braces)++;
    if (*at == '}') (*braces)--;
    if (*braces <= 0 && at[0] == ',' && at[1] == ' ') break;
    at++;
  }
  return at;
}

/* Extends a chain by the parts of a label. A part is told from its namesakes by stage and place. */
static int extend_by_label(Atoms *words, int link, int stage, const char *label) {
  int braces = 0;
  int place = 0;
  const char *start = label;
  while (true) {
    const char *end = end_of_part(start, &braces);
    if (end > start && *start != '{') {
      char variable[32];
      g_snprintf(variable, sizeof variable, "%d:%d", stage, place);
      g_autofree char *part = g_strndup(start, (gsize)(end - start));
      link = atoms_extend(words, link, variable, part);
      place++;
    }

    if (*end == '\0') return link;
    start = end + strlen(", ");
  }
}

/* Gives each atom the parts of the labels on its path. A single edge tells no atoms apart. */
static Atoms *words_from_labels(const SteqTree *tree) {
  const Shape *shape = &tree->shape;
  Atoms *words = atoms_new();
  g_autofree int *link_of_node = ints_filled(shape->nodes, -1);
  g_autofree int *link_of_atom = ints_filled(tree->atoms->count, -1);
  for (int node = 1; node < shape->nodes; node++) {
    int parent = tree->index.parent[node];
    int link = link_of_node[parent];
    if (shape_children(shape, parent) > 1)
      link = extend_by_label(words, link, shape->code[parent], tree_edge_label(tree, node));

    link_of_node[node] = link;
    if (shape->code[node] < 0) link_of_atom[~shape->code[node]] = link;
  }

  for (int atom = 0; atom < tree->atoms->count; atom++) atoms_add(words, link_of_atom[atom], 0);
  atoms_seal(words);
  return words;
}

static void mark_ambiguous(Phraser *phraser) {
  g_autoptr(GHashTable) by_text = g_hash_table_new(NULL, NULL);
  for (int fact = 0; fact < LENGTH(phraser->words->facts); fact++) {
    const char *text = atoms_fact(phraser->words, fact)->text;
    int namesake = table_get(by_text, text);
    if (namesake >= 0) {
      phraser->ambiguous[fact] = true;
      phraser->ambiguous[namesake] = true;
    }
    table_put(by_text, text, fact);
  }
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
  if (phraser->has_variables) mark_ambiguous(phraser);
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

/* ---- One label ---- */

/* The atoms of a stage, or the stretch of them that one of its labels has. */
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

static void set_wanted(Phraser *phraser, const GArray *facts) {
  phraser->stamp++;
  for (int i = 0; i < LENGTH(facts); i++) phraser->wanted[AT(facts, int, i)] = phraser->stamp;
}

static int count_wanted(const Phraser *phraser, int atom) {
  int count = 0;
  FOR_LINKS(link, phraser->words, atom) {
    int fact = atoms_link(phraser->words, link)->fact;
    if (phraser->wanted[fact] == phraser->stamp) count++;
  }
  return count;
}

/* Whether one of `atoms` has all of `facts`. */
static bool any_matches(Phraser *phraser, const GArray *facts, const GArray *atoms) {
  set_wanted(phraser, facts);
  for (int i = 0; i < LENGTH(atoms); i++)
    if (count_wanted(phraser, AT(atoms, int, i)) == LENGTH(facts)) return true;
  return false;
}

/* Removes from `atoms` those that have all of `facts`, and returns them. */
static GArray *take_matching(Phraser *phraser, const GArray *facts, GArray *atoms) {
  set_wanted(phraser, facts);

  GArray *matching = ARRAY_OF(int);
  int kept = 0;
  for (int i = 0; i < LENGTH(atoms); i++) {
    int atom = AT(atoms, int, i);
    if (count_wanted(phraser, atom) == LENGTH(facts)) g_array_append_val(matching, atom);
    else AT(atoms, int, kept++) = atom;
  }
  RESIZE(atoms, kept);
  return matching;
}

static GArray *copy_span(Span span) {
  GArray *atoms = ARRAY_OF(int);
  g_array_append_vals(atoms, span.atoms, (guint)span.size);
  return atoms;
}

/* The label's common facts, without those the whole stage has or the earlier ones force. */
static void common_facts(const Phraser *phraser, Span label, int stage_size, GArray *common) {
  g_autoptr(GArray) chain = ARRAY_OF(int);
  FOR_LINKS(link, phraser->words, label.atoms[0]) {
    g_array_append_val(chain, link);
  }

  bool all_common_so_far = true;
  for (int i = LENGTH(chain) - 1; i >= 0; i--) {
    const Link *link = atoms_link(phraser->words, AT(chain, int, i));
    if (phraser->in_label[link->fact] != label.size) {
      all_common_so_far = false;
      continue;
    }

    bool is_only_branch =
        link->parent >= 0 && atoms_link(phraser->words, link->parent)->branches == 1;
    bool is_forced = phraser->has_variables && all_common_so_far && is_only_branch;
    bool tells_apart = phraser->in_stage[link->fact] < stage_size;
    if (tells_apart && !is_forced) g_array_append_val(common, link->fact);
  }
}

/* Drops facts of one of the label's atoms, last first, unless that lets a rival match. The rivals
 * have the label's common facts too, so those always go. One fact stays. */
static void drop_needless_facts(Phraser *phraser, Span label, const GArray *rivals, GArray *facts) {
  for (int i = LENGTH(facts) - 1; i >= 0 && facts->len > 1; i--) {
    int fact = AT(facts, int, i);
    g_array_remove_index(facts, (guint)i);

    bool is_common = phraser->in_label[fact] >= label.size;
    if (!is_common && any_matches(phraser, facts, rivals))
      g_array_insert_val(facts, (guint)i, fact);
  }
}

/* Covers the label, greedily, by short conjunctions that none of its rivals satisfies. */
static void append_alternatives(Phraser *phraser, Span label, const GArray *rivals, GString *out) {
  g_autoptr(GArray) uncovered = copy_span(label);
  g_autoptr(GArray) facts = ARRAY_OF(int);
  g_string_append(out, out->len > 0 ? ", {" : "{");

  for (int shown = 0; shown < SHOWN_ALTERNATIVES && uncovered->len > 0; shown++) {
    atoms_facts(phraser->words, AT(uncovered, int, 0), facts);
    drop_needless_facts(phraser, label, rivals, facts);
    if (shown > 0) g_string_append(out, " | ");
    append_facts(phraser, facts, out);

    GArray *covered = take_matching(phraser, facts, uncovered);
    g_array_unref(covered);
  }

  if (uncovered->len > 0) g_string_append_printf(out, " | %u more", uncovered->len);
  g_string_append_c(out, '}');
}

/* The atoms of the stage's other labels that the common facts fail to rule out. */
static GArray *find_rivals(Phraser *phraser, Span stage, Span label, const GArray *common) {
  g_autoptr(GArray) others = copy_span(stage);
  g_array_remove_range(others, (guint)(label.atoms - stage.atoms), (guint)label.size);
  return take_matching(phraser, common, others);
}

/* On entry `in_stage` is tallied. `refine` asks for alternatives where they are needed. */
static char *name_label(Phraser *phraser, Span stage, Span label, bool refine) {
  GString *out = g_string_new(NULL);
  tally(phraser, label, phraser->in_label, 1);

  g_autoptr(GArray) common = ARRAY_OF(int);
  common_facts(phraser, label, stage.size, common);
  append_facts(phraser, common, out);
  if (refine && label.size > 1) {
    g_autoptr(GArray) rivals = find_rivals(phraser, stage, label, common);
    if (rivals->len > 0) append_alternatives(phraser, label, rivals, out);
  }
  tally(phraser, label, phraser->in_label, -1);

  if (out->len == 0 || out->len > MAX_PHRASE_BYTES)
    g_string_printf(out, "{%d outcome%s}", label.size, label.size == 1 ? "" : "s");
  return g_string_free(out, FALSE);
}

/* ---- One stage ---- */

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
  if (phraser->has_variables) atoms_facts(phraser->words, spans[0].atoms[0], facts);

  for (int i = 0; i < LENGTH(facts); i++) {
    int variable = atoms_fact(phraser->words, AT(facts, int, i))->variable;
    if (name_by_variable(phraser, spans, arity, variable, labels))
      return atoms_variable(phraser->words, variable);
  }
  g_ptr_array_set_size(labels, 0);
  return NULL;
}

/* Fills `atoms` with those of the stage, label by label. Returns each label's span of them. */
static Span *list_atoms(const Index *index, int stage, int arity, GArray *atoms) {
  Span *spans = g_new0(Span, arity);
  for (int i = 0; i < arity; i++) {
    int before = LENGTH(atoms);
    index_label_atoms(index, stage, i, atoms);
    spans[i].size = LENGTH(atoms) - before;
  }

  /* Only now has the array stopped moving. */
  spans[0].atoms = ITEMS(atoms, int);
  for (int i = 1; i < arity; i++) spans[i].atoms = spans[i - 1].atoms + spans[i - 1].size;
  return spans;
}

/* Refining a label reads the whole stage, so in a huge stage only the large labels are refined. */
static bool is_worth_refining(Span stage, Span label, int arity) {
  bool is_cheap = (gint64)arity * stage.size <= MAX_REFINING_WORK;
  bool is_above_average = (gint64)label.size * arity > stage.size;
  return is_cheap || is_above_average;
}

const char *phraser_name_stage(Phraser *phraser, const Index *index, int stage, GPtrArray *labels) {
  int arity = index->shape->arity[stage];
  g_autoptr(GArray) atoms = ARRAY_OF(int);
  g_autofree Span *spans = list_atoms(index, stage, arity, atoms);
  Span whole = {ITEMS(atoms, int), LENGTH(atoms)};

  tally(phraser, whole, phraser->in_stage, 1);
  const char *variable = find_variable(phraser, spans, arity, labels);
  if (!variable) {
    for (int i = 0; i < arity; i++) {
      bool refine = is_worth_refining(whole, spans[i], arity);
      g_ptr_array_add(labels, name_label(phraser, whole, spans[i], refine));
    }
  }
  tally(phraser, whole, phraser->in_stage, -1);

  ASSERT(LENGTH(labels) == arity);

  return variable;
}
