/* Matching atoms by name: digests find the candidate, and the text confirms it. */
#include "model/atoms.h"

static SetKey digest_text(SetKey digest, const char *text) {
  const SetKey multiplier = (SetKey)0x2360ed051fc65da4U << 64 | 0x4385df649fccf645U;
  for (; *text; text++) {
    digest = (digest + (guchar)*text) * multiplier;
    digest ^= digest >> 64;
  }
  return digest;
}

/* By link. The order of variables does not matter, nor where a plain name is cut into pieces. */
static SetKey *digest_links(const Atoms *atoms) {
  SetKey *digest = g_new0(SetKey, atoms->links->len);
  for (int i = 0; i < LENGTH(atoms->links); i++) {
    const Link *link = atoms_link(atoms, i);
    const Fact *fact = atoms_fact(atoms, link->fact);
    SetKey before = link->parent < 0 ? 0 : digest[link->parent];
    if (fact->variable >= 0)
      digest[i] =
          before +
          key_mix(digest_text(~digest_text(1, atoms_variable(atoms, fact->variable)), fact->text));
    else digest[i] = digest_text(link->parent < 0 ? 0 : digest_text(before, "/"), fact->text);
  }
  return digest;
}

static bool same_fact(const Atoms *a, int a_link, const Atoms *b, int b_link) {
  const Fact *left = atoms_fact(a, atoms_link(a, a_link)->fact),
             *right = atoms_fact(b, atoms_link(b, b_link)->fact);
  if (strcmp(left->text, right->text) != 0 || (left->variable < 0) != (right->variable < 0))
    return false;
  return left->variable < 0 ||
         strcmp(atoms_variable(a, left->variable), atoms_variable(b, right->variable)) == 0;
}

static bool same_values(const Atoms *a, int a_atom, const Atoms *b, int b_atom) {
  int surplus = 0;
  FOR_LINKS(link, b, b_atom) {
    surplus++;
  }
  FOR_LINKS(link, a, a_atom) {
    const Fact *fact = atoms_fact(a, atoms_link(a, link)->fact);
    int variable = table_get(b->variable_ids, atoms_variable(a, fact->variable));
    int other = variable < 0 ? -1 : atoms_value(b, b_atom, variable);
    if (other < 0 || strcmp(fact->text, atoms_fact(b, other)->text) != 0) return false;
    surplus--;
  }
  return surplus == 0;
}

static bool same_name(const Atoms *a, int a_atom, const Atoms *b, int b_atom) {
  int left = AT(a->last_link, int, a_atom), right = AT(b->last_link, int, b_atom);
  while (left >= 0 && right >= 0 && same_fact(a, left, b, right)) {
    left = atoms_link(a, left)->parent;
    right = atoms_link(b, right)->parent;
  }
  if (left < 0 && right < 0) return true;
  if (atoms_is_plain(a, a_atom) != atoms_is_plain(b, b_atom)) return false;
  if (!atoms_is_plain(a, a_atom)) return same_values(a, a_atom, b, b_atom);
  g_autofree char *a_text = atoms_describe(a, a_atom);
  g_autofree char *b_text = atoms_describe(b, b_atom);
  return strcmp(a_text, b_text) == 0;
}

int *atoms_match(const Atoms *from, const Atoms *to) {
  g_auto(KeyMap) by_digest = {0};
  g_autofree SetKey *to_digest = digest_links(to);
  g_autofree SetKey *own_digest = from == to ? NULL : digest_links(from);
  const SetKey *from_digest = own_digest ? own_digest : to_digest;
  for (int atom = 0; atom < to->count; atom++)
    keymap_intern(&by_digest, to_digest[AT(to->last_link, int, atom)], atom);
  int *match = ints_filled(from->count, -1);
  for (int atom = 0; atom < from->count; atom++) {
    int other = keymap_get(&by_digest, from_digest[AT(from->last_link, int, atom)]);
    if (other >= 0 && ((from == to && other == atom) || same_name(from, atom, to, other)))
      match[atom] = other;
  }
  return match;
}

bool atoms_find_repeat(const Atoms *atoms, int *first, int *second) {
  g_autofree int *match = atoms_match(atoms, atoms);
  for (int atom = 0; atom < atoms->count; atom++) {
    if (match[atom] >= 0 && match[atom] != atom) {
      *first = match[atom];
      *second = atom;
      return true;
    }
  }
  return false;
}
