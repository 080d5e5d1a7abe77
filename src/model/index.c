#include "model/index.h"

/* Hands out consecutive arrays from one block, each aligned for a key. */
static void *carve(char **at, size_t size, int count) {
  void *items = *at;
  size_t keys = size * (size_t)count / sizeof(SetKey) + 1;
  *at += keys * sizeof(SetKey);
  return items;
}

/* Enough for the arrays that allocate() carves. */
static size_t block_bytes(int nodes, int stages, int atoms) {
  size_t a_node = 6 * sizeof(int) + 2 * sizeof(SetKey);
  size_t a_stage = 3 * sizeof(int) + sizeof(SetKey);
  size_t an_atom = sizeof(SetKey);
  size_t padding = 32 * sizeof(SetKey);
  return (size_t)nodes * a_node + (size_t)stages * a_stage + (size_t)atoms * an_atom + padding;
}

static void allocate(Index *index, int nodes, int stages, int atoms) {
  size_t bytes = block_bytes(nodes, stages, atoms);
  g_free(index->memory);
  index->memory = g_malloc0(bytes);
  index->node_room = nodes;
  index->stage_room = stages;
  index->atoms = atoms;

  char *at = index->memory;
  index->parent = carve(&at, sizeof(int), nodes);
  index->label = carve(&at, sizeof(int), nodes);
  index->end = carve(&at, sizeof(int), nodes);
  index->first_slot = carve(&at, sizeof(int), nodes);
  index->child = carve(&at, sizeof(int), nodes);
  index->next = carve(&at, sizeof(int), nodes);
  index->key = carve(&at, sizeof(SetKey), nodes);
  index->label_key = carve(&at, sizeof(SetKey), nodes);
  index->base = carve(&at, sizeof(int), stages + 1);
  index->first = carve(&at, sizeof(int), stages);
  index->situations = carve(&at, sizeof(int), stages);
  index->stage_key = carve(&at, sizeof(SetKey), stages);
  index->atom_key = carve(&at, sizeof(SetKey), atoms);
  ASSERT(at <= (char *)index->memory + bytes);

  for (int atom = 0; atom < atoms; atom++) index->atom_key[atom] = key_of_atom(atom);
}

/* Hangs `below` from the situation `node` by an edge with that label. Returns its key. */
static inline KeyLanes link_edge(const Index *index, gssize node, gssize label, gssize below) {
  KeyLanes key = ((const KeyLanes *)index->key)[below];
  index->parent[below] = (int)node;
  index->label[below] = (int)label;
  ((KeyLanes *)index->label_key)[label] ^= key;
  return key;
}

/* Fills in the links and the keys. On entry `base` is set, and each stage and label is empty.
 * Returns whether the tree has repeats.
 *
 * Backwards through the preorder, a situation's subtrees are finished before it. The first follows
 * it, and each of the others starts where the last one ends. This runs for every member of a
 * search: hence one pass, no loop for two edges, and a copy of the index that no store can change.
 */
static bool link_nodes(const Index *whole) {
  const Index copy = *whole, *index = &copy;
  const int *code = index->shape->code;
  KeyLanes *key = (KeyLanes *)index->key;
  gssize slot = 0;
  bool has_repeats = false;

  for (gssize node = index->shape->nodes - 1; node >= 0; node--) {
    gssize stage = code[node], below = node + 1;
    if (stage < 0) {
      key[node] = ((const KeyLanes *)index->atom_key)[~stage];
      index->end[node] = (int)below;
      continue;
    }

    gssize label = index->base[stage], arity = index->base[stage + 1] - label;
    index->first_slot[node] = (int)slot;
    KeyLanes own = {0, 0};
    if (arity == 2) {
      gssize second = index->end[below];
      index->child[slot] = (int)below;
      index->child[slot + 1] = (int)second;
      own = link_edge(index, node, label, below) ^ link_edge(index, node, label + 1, second);
      below = index->end[second];
    } else {
      for (gssize i = 0; i < arity; i++) {
        index->child[slot + i] = (int)below;
        own ^= link_edge(index, node, label + i, below);
        below = index->end[below];
      }
    }
    slot += arity;
    key[node] = own;
    index->end[node] = (int)below;

    /* A repeat, if the stage's next situation lies within this subtree. Unsigned, -1 is past all.
     */
    int next = index->first[stage];
    if (G_UNLIKELY((unsigned)next < (unsigned)below)) has_repeats |= arity > 1;

    ((KeyLanes *)index->stage_key)[stage] ^= own;
    index->next[node] = next;
    index->first[stage] = (int)node;
    index->situations[stage]++;
  }

  index->parent[0] = -1;
  index->label[0] = -1;
  ASSERT(slot == index->shape->nodes - 1);
  return has_repeats;
}

