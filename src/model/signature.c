#include "model/signature.h"

/* One label of a stage or, with position -1, the whole stage. */
typedef struct {
  const Index *index;
  int stage, position;
} Term;

typedef struct {
  Term term;
  int balance;
  int collision; /* the next different set with the same key, or -1 */
} Entry;

typedef struct {
  KeyMap by_key;
  GArray *entries;
  int *mark; /* by atom */
  int stamp;
} Ledger;

static int top_node(Term term, int situation) {
  return term.position < 0 ? situation : index_children(term.index, situation)[term.position];
}

/* Stamps the term's atoms. Returns their number; `known` counts those that had the stamp. */
static int stamp_atoms(Ledger *ledger, Term term, int *known) {
  const int *code = term.index->shape->code;
  int size = 0;
  *known = 0;
  FOR_SITUATIONS(situation, term.index, term.stage) {
    int top = top_node(term, situation);
    for (int node = top, end = index_end(term.index, top); node < end; node++) {
      if (code[node] >= 0) continue;
      *known += ledger->mark[~code[node]] == ledger->stamp;
      ledger->mark[~code[node]] = ledger->stamp;
      size++;
    }
  }
  return size;
}

static bool same_node(Term a, Term b) {
  const Index *index = a.index;
  return index == b.index && index->situations[a.stage] == 1 && index->situations[b.stage] == 1 &&
         top_node(a, index->first[a.stage]) == top_node(b, index->first[b.stage]);
}

static bool same_set(Ledger *ledger, Term a, Term b) {
  if (a.index->atoms <= EXACT_ATOMS || same_node(a, b)) return true;
  int shared;
  ledger->stamp++;
  int size = stamp_atoms(ledger, a, &shared);
  return stamp_atoms(ledger, b, &shared) == size && shared == size;
}

static void post(Ledger *ledger, Term term, SetKey key, int sign) {
  int fresh = LENGTH(ledger->entries);
  for (int at = keymap_intern(&ledger->by_key, key, fresh); at != fresh;) {
    Entry *entry = &AT(ledger->entries, Entry, at);
    if (same_set(ledger, entry->term, term)) {
      entry->balance += sign;
      entry->term = term;
      return;
    }
    if (entry->collision < 0) entry->collision = fresh;
    at = entry->collision;
  }
  PUSH(ledger->entries, Entry, term, sign, -1);
}

static void post_tree(Ledger *ledger, const Index *index, int sign) {
  for (int stage = 0; stage < index->shape->stages; stage++) {
    int arity = index->shape->arity[stage];
    if (arity < 2) continue;
    post(ledger, (Term){index, stage, -1}, index->stage_key[stage], -sign);
    for (int i = 0; i < arity; i++)
      post(ledger, (Term){index, stage, i}, index->label_key[index->base[stage] + i], sign);
  }
}

bool signature_equal(const Index *a, const Index *b) {
  if (a->atoms != b->atoms) return false;
  g_autoptr(GArray) entries = ARRAY_OF(Entry);
  g_autofree int *mark = ints_filled(a->atoms, 0);
  Ledger ledger = {.entries = entries, .mark = mark};
  post_tree(&ledger, a, 1);
  post_tree(&ledger, b, -1);
  keymap_clear(&ledger.by_key);
  for (int i = 0; i < LENGTH(entries); i++)
    if (AT(entries, Entry, i).balance != 0) return false;
  return true;
}
