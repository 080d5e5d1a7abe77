#include "count/listed.h"

#include "count/hierarchies.h"
#include "detect/exchanges.h"

static void multiply_by_factorial(mpz_ptr product, int n) {
  g_auto(Big) factorial = big_new(0);
  mpz_fac_ui(factorial, (unsigned long)n);
  mpz_mul(product, product, factorial);
}

static GPtrArray *find_kinds(const Index *index) {
  GPtrArray *kinds = arrays_new();
  g_auto(Peers) peers = detect_peers(index);
  for (int group = 0; group < peers.groups; group++) {
    g_autoptr(GArray) atoms = ARRAY_OF(int);
    for (int i = 0; i < peers_size(&peers, group); i++) {
      int code = index->shape->code[peers_nodes(&peers, group)[i]];
      if (code < 0) PUSH(atoms, int, ~code);
    }
    if (atoms->len > 1) g_ptr_array_add(kinds, g_steal_pointer(&atoms));
  }
  return kinds;
}

/* ---- A lower bound that needs no list ---- */

static void contract_fully(const Index *start, Shape *out) {
  g_autofree int *absorber = detect_saturated(start);
  g_autoptr(GArray) lowers = ARRAY_OF(int);
  g_auto(Shape) next = {0};
  for (int top = 0; top < start->shape->stages; top++) {
    if (absorber[top] >= 0 || start->situations[top] == 0) continue;

    detect_saturated_below(start, absorber, top, RESIZE(lowers, 0));
    if (lowers->len == 0) continue;
    operate_contract(out, top, ITEMS(lowers, int), LENGTH(lowers), &next);
    shape_exchange(out, &next);
  }
}

/* The members that exchanges alone reach. The subtrees of each group of peers can be dealt out to
 * its edges in any way; but two situations of one stage in it have no identity of their own, since
 * their children are dealt out too. */
static void count_rearrangements(const Index *index, mpz_ptr count) {
  g_auto(Peers) peers = detect_peers(index);
  g_autofree int *in_stage = ints_filled(index->shape->stages, 0);
  mpz_set_ui(count, 1);

  for (int group = 0; group < peers.groups; group++) {
    const int *nodes = peers_nodes(&peers, group);
    int size = peers_size(&peers, group);
    for (int i = 0; i < size; i++) {
      int stage = index->shape->code[nodes[i]];
      mpz_mul_ui(count, count, (unsigned long)i + 1);
      if (stage >= 0) mpz_divexact_ui(count, count, (unsigned long)++in_stage[stage]);
    }

    for (int i = 0; i < size; i++)
      if (index->shape->code[nodes[i]] >= 0) in_stage[index->shape->code[nodes[i]]] = 0;
  }
}

/* Each rearrangement of the contracted tree, with any hierarchy on each stage, is another member:
 * its stages tell the hierarchies, and contracting those gives the rearrangement back. */
static void find_bound(const ListedClass *class, bool resizes, Budget *budget, mpz_ptr bound) {
  const Shape *shape = &class->contracted;
  g_auto(Index) index = {0};
  index_build(&index, shape, class->start->atoms);
  count_rearrangements(&index, bound);
  if (!resizes) return;

  HierarchyCache *cache = hierarchy_cache_new(budget);
  g_auto(Big) hierarchies = big_new(0);
  for (int stage = 0; stage < shape->stages; stage++) {
    if (shape->arity[stage] < 3) continue;
    hierarchies_of_floret_at_least(cache, shape->arity[stage], hierarchies);
    mpz_mul(bound, bound, hierarchies);
  }
  hierarchy_cache_free(cache);
}

/* ---- The count ---- */

ListedClass *listed_class_new(const Index *start, bool resizes, Budget *budget) {
  ListedClass *class = g_new0(ListedClass, 1);
  *class = (ListedClass){.start = start,
                         .patterns = patterns_new(start, resizes, budget),
                         .kinds = find_kinds(start),
                         .size = big_new(1)};
  shape_copy(&class->contracted, start->shape);
  if (resizes) contract_fully(start, &class->contracted);

  g_auto(Big) permutations = big_new(1);
  for (int kind = 0; kind < LENGTH(class->kinds); kind++)
    multiply_by_factorial(permutations, LENGTH((GArray *)class->kinds->pdata[kind]));

  g_auto(Big) bound = big_new(0);
  g_auto(Big) fewest_patterns = big_new(0);
  find_bound(class, resizes, budget, bound);
  mpz_fdiv_q(fewest_patterns, bound, permutations);

  /* A list that cannot fit is not begun. */
  if (mpz_cmp_ui(fewest_patterns, budget->bytes / BYTES_A_PATTERN) > 0)
    budget_halt(budget, STEQ_STOP_MEMORY);
  while (patterns_grow(class->patterns)) continue;

  class->stop = budget->stop;
  mpz_mul_ui(class->size, permutations, (unsigned long)patterns_found(class->patterns));
  ASSERT(class->stop || mpz_cmp(class->size, bound) >= 0);
  if (mpz_cmp(class->size, bound) < 0) mpz_set(class->size, bound);
  return class;
}

void listed_class_free(ListedClass *class) {
  patterns_free(class->patterns);
  g_ptr_array_unref(class->kinds);
  shape_clear(&class->contracted);
  big_free(class->size);
  g_free(class);
}

/* ---- Members ---- */

/* Takes digits off `rank` that shuffle the entries of `image` at those atoms. */
static void permute(const GArray *atoms, mpz_ptr rank, int *image) {
  for (int i = 1; i < LENGTH(atoms); i++) {
    int j = (int)mpz_fdiv_q_ui(rank, rank, (unsigned long)i + 1);
    int *here = &image[AT(atoms, int, i)];
    int *there = &image[AT(atoms, int, i - j)];

    int held = *here;
    *here = *there;
    *there = held;
  }
}

void listed_class_member(const ListedClass *class, mpz_srcptr rank, Shape *out) {
  g_auto(Big) rest = big_new(0);
  int pattern = (int)mpz_fdiv_q_ui(rest, rank, (unsigned long)patterns_found(class->patterns));
  patterns_member(class->patterns, pattern, out);

  g_autofree int *image = ints_in_order(class->start->atoms);
  for (int kind = 0; kind < LENGTH(class->kinds); kind++)
    permute(class->kinds->pdata[kind], rest, image);
  for (int node = 0; node < out->nodes; node++)
    if (out->code[node] < 0) out->code[node] = ~image[~out->code[node]];
}

void listed_class_smallest(const ListedClass *class, Shape *out) {
  patterns_member(class->patterns, patterns_smallest(class->patterns), out);
  if (class->contracted.nodes < out->nodes) shape_copy(out, &class->contracted);
}
