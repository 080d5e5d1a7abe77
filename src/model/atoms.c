#include "model/atoms.h"

#include "base/text.h"

Atoms *atoms_new(void) {
  Atoms *atoms = g_atomic_rc_box_new0(Atoms);
  atoms->last_link = ARRAY_OF(int);
  atoms->observations = ARRAY_OF(gint64);
  atoms->links = ARRAY_OF(Link);
  atoms->facts = ARRAY_OF(Fact);
  atoms->variables = g_ptr_array_new();
  atoms->strings = g_string_chunk_new(1024);
  atoms->variable_ids = g_hash_table_new(g_str_hash, g_str_equal);
  return atoms;
}

Atoms *atoms_ref(Atoms *atoms) { return g_atomic_rc_box_acquire(atoms); }

static void clear(gpointer data) {
  Atoms *atoms = data;
  atoms_seal(atoms);
  g_array_unref(atoms->last_link);
  g_array_unref(atoms->observations);
  g_array_unref(atoms->links);
  g_array_unref(atoms->facts);
  g_ptr_array_unref(atoms->variables);
  g_clear_pointer(&atoms->learning, learning_free);
  g_string_chunk_free(atoms->strings);
  g_hash_table_unref(atoms->variable_ids);
}

void atoms_unref(Atoms *atoms) { g_atomic_rc_box_release_full(atoms, clear); }

void atoms_seal(Atoms *atoms) {
  keymap_clear(&atoms->fact_ids);
  keymap_clear(&atoms->link_ids);
}

static int intern_variable(Atoms *atoms, const char *name) {
  int known = table_get(atoms->variable_ids, name);
  if (known >= 0) return known;

  int variable = LENGTH(atoms->variables);
  char *kept = g_string_chunk_insert(atoms->strings, name);
  table_put(atoms->variable_ids, kept, variable);
  g_ptr_array_add(atoms->variables, kept);
  return variable;
}

static int intern_fact(Atoms *atoms, int variable, const char *text) {
  const char *kept = g_string_chunk_insert_const(atoms->strings, text);
  SetKey key = key_of_pair((guint64)variable, (guintptr)kept);

  int fresh = LENGTH(atoms->facts);
  int fact = keymap_intern(&atoms->fact_ids, key, fresh);
  if (fact == fresh) PUSH(atoms->facts, Fact, .variable = variable, .text = kept);
  return fact;
}

static void add_branch(Atoms *atoms, int link) {
  if (link >= 0) AT(atoms->links, Link, link).branches++;
}

int atoms_extend(Atoms *atoms, int link, const char *variable, const char *text) {
  ASSERT(link < LENGTH(atoms->links));
  int number = variable ? intern_variable(atoms, variable) : -1;
  int fact = intern_fact(atoms, number, text);

  int fresh = LENGTH(atoms->links);
  int longer = keymap_intern(&atoms->link_ids, key_of_pair((guint64)link, (guint64)fact), fresh);
  if (longer == fresh) {
    PUSH(atoms->links, Link, .parent = link, .fact = fact);
    add_branch(atoms, link);
  }
  return longer;
}

int atoms_add(Atoms *atoms, int link, gint64 observations) {
  add_branch(atoms, link);
  g_array_append_val(atoms->last_link, link);
  g_array_append_val(atoms->observations, observations);
  atoms->total += observations;
  return atoms->count++;
}

void atoms_facts(const Atoms *atoms, int atom, GArray *facts) {
  int length = 0;
  FOR_LINKS(link, atoms, atom) {
    length++;
  }
  RESIZE(facts, length);

  int place = length - 1;
  FOR_LINKS(link, atoms, atom) {
    AT(facts, int, place) = atoms_link(atoms, link)->fact;
    place--;
  }
}

int atoms_value(const Atoms *atoms, int atom, int variable) {
  FOR_LINKS(link, atoms, atom) {
    int fact = atoms_link(atoms, link)->fact;
    if (atoms_fact(atoms, fact)->variable == variable) return fact;
  }
  return -1;
}

bool atoms_is_plain(const Atoms *atoms, int atom) {
  const Link *last = atoms_link(atoms, AT(atoms->last_link, int, atom));
  return atoms_fact(atoms, last->fact)->variable < 0;
}

bool atoms_have_variables(const Atoms *atoms) {
  for (int atom = 0; atom < atoms->count; atom++)
    if (atoms_is_plain(atoms, atom)) return false;
  return true;
}

int atoms_find_variable(const Atoms *atoms, const char *name, GError **error) {
  int variable = table_get(atoms->variable_ids, name);
  if (variable < 0) {
    g_autofree char *known =
        text_list((const char *const *)atoms->variables->pdata, LENGTH(atoms->variables));
    SET_ERROR(error, ARGUMENT, "there is no variable '%s'; the model has %s", name,
              *known ? known : "none");
  }
  return variable;
}

char *atoms_describe(const Atoms *atoms, int atom) {
  g_autoptr(GArray) facts = ARRAY_OF(int);
  atoms_facts(atoms, atom, facts);

  GString *out = g_string_new(NULL);
  for (int i = 0; i < LENGTH(facts); i++) {
    const Fact *fact = atoms_fact(atoms, AT(facts, int, i));
    if (i > 0) g_string_append(out, fact->variable < 0 ? "/" : ", ");
    if (fact->variable >= 0)
      g_string_append_printf(out, "%s=", atoms_variable(atoms, fact->variable));
    g_string_append(out, fact->text);
  }
  return g_string_free(out, FALSE);
}