/* Replaces the keys of labels and stages by those of multisets. */
static void sum_keys(const Index *index) {
  const Shape *shape = index->shape;
  g_autofree SetKey *below = g_new0(SetKey, shape->nodes);
  ZERO(index->label_key, index->labels);
  ZERO(index->stage_key, shape->stages);

  for (int node = shape->nodes - 1; node > 0; node--) {
    if (shape->code[node] < 0) below[node] = index->key[node];

    int parent = index->parent[node];
    below[parent] += below[node];
    index->label_key[index->label[node]] += below[node];
    index->stage_key[shape->code[parent]] += below[node];
  }
}

void index_build(Index *index, const Shape *shape, int atoms) {
  bool fits = shape->nodes <= index->node_room && shape->stages <= index->stage_room &&
              atoms == index->atoms;
  if (!fits) {
    /* An index that has grown once is likely to grow again. */
    int spare = index->memory ? shape->nodes / 2 : 0;
    allocate(index, shape->nodes + spare, shape->stages + spare, atoms);
  }
  index->shape = shape;

  int labels = 0;
  for (int stage = 0, stages = shape->stages; stage < stages; stage++) {
    index->base[stage] = labels;
    labels += shape->arity[stage];
    index->first[stage] = -1;
    index->situations[stage] = 0;
    index->stage_key[stage] = 0;
  }
  index->base[shape->stages] = labels;
  index->labels = labels;

  ZERO(index->label_key, labels);
  index->has_repeats = link_nodes(index);
  if (index->has_repeats) sum_keys(index);
}

void index_clear(Index *index) {
  g_free(index->memory);
  *index = (Index){0};
}

int *index_depths(const Index *index) {
  int *depth = ints_filled(index->shape->nodes, 0);
  for (int node = 1; node < index->shape->nodes; node++)
    depth[node] = depth[index->parent[node]] + 1;
  return depth;
}

void index_label_atoms(const Index *index, int stage, int position, GArray *atoms) {
  FOR_SITUATIONS(situation, index, stage) {
    int top = index_children(index, situation)[position];
    int end = index_end(index, top);
    for (int node = top; node < end; node++)
      if (index->shape->code[node] < 0) PUSH(atoms, int, ~index->shape->code[node]);
  }
}

SetKey index_member_fingerprint(const Index *index) {
  SetKey fingerprint = 0;
  for (int stage = 0; stage < index->shape->stages; stage++) {
    FOR_SITUATIONS(node, index, stage) {
      fingerprint += key_mix(index->key[node]);
    }
  }
  return fingerprint;
}

/* If any situation of the stage lies below another, so does the next one in preorder. */
int index_find_repeat(const Index *index, int stage) {
  if (index->shape->arity[stage] < 2) return -1;

  FOR_SITUATIONS(node, index, stage) {
    int next = index->next[node];
    if (next >= 0 && next < index_end(index, node)) return node;
  }
  return -1;
}

int index_find_square(const Index *index) {
  for (int stage = 0; stage < index->shape->stages; stage++) {
    int upper = index_find_repeat(index, stage);
    if (upper >= 0) return upper;
  }
  return -1;
}
