#include "count/listed.h"

#include "count/listed_bound.h"
#include "model/peers.h"

static void multiply_by_factorial(mpz_ptr product, int n) {
  g_auto(Big) factorial = big_new(0);
  mpz_fac_ui(factorial, (unsigned long)n);
  mpz_mul(product, product, factorial);
}

static GPtrArray *find_kinds(const Index *index) {
  GPtrArray *kinds = arrays_new();
  g_auto(Peers) peers = peers_find(index);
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

  g_auto(Index) contracted = {0};
  index_build(&contracted, &class->contracted, start->atoms);
  g_auto(Big) at_least = big_new(0); /* patterns */
  listed_bound(&contracted, resizes, permutations, budget, at_least);

  /* A list that cannot fit is not begun. */
  if (mpz_cmp_ui(at_least, budget->bytes / BYTES_A_PATTERN) > 0)
    budget_halt(budget, STEQ_STOP_MEMORY);
  while (patterns_grow(class->patterns)) continue;
  class->stop = budget->stop;

  unsigned long found = (unsigned long)patterns_found(class->patterns);
  ASSERT(class->stop || mpz_cmp_ui(at_least, found) <= 0);
  if (mpz_cmp_ui(at_least, found) < 0) mpz_set_ui(at_least, found);
  mpz_mul(class->size, at_least, permutations);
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
