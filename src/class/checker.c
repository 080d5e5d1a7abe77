#include "class/checker.h"

#include "model/signature.h"

enum { FEWEST_SLOTS = 1 << 9, MOST_SLOTS = 1 << 17, SLOTS_A_SET = 4 };

/* An interned atom set. Between members, `balance` is minus its weight in the start's signature. */
typedef struct {
  SetKey key;
  Rounded term;
  int balance;
  bool scored;
} Set;

typedef struct {
  Set *set;
  int balance;
} Opening;

struct Checker {
  const Scorer *scorer;
  bool cache_terms;
  Set *sets;
  size_t slots, used;
  GArray *openings;
  gint64 opening_norm; /* the sum of the squared balances */
  Totals totals;       /* of the member in hand, made only when it has a new set */
};

static inline Set *intern(Checker *checker, SetKey key) {
  size_t slot = (size_t)key & (checker->slots - 1);
  while (G_UNLIKELY(checker->sets[slot].key != key)) {
    if (checker->sets[slot].key == 0) {
      checker->sets[slot] = (Set){.key = key, .scored = !checker->cache_terms};
      checker->used++;
      break;
    }
    slot = (slot + 1) & (checker->slots - 1);
  }
  return &checker->sets[slot];
}

static size_t set_count(const Index *index) {
  return (size_t)index->labels + (size_t)index->shape->stages;
}

/* Empties the table, with room for `sets` more, and posts the start's signature again. */
static void reset(Checker *checker, size_t sets) {
  const Index *start = &checker->scorer->tree->index;
  checker->slots = CLAMP(2 * checker->slots, FEWEST_SLOTS, MOST_SLOTS);
  while (checker->slots < (sets + set_count(start)) * 2 * SLOTS_A_SET) checker->slots *= 2;
  g_free(checker->sets);
  checker->sets = g_new0(Set, checker->slots);
  checker->used = 0;
  for (int label = 0; label < start->labels; label++)
    intern(checker, start->label_key[label])->balance--;
  for (int stage = 0; stage < start->shape->stages; stage++)
    intern(checker, start->stage_key[stage])->balance++;
  RESIZE(checker->openings, 0);
  checker->opening_norm = 0;
  for (Set *set = checker->sets; set < checker->sets + checker->slots; set++) {
    if (set->balance != 0) PUSH(checker->openings, Opening, set, set->balance);
    checker->opening_norm += (gint64)set->balance * set->balance;
  }
}

Checker *checker_new(const Scorer *scorer) {
  Checker *checker = g_new0(Checker, 1);
  checker->scorer = scorer;
  checker->cache_terms = scorer_depends_on_sets(scorer);
  checker->openings = ARRAY_OF(Opening);
  return checker;
}

void checker_free(Checker *checker) {
  g_array_unref(checker->openings);
  g_free(checker->sets);
  g_free(checker);
}

/* The set is the union of the labels from `first` up to `end`. */
G_GNUC_NO_INLINE static void score_set(Checker *checker, const Index *member, Set *set, int first,
                                       int end) {
  if (!checker->totals.prior) checker->totals = scorer_totals(checker->scorer, member);
  long double prior = 0;
  gint64 count = 0;
  for (int label = first; label < end; label++) {
    prior += checker->totals.prior[label];
    count += checker->totals.count[label];
  }
  set->term = scorer_term(checker->scorer, prior, count);
  set->scored = true;
}

Verdict checker_check(Checker *checker, const Index *member) {
  if ((checker->used + set_count(member)) * SLOTS_A_SET > checker->slots)
    reset(checker, set_count(member));
  Sum sum = {0};
  gint64 norm = checker->opening_norm;
  for (int label = 0; label < member->labels; label++) {
    Set *set = intern(checker, member->label_key[label]);
    if (G_UNLIKELY(!set->scored)) score_set(checker, member, set, label, label + 1);
    sum_add(&sum, set->term.value, set->term.bound);
    norm += 2 * set->balance++ + 1;
  }
  for (int stage = 0; stage < member->shape->stages; stage++) {
    if (member->shape->arity[stage] == 0) continue;
    Set *set = intern(checker, member->stage_key[stage]);
    if (G_UNLIKELY(!set->scored))
      score_set(checker, member, set, member->base[stage], member->base[stage + 1]);
    sum_add(&sum, -set->term.value, set->term.bound);
    norm -= 2 * set->balance-- - 1;
  }
  if (checker->totals.prior) totals_clear(&checker->totals);

  if (norm != 0) reset(checker, 0);
  const Opening *openings = ITEMS(checker->openings, Opening);
  for (int i = 0, count = LENGTH(checker->openings); i < count; i++)
    openings[i].set->balance = openings[i].balance;

  const Scorer *scorer = checker->scorer;
  Verdict verdict = {sum_total(sum), norm == 0 && (member->atoms <= EXACT_ATOMS ||
                                                   signature_equal(&scorer->tree->index, member))};
  if (!checker->cache_terms && scorer->kind != SCORE_CUSTOM)
    verdict.score = scorer_builtin(scorer, member);
  return verdict;
}
