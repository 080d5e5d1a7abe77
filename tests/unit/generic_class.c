/* In a member, the fitted probability of an edge is a ratio of two linear functions of the data.
 * Along a line of data, four values of such a ratio have the cross-ratio of their places. Of all
 * trees made of edges that pass that test, the members are those with the fewest parameters, once
 * florets with equal probabilities are one stage. */
#include "unit/generic_class.h"

#include "model/generic.h"

enum { PLACES = 4, SETS = 1 << MOST_GENERIC_ATOMS };

/* A set of atoms that still needs a subtree. */
typedef struct Open {
  unsigned atoms;
  const struct Open *next;
} Open;

typedef struct {
  Residue mass[PLACES][SETS], inverse[PLACES][SETS];
  GArray *parts[SETS]; /* unsigned: those that an edge can lead to; NULL until asked for */
  guint64 stages[MOST_GENERIC_ATOMS];
  int stage_count, parameters_left;
  guint64 key;
  GArray *members;
} Oracle;

static guint64 key_of_set(guint64 atoms) { return scramble(atoms); }

static guint64 add_situations(const Shape *shape, int *node, guint64 *key) {
  int code = shape->code[(*node)++];
  if (code < 0) return (guint64)1 << ~code;

  guint64 atoms = 0;
  for (int i = 0; i < shape->arity[code]; i++) atoms |= add_situations(shape, node, key);
  *key += key_of_set(atoms);
  return atoms;
}

guint64 hierarchy_key(const Shape *shape) {
  guint64 key = 0;
  add_situations(shape, &(int){0}, &key);
  return key;
}

static Residue share(const Oracle *oracle, int place, unsigned part, unsigned whole) {
  return residue_multiply(oracle->mass[place][part], oracle->inverse[place][whole]);
}

/* The places 0, 1, 2 and 3 have the cross-ratio 4/3. */
static bool can_be_edge(const Oracle *oracle, unsigned part, unsigned whole) {
  Residue at[PLACES];
  for (int place = 0; place < PLACES; place++) at[place] = share(oracle, place, part, whole);

  Residue left = residue_multiply(residue_subtract(at[0], at[2]), residue_subtract(at[1], at[3]));
  Residue right = residue_multiply(residue_subtract(at[1], at[2]), residue_subtract(at[0], at[3]));
  return at[0] != at[1] && residue_multiply(3, left) == residue_multiply(4, right);
}

static const GArray *parts_of(Oracle *oracle, unsigned whole) {
  if (oracle->parts[whole]) return oracle->parts[whole];

  GArray *parts = oracle->parts[whole] = ARRAY_OF(unsigned);
  for (unsigned part = (whole - 1) & whole; part; part = (part - 1) & whole)
    if (can_be_edge(oracle, part, whole)) g_array_append_val(parts, part);
  return parts;
}

static void grow(Oracle *oracle, const Open *open);

static void use_stage(Oracle *oracle, guint64 stage, int edges, const Open *open) {
  for (int i = 0; i < oracle->stage_count; i++) {
    if (oracle->stages[i] != stage) continue;
    grow(oracle, open);
    return;
  }
  if (edges - 1 > oracle->parameters_left) return;

  oracle->stages[oracle->stage_count++] = stage;
  oracle->parameters_left -= edges - 1;
  grow(oracle, open);
  oracle->parameters_left += edges - 1;
  oracle->stage_count--;
}

/* Cuts `rest` into more edges of the floret at `whole`. */
static void cut(Oracle *oracle, unsigned whole, unsigned rest, guint64 stage, int edges,
                const Open *open) {
  if (!rest) {
    use_stage(oracle, stage, edges, open);
    return;
  }

  const GArray *parts = parts_of(oracle, whole);
  for (int i = 0; i < LENGTH(parts); i++) {
    unsigned part = AT(parts, unsigned, i);
    if ((part & ~rest) || !(part & rest & -rest)) continue;
    cut(oracle, whole, rest & ~part, stage + scramble(share(oracle, 0, part, whole)), edges + 1,
        &(Open){part, open});
  }
}

static void grow(Oracle *oracle, const Open *open) {
  while (open && __builtin_popcount(open->atoms) == 1) open = open->next;
  if (!open) {
    CHECK_EQUAL(oracle->parameters_left, 0);
    g_array_append_val(oracle->members, oracle->key);
    return;
  }

  oracle->key += key_of_set(open->atoms);
  cut(oracle, open->atoms, open->atoms, 0, 0, open->next);
  oracle->key -= key_of_set(open->atoms);
}

static void fit_at(Oracle *oracle, const Index *index, int place) {
  Residue data[MOST_GENERIC_ATOMS];
  for (int atom = 0; atom < index->atoms; atom++)
    data[atom] =
        residue_add(residue_draw(7, atom), residue_multiply((Residue)place, residue_draw(8, atom)));
  g_autofree Residue *fit = generic_fit(index, data);

  size_t sets = (size_t)1 << index->atoms;
  Residue *mass = oracle->mass[place];
  for (unsigned set = 1; set < sets; set++)
    mass[set] = residue_add(mass[set & (set - 1)], fit[__builtin_ctz(set)]);
  COPY(oracle->inverse[place], mass, sets);
  residues_invert(oracle->inverse[place] + 1, sets - 1);
}

static int compare_keys(gconstpointer a, gconstpointer b) {
  return ORDER(*(const guint64 *)a, *(const guint64 *)b);
}

void sort_keys(GArray *keys) { g_array_sort(keys, compare_keys); }

GArray *class_by_generic_point(const SteqTree *tree) {
  CHECK(tree->atoms->count <= MOST_GENERIC_ATOMS);
  g_autofree Oracle *oracle = g_new0(Oracle, 1);
  oracle->parameters_left = steq_tree_parameters(tree);
  oracle->members = ARRAY_OF(guint64);
  for (int place = 0; place < PLACES; place++) fit_at(oracle, &tree->index, place);

  grow(oracle, &(Open){(1U << tree->atoms->count) - 1, NULL});
  for (int set = 0; set < SETS; set++) g_clear_pointer(&oracle->parts[set], g_array_unref);
  sort_keys(oracle->members);
  return oracle->members;
}
