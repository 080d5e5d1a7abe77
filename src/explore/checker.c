/* Neighbouring members share nearly all their atom sets, so the score's term for a set is worked
 * out once and then looked up by the set's key. There are two ways to do that.
 *
 * Small square-free trees post every set to a ledger, whose balances must cancel those of the
 * start. In a large tree that would mean a cache miss for each set. There, a stage that has the
 * same labels as in the last member keeps its sum, and only the others are looked up. */
#include "explore/checker.h"

#include "model/signature.h"

enum { FEWEST_SLOTS = 1 << 9, MOST_SLOTS = 1 << 15, SLOTS_A_SET = 4 };

/* An atom set that has been met. */
typedef struct {
  SetKey key; /* 0 in a free slot */
  Rounded term;
  gint64 balance; /* between members: minus its weight in the start's signature */
} Set;

typedef struct {
  Set *set;
  gint64 balance;
} Opening;

/* What the stage with some number was, the last time that a member had it. */
typedef struct {
  SetKey fingerprint;
  Sum share; /* of the score */
} KnownStage;

struct Checker {
  const Scorer *scorer;
  bool has_terms; /* the score is a sum of terms that depend on a set alone */
  Set *sets;
  size_t slots, used;

  GArray *openings;    /* Opening: the sets of the start's signature */
  gint64 opening_norm; /* the sum of their squared balances */

  GArray *known_stages; /* KnownStage by stage */
  SetKey signature_key; /* of the start */
};

/* The term of the union of a stage's labels from `first` up to `end`. */
G_GNUC_NO_INLINE static Rounded term_of(const Checker *checker, const Index *tree, int stage,
                                        int first, int end) {
  if (!checker->has_terms) return (Rounded){0, 0};
  return scorer_term_of_labels(checker->scorer, tree, stage, first - tree->base[stage],
                               end - tree->base[stage]);
}

/* The ledger grows up to this, and the cache of a large tree has as many from the start. */
static size_t cache_slots(const SteqTree *start) {
  int atoms = start->atoms->count;
  size_t sets_of_small_tree = (size_t)1 << MIN(atoms, 16);
  return CLAMP(sets_of_small_tree * 2 * SLOTS_A_SET, FEWEST_SLOTS, MOST_SLOTS);
}

/* ---- Small trees: the ledger ---- */

G_GNUC_NO_INLINE static Set *intern(Checker *checker, SetKey key, const Index *tree, int first,
                                    int end) {
  size_t slot = (size_t)key & (checker->slots - 1);
  while (checker->sets[slot].key != key && checker->sets[slot].key != 0)
    slot = (slot + 1) & (checker->slots - 1);

  Set *set = &checker->sets[slot];
  if (set->key == key) return set;

  int stage = 0;
  while (tree->base[stage + 1] <= first) stage++;
  *set = (Set){key, term_of(checker, tree, stage, first, end), 0};
  checker->used++;
  return set;
}

/* Adds the tree's signature to the balances, and its terms to `sum`. Returns the change in the sum
 * of the squared balances. */
static inline gint64 post(Checker *checker, const Index *tree, Sum *sum) {
  Set *sets = checker->sets;
  size_t mask = checker->slots - 1;
  const SetKey *label_key = tree->label_key, *stage_key = tree->stage_key;
  const int *situations = tree->situations;
  gint64 half_change = 0, terms = tree->labels;

  for (gssize label = 0, labels = tree->labels; label < labels; label++) {
    Set *set = &sets[(size_t)label_key[label] & mask];
    if (G_UNLIKELY(set->key != label_key[label]))
      set = intern(checker, label_key[label], tree, (int)label, (int)label + 1);
    sum_add(sum, set->term.value, set->term.bound);
    half_change += set->balance++;
  }

  for (gssize stage = 0, stages = tree->shape->stages; stage < stages; stage++) {
    if (situations[stage] == 0) continue;

    Set *set = &sets[(size_t)stage_key[stage] & mask];
    if (G_UNLIKELY(set->key != stage_key[stage]))
      set = intern(checker, stage_key[stage], tree, tree->base[stage], tree->base[stage + 1]);
    sum->value -= set->term.value;
    sum->bound += set->term.bound;
    half_change -= set->balance--;
    terms++;
  }
  return 2 * half_change + terms;
}

static size_t set_count(const Index *index) {
  return (size_t)index->labels + (size_t)index->shape->stages;
}

/* Empties the ledger, with room for `sets` more, and posts the start's signature again. */
static void open_ledger(Checker *checker, size_t sets) {
  const Index *start = &checker->scorer->tree->index;
  checker->slots = CLAMP(2 * checker->slots, FEWEST_SLOTS, cache_slots(checker->scorer->tree));
  while (checker->slots < (sets + set_count(start)) * 2 * SLOTS_A_SET) checker->slots *= 2;
  g_free(checker->sets);
  checker->sets = g_new0(Set, checker->slots);
  checker->used = 0;

  checker->opening_norm = post(checker, start, &(Sum){0});
  RESIZE(checker->openings, 0);
  for (Set *set = checker->sets; set < checker->sets + checker->slots; set++) {
    set->balance = -set->balance;
    if (set->balance != 0) PUSH(checker->openings, Opening, set, set->balance);
  }
}

