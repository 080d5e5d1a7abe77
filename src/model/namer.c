/* A label is known by its atoms and its stage's fingerprint. That is key enough, because an
 * invented name depends on nothing else, and a stage of the source is the same stage wherever it
 * stands. */
#include "model/namer.h"

#include "model/edge_priors.h"
#include "model/origins.h"
#include "model/phrase.h"

/* Past this many invented labels, the namer forgets them and starts again. */
enum { MAX_REMEMBERED_LABELS = 200000 };

/* The names of one label, and of the stage it is in. */
typedef struct {
  const char *label, *variable, *stage;
  bool variable_differs; /* between the stage's situations */
} Names;

struct Namer {
  const SteqTree *source;
  Phraser *phraser;   /* NULL until a name has to be invented with it */
  Origins *origins;   /* likewise */
  double *atom_prior; /* by atom, if the source has a prior that members can take on; or NULL */
  GHashTable *source_stage_names;
  KeyMap known;          /* a label within a stage -> its place in `names` */
  GArray *names;         /* Names: the source's labels, then the invented ones */
  GStringChunk *strings; /* their labels' texts */
};

static SetKey label_in_stage(const Index *index, SetKey stage_fingerprint, int label) {
  return stage_fingerprint ^ index->label_key[label];
}

/* The names of a stage of the source, with its first label. */
static Names source_names(const SteqTree *source, int stage) {
  Names names = {.label = tree_stage_labels(source, stage)[0],
                 .variable = source->variable[source->index.first[stage]],
                 .stage = source->stage_name[stage]};
  FOR_SITUATIONS(node, &source->index, stage) {
    if (g_strcmp0(source->variable[node], names.variable) != 0) names.variable_differs = true;
  }
  return names;
}

static void remember(Namer *namer, const Index *index, int stage, Names names,
                     const char *const *labels) {
  SetKey fingerprint = index_stage_fingerprint(index, stage);
  for (int i = 0; i < index->shape->arity[stage]; i++) {
    SetKey key = label_in_stage(index, fingerprint, index->base[stage] + i);
    keymap_intern(&namer->known, key, LENGTH(namer->names));

    names.label = g_string_chunk_insert(namer->strings, labels[i]);
    g_array_append_val(namer->names, names);
  }
}

static void remember_source(Namer *namer) {
  const SteqTree *source = namer->source;
  keymap_clear(&namer->known);
  RESIZE(namer->names, 0);
  g_string_chunk_clear(namer->strings);

  for (int stage = 0; stage < source->shape.stages; stage++)
    remember(namer, &source->index, stage, source_names(source, stage),
             tree_stage_labels(source, stage));
}

Namer *namer_new(const SteqTree *source) {
  Namer *namer = g_new0(Namer, 1);
  namer->source = source;
  namer->names = ARRAY_OF(Names);
  namer->strings = g_string_chunk_new(1024);
  namer->atom_prior = tree_atom_priors(source);

  namer->source_stage_names = g_hash_table_new(g_str_hash, g_str_equal);
  for (int stage = 0; stage < source->shape.stages; stage++)
    if (source->stage_name[stage])
      g_hash_table_add(namer->source_stage_names, (gpointer)source->stage_name[stage]);
  remember_source(namer);
  return namer;
}

