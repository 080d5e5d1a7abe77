#include "formats/poly_names.h"

typedef struct {
  Builder *builder;
  const char *const *symbols;
  GPtrArray *sorted; /* the symbols in hand */
} Naming;

/* Sorts the symbols in hand, and returns a key for them. */
static GBytes *key_of_symbols(const Naming *naming) {
  g_ptr_array_sort(naming->sorted, compare_texts);
  return g_bytes_new(naming->sorted->pdata, naming->sorted->len * sizeof(gpointer));
}

/* Florets with the same symbols are one stage, which gets a name once it has two. */
static void name_stages(const Naming *naming) {
  Builder *builder = naming->builder;
  g_autoptr(GHashTable) first_with =
      g_hash_table_new_full(g_bytes_hash, g_bytes_equal, (GDestroyNotify)g_bytes_unref, NULL);
  int named = 0;

  for (int node = 0; node < LENGTH(builder->drafts); node++) {
    g_ptr_array_set_size(naming->sorted, 0);
    FOR_DRAFT_CHILDREN(child, builder, node) {
      g_ptr_array_add(naming->sorted, (gpointer)naming->symbols[child]);
    }
    if (naming->sorted->len == 0) continue;

    g_autoptr(GBytes) key = key_of_symbols(naming);
    int first = table_get(first_with, key);
    if (first < 0) {
      table_put(first_with, g_steal_pointer(&key), node);
      continue;
    }

    Draft *first_draft = builder_draft(builder, first);
    if (!first_draft->stage) {
      named++;
      g_autofree char *name = g_strdup_printf("u%d", named);
      first_draft->stage = builder_text(builder, name);
    }
    builder_draft(builder, node)->stage = first_draft->stage;
  }
}

/* The symbols on the path, sorted and joined by stars; and the number of any copy but the first. */
static void name_atom(const Naming *naming, int leaf, int copy) {
  Builder *builder = naming->builder;
  g_ptr_array_set_size(naming->sorted, 0);
  for (int node = leaf; node > 0; node = builder_draft(builder, node)->parent)
    g_ptr_array_add(naming->sorted, (gpointer)naming->symbols[node]);
  g_ptr_array_sort(naming->sorted, compare_texts);

  g_ptr_array_add(naming->sorted, NULL);
  g_autofree char *monomial = g_strjoinv("*", (char **)naming->sorted->pdata);
  g_autofree char *numbered = copy > 1 ? g_strdup_printf("%s[%d]", monomial, copy) : NULL;
  builder_draft(builder, leaf)->atom =
      atoms_extend(builder->atoms, -1, NULL, numbered ? numbered : monomial);
}

/* By draft: a number that those share whose paths have the same symbols. */
static int *number_monomials(const Naming *naming) {
  int drafts = LENGTH(naming->builder->drafts);
  g_autofree SetKey *key = g_new0(SetKey, drafts);
  g_auto(KeyMap) first_with = {0};
  int *number = ints_filled(drafts, 0);
  for (int node = 1; node < drafts; node++) {
    const Draft *draft = builder_draft(naming->builder, node);
    key[node] = key[draft->parent] + key_mix_pair((guintptr)naming->symbols[node], 0);
    if (draft->children == 0) number[node] = keymap_intern(&first_with, key[node], node);
  }
  return number;
}

/* Atoms with one monomial that have no number take the lowest free ones, as they come. */
static void name_atoms(const Naming *naming, const int *monomial, const int *copies) {
  int drafts = LENGTH(naming->builder->drafts);
  g_auto(KeyMap) stated = {0};
  for (int node = 1; node < drafts; node++)
    if (copies[node] > 0)
      keymap_intern(&stated, key_of_pair((guint64)monomial[node], (guint64)copies[node]), node);

  g_autofree int *last_given = ints_filled(drafts, 0); /* by monomial */
  for (int node = 1; node < drafts; node++) {
    if (builder_draft(naming->builder, node)->children > 0) continue;

    int copy = copies[node];
    while (copy == 0) {
      int next = ++last_given[monomial[node]];
      if (keymap_get(&stated, key_of_pair((guint64)monomial[node], (guint64)next)) < 0) copy = next;
    }
    name_atom(naming, node, copy);
  }
}

/* Any other numbers would not be written back as they were. */
static bool check_copies(const Builder *builder, const int *monomial, const int *copies,
                         GError **error) {
  int drafts = LENGTH(builder->drafts);
  g_autofree int *atoms = ints_filled(drafts, 0); /* by monomial */
  for (int node = 1; node < drafts; node++) atoms[monomial[node]]++;

  for (int node = 1; node < drafts; node++) {
    if (copies[node] > 0 && builder_draft(builder, node)->children > 0)
      return builder_fail(builder, node, error,
                          "a number in square brackets belongs to the last symbol of a path");
    if (copies[node] > atoms[monomial[node]])
      return builder_fail(builder, node, error,
                          "the atom is numbered [%d], but those with its symbols run from 1 to %d",
                          copies[node], atoms[monomial[node]]);
  }
  return true;
}

bool poly_name(Builder *builder, const char *const *symbols, const int *copies, GError **error) {
  g_autoptr(GPtrArray) sorted = g_ptr_array_new();
  Naming naming = {builder, symbols, sorted};
  g_autofree int *monomial = number_monomials(&naming);
  if (!check_copies(builder, monomial, copies, error)) return false;

  name_stages(&naming);
  name_atoms(&naming, monomial, copies);
  return true;
}
