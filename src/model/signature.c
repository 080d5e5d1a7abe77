/* One tree's terms are added to a ledger and the other's are taken away. The signatures are equal
 * if that leaves every atom set with a balance of 0. */
#include "model/signature.h"

enum { WHOLE_STAGE = -1 };

/* The atom set of one label of a stage or, with the position WHOLE_STAGE, of the stage. */
typedef struct {
  const Index *index;
  int stage, position;
} Term;

typedef struct {
  Term term; /* the latest with this atom set */
  int balance;
  int collision; /* the next different set with the same key, or -1 */
} Entry;

typedef struct {
  KeyMap by_key;   /* -> the first entry with that key */
  GArray *entries; /* Entry, one for each atom set */
  int *surplus;    /* by atom; all 0 between comparisons */
} Ledger;

static int top_node(Term term, int situation) {
  if (term.position == WHOLE_STAGE) return situation;
  return index_children(term.index, situation)[term.position];
}

/* Adds `step` to the surplus of each atom, as often as the term holds it. Returns the change in the
 * number of atoms whose surplus is not 0. */
static int add_atoms(Ledger *ledger, Term term, int step) {
  const int *code = term.index->shape->code;
  int change = 0;
  FOR_SITUATIONS(situation, term.index, term.stage) {
    int top = top_node(term, situation);
    int end = index_end(term.index, top);
    for (int node = top; node < end; node++) {
      if (code[node] >= 0) continue;

      int *surplus = &ledger->surplus[~code[node]];
      if (*surplus == 0) change++;
      *surplus += step;
      if (*surplus == 0) change--;
    }
  }
  return change;
}

/* Whether both terms are the atoms below one node, as an edge and the floret below it often are. */
static bool same_node(Term a, Term b) {
  const Index *index = a.index;
  if (index != b.index) return false;
  if (index->situations[a.stage] != 1 || index->situations[b.stage] != 1) return false;
  return top_node(a, index->first[a.stage]) == top_node(b, index->first[b.stage]);
}

/* For terms whose keys agree. */
static bool same_set(Ledger *ledger, Term a, Term b) {
  if (index_has_exact_keys(a.index) || same_node(a, b)) return true;

  int differing = add_atoms(ledger, a, 1);
  differing += add_atoms(ledger, b, -1);
  if (differing > 0) ZERO(ledger->surplus, a.index->atoms);
  return differing == 0;
}

/* Adds `sign` to the balance of the term's atom set. */
static void post(Ledger *ledger, Term term, SetKey key, int sign) {
  int fresh = LENGTH(ledger->entries);
  int at = keymap_intern(&ledger->by_key, key, fresh);
  while (at != fresh) {
    Entry *entry = &AT(ledger->entries, Entry, at);
    if (same_set(ledger, entry->term, term)) {
      entry->balance += sign;
      entry->term = term;
      return;
    }

    if (entry->collision < 0) entry->collision = fresh;
    at = entry->collision;
  }
  PUSH(ledger->entries, Entry, .term = term, .balance = sign, .collision = -1);
}

static void post_tree(Ledger *ledger, const Index *index, int sign) {
  for (int stage = 0; stage < index->shape->stages; stage++) {
    int arity = index->shape->arity[stage];
    if (arity < 2) continue; /* a single label cancels its stage */

    post(ledger, (Term){index, stage, WHOLE_STAGE}, index->stage_key[stage], -sign);
    for (int i = 0; i < arity; i++)
      post(ledger, (Term){index, stage, i}, index->label_key[index->base[stage] + i], sign);
  }
}

bool signature_equal(const Index *a, const Index *b) {
  /* Repeats show in the signature. A label that cancelled the largest stage with an atom twice
   * would lie in a larger such stage. */
  if (a->atoms != b->atoms || a->has_repeats != b->has_repeats) return false;

  g_autoptr(GArray) entries = ARRAY_OF(Entry);
  g_autofree int *surplus = ints_filled(a->atoms, 0);
  Ledger ledger = {.entries = entries, .surplus = surplus};
  post_tree(&ledger, a, 1);
  post_tree(&ledger, b, -1);
  keymap_clear(&ledger.by_key);

  for (int i = 0; i < LENGTH(entries); i++)
    if (AT(entries, Entry, i).balance != 0) return false;
  return true;
}