void namer_free(Namer *namer) {
  g_clear_pointer(&namer->phraser, phraser_free);
  g_clear_pointer(&namer->origins, origins_free);
  g_free(namer->atom_prior);
  g_hash_table_unref(namer->source_stage_names);
  keymap_clear(&namer->known);
  g_array_unref(namer->names);
  g_string_chunk_free(namer->strings);
  g_free(namer);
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

/* Whether what its atoms have in common can name the labels of a stage. */
static bool atoms_can_name(const Namer *namer, const Index *index, int stage) {
  if (!namer->source->index.has_repeats) return true;
  return atoms_have_variables(namer->source->atoms) && index_find_repeat(index, stage) < 0;
}

static void invent(Namer *namer, const Index *index, int stage) {
  g_autoptr(GPtrArray) labels = g_ptr_array_new_with_free_func(g_free);
  Names names = {0};
  if (atoms_can_name(namer, index, stage)) {
    if (!namer->phraser) namer->phraser = phraser_new(namer->source);
    names.variable = phraser_name_stage(namer->phraser, index, stage, labels);
  } else {
    if (!namer->origins) namer->origins = origins_new(namer->source);
    origins_name_stage(namer->origins, index, stage, labels);
  }

  /* A stage that stands for several variables may do so here too. */
  names.variable_differs = !names.variable && index->has_repeats;
  tell_apart(labels);
  remember(namer, index, stage, names, (const char *const *)labels->pdata);
}

/* Single-edge stages can share one atom set, so they are known by their number in the source. */
static bool is_source_single_edge(const SteqTree *source, const Index *index, int stage,
                                  int number) {
  if (index->shape->arity[stage] != 1 || number >= source->shape.stages) return false;
  return source->shape.arity[number] == 1 &&
         source->index.stage_key[number] == index->stage_key[stage];
}

/* Names the labels of a stage, which had `number` before renumbering. Returns its other names. */
static Names name_labels(Namer *namer, SteqTree *tree, int stage, int number) {
  const Index *index = &tree->index;
  int first_label = index->base[stage];
  if (is_source_single_edge(namer->source, index, stage, number)) {
    Names names = source_names(namer->source, number);
    tree->label[first_label] = tree_keep(tree, names.label);
    return names;
  }

  SetKey fingerprint = index_stage_fingerprint(index, stage);
  bool is_known = keymap_get(&namer->known, label_in_stage(index, fingerprint, first_label)) >= 0;
  if (!is_known) invent(namer, index, stage);

  Names names = {0};
  for (int label = first_label; label < index->base[stage + 1]; label++) {
    int place = keymap_get(&namer->known, label_in_stage(index, fingerprint, label));
    ASSERT(place >= 0);
    names = AT(namer->names, Names, place);
    tree->label[label] = tree_keep(tree, names.label);
  }
  return names;
}

/* The next of u1, u2 and so on that the source does not use. */
static const char *fresh_stage_name(const Namer *namer, SteqTree *tree, int *counter) {
  char name[16];
  do {
    (*counter)++;
    g_snprintf(name, sizeof name, "u%d", *counter);
  } while (g_hash_table_contains(namer->source_stage_names, name));
  return tree_keep(tree, name);
}

/* Numbers the stages as they first occur. Returns each one's number in `from`. */
static int *renumber(const Shape *from, Shape *to) {
  g_autofree int *new_number = ints_filled(from->stages, -1);
  int *old_number = ints_filled(from->stages, -1);
  shape_copy(to, from);
  to->stages = 0;

  for (int node = 0; node < from->nodes; node++) {
    int stage = from->code[node];
    if (stage < 0) continue;

    if (new_number[stage] < 0) {
      new_number[stage] = shape_add_stage(to, from->arity[stage]);
      old_number[new_number[stage]] = stage;
    }
    to->code[node] = new_number[stage];
  }
  return old_number;
}

/* How the labels of a situation stand to the values of a variable that splits it. */
typedef enum { CONTRADICT, ARE_OTHER_WORDS, ARE_ITS_VALUES } Agreement;

static Agreement labels_against(const SteqTree *tree, int situation, int variable) {
  int arity = shape_children(&tree->shape, situation);
  const char *const *labels = tree_stage_labels(tree, tree->shape.code[situation]);
  g_autoptr(GHashTable) edge_of_value = g_hash_table_new(g_str_hash, g_str_equal);
  for (int i = 0; i < arity; i++)
    table_put(edge_of_value, tree_edge_value(tree, situation, i, variable), i);

  Agreement agreement = ARE_ITS_VALUES;
  for (int i = 0; i < arity; i++) {
    int edge = table_get(edge_of_value, labels[i]);
    if (edge >= 0 && edge != i) return CONTRADICT;
    if (edge < 0) agreement = ARE_OTHER_WORDS;
  }
  return agreement;
}

/* The first variable that splits the situation and suits its labels best, or NULL. After an
 * exchange, the edge H may lead to the atoms with T for some variable. */
static const char *suitable_variable(const SteqTree *tree, int situation) {
  g_autoptr(GArray) facts = ARRAY_OF(int);
  atoms_facts(tree->atoms, ~tree->shape.code[index_end(&tree->index, situation) - 1], facts);

  const char *found = NULL;
  Agreement best = CONTRADICT;
  for (int i = 0; i < LENGTH(facts) && best < ARE_ITS_VALUES; i++) {
    int variable = atoms_fact(tree->atoms, AT(facts, int, i))->variable;
    if (variable < 0 || !tree_splits_by(tree, situation, variable)) continue;

    Agreement own = labels_against(tree, situation, variable);
    if (own > best) found = atoms_variable(tree->atoms, variable);
    best = MAX(best, own);
  }
  return found;
}

static void name_situations(SteqTree *tree, int stage, Names names) {
  const char *variable = tree_keep(tree, names.variable);
  FOR_SITUATIONS(node, &tree->index, stage) {
    tree->variable[node] = names.variable_differs ? suitable_variable(tree, node) : variable;
  }
}

SteqTree *namer_name(Namer *namer, const Shape *shape) {
  int invented = LENGTH(namer->names) - namer->source->index.labels;
  if (invented > MAX_REMEMBERED_LABELS) remember_source(namer);

  Shape numbered = {0};
  g_autofree int *old_number = renumber(shape, &numbered);
  SteqTree *tree = tree_new(&numbered, namer->source->atoms, namer->source->source);

  int counter = 0;
  for (int stage = 0; stage < tree->shape.stages; stage++) {
    Names names = name_labels(namer, tree, stage, old_number[stage]);
    name_situations(tree, stage, names);

    bool needs_name = !names.stage && tree->index.situations[stage] > 1;
    tree->stage_name[stage] =
        needs_name ? fresh_stage_name(namer, tree, &counter) : tree_keep(tree, names.stage);
  }

  if (namer->atom_prior) tree_spread_priors(tree, namer->atom_prior);
  return tree;
}

SteqTree *tree_derive(const SteqTree *source, const Shape *shape) {
  g_autoptr(Namer) namer = namer_new(source);
  return namer_name(namer, shape);
}