static Verdict check_by_ledger(Checker *checker, const Index *member) {
  if ((checker->used + set_count(member)) * SLOTS_A_SET > checker->slots)
    open_ledger(checker, set_count(member));

  Sum sum = {0};
  bool cancels = checker->opening_norm + post(checker, member, &sum) == 0;
  if (!cancels) open_ledger(checker, 0);

  const Opening *openings = ITEMS(checker->openings, Opening);
  for (int i = 0, count = LENGTH(checker->openings); i < count; i++)
    openings[i].set->balance = openings[i].balance;
  return (Verdict){sum_total(sum), cancels};
}

/* ---- Large trees: stage by stage ---- */

/* Here the sets are a plain cache, in which a newcomer replaces whatever had its slot. */
static inline Rounded cached_term(Checker *checker, SetKey key, const Index *tree, int stage,
                                  int first, int end) {
  Set *set = &checker->sets[(size_t)key & (checker->slots - 1)];
  if (set->key != key) *set = (Set){key, term_of(checker, tree, stage, first, end), 0};
  return set->term;
}

G_GNUC_NO_INLINE static Sum share_of_stage(Checker *checker, const Index *tree, int stage) {
  int first = tree->base[stage], end = tree->base[stage + 1];
  Sum share = {0};
  for (int label = first; label < end; label++) {
    Rounded term = cached_term(checker, tree->label_key[label], tree, stage, label, label + 1);
    sum_add(&share, term.value, term.bound);
  }

  Rounded term = cached_term(checker, tree->stage_key[stage], tree, stage, first, end);
  sum_add(&share, -term.value, term.bound);
  return share;
}

/* Returns the key of the tree's signature, and adds its score to `sum`. */
static SetKey sum_stages(Checker *checker, const Index *tree, Sum *sum) {
  int stages = tree->shape->stages;
  if (stages > LENGTH(checker->known_stages)) RESIZE(checker->known_stages, stages);
  KnownStage *known = ITEMS(checker->known_stages, KnownStage);
  SetKey signature = 0;
  Sum total = {0};

  for (int stage = 0; stage < stages; stage++) {
    if (tree->situations[stage] == 0) continue;

    SetKey fingerprint = index_stage_fingerprint(tree, stage);
    signature += fingerprint - key_mix(tree->stage_key[stage]);
    if (G_UNLIKELY(known[stage].fingerprint != fingerprint))
      known[stage] = (KnownStage){fingerprint, share_of_stage(checker, tree, stage)};
    total.value += known[stage].share.value;
    total.bound += known[stage].share.bound;
  }
  *sum = total;
  return signature;
}

static Verdict check_by_stages(Checker *checker, const Index *member, guint64 number) {
  const Index *start = &checker->scorer->tree->index;
  Sum sum;
  if (!checker->sets) {
    checker->slots = cache_slots(checker->scorer->tree);
    checker->sets = g_new0(Set, checker->slots);
    checker->signature_key = sum_stages(checker, start, &sum);
  }

  bool same = sum_stages(checker, member, &sum) == checker->signature_key;
  if (same && (number < EXACT_FIRST || number % EXACT_ONE_IN == 0))
    same = signature_equal(start, member);
  return (Verdict){sum_total(sum), same};
}

/* ---- Either ---- */

Checker *checker_new(const Scorer *scorer) {
  Checker *checker = g_new0(Checker, 1);
  checker->scorer = scorer;
  checker->has_terms = scorer_depends_on_sets(scorer);
  checker->openings = ARRAY_OF(Opening);
  checker->known_stages = ARRAY_OF(KnownStage);
  return checker;
}

void checker_free(Checker *checker) {
  g_array_unref(checker->openings);
  g_array_unref(checker->known_stages);
  g_free(checker->sets);
  g_free(checker);
}

size_t checker_bytes(const SteqTree *start) {
  return cache_slots(start) * sizeof(Set) + 2 * (size_t)start->atoms->count * sizeof(KnownStage);
}

Verdict checker_check(Checker *checker, const Index *member, guint64 number) {
  Verdict verdict = index_has_exact_keys(&checker->scorer->tree->index)
                        ? check_by_ledger(checker, member)
                        : check_by_stages(checker, member, number);

  const Scorer *scorer = checker->scorer;
  if (!checker->has_terms && scorer->kind != SCORE_CUSTOM)
    verdict.score = scorer_builtin(scorer, member);
  return verdict;
}
