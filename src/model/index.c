#include "model/index.h"

/* Hands out consecutive arrays from one block, each with an entry -1. */
static void *carve(char **at, size_t size, int count) {
  void *items = *at + sizeof(SetKey);
  *at += (size * (size_t)count / sizeof(SetKey) + 2) * sizeof(SetKey);
  return items;
}

static void allocate(Index *index, int nodes, int stages, int atoms) {
  size_t bytes = (size_t)nodes * (5 * sizeof(int) + 2 * sizeof(SetKey)) +
                 (size_t)stages * (3 * sizeof(int) + sizeof(SetKey)) +
                 (size_t)(nodes - atoms + 2) * sizeof(OpenFloret) +
                 (size_t)(atoms + 32) * sizeof(SetKey);
  g_free(index->memory);
  char *at = index->memory = g_malloc0(bytes);
  int **by_node[] = {&index->parent, &index->label, &index->first_slot, &index->child,
                     &index->next};
  for (size_t i = 0; i < G_N_ELEMENTS(by_node); i++) *by_node[i] = carve(&at, sizeof(int), nodes);
  index->key = carve(&at, sizeof(SetKey), nodes);
  index->label_key = carve(&at, sizeof(SetKey), nodes);
  index->base = carve(&at, sizeof(int), stages + 1);
  index->first = carve(&at, sizeof(int), stages);
  index->situations = carve(&at, sizeof(int), stages);
  index->stage_key = carve(&at, sizeof(SetKey), stages);
  index->atom_key = carve(&at, sizeof(SetKey), atoms);
  index->open = carve(&at, sizeof(OpenFloret), nodes - atoms + 2);
  for (int atom = 0; atom < atoms; atom++) index->atom_key[atom] = key_of_atom(atom);
  index->node_room = nodes;
  index->stage_room = stages;
  index->atoms = atoms;
}

static inline int or_minus_one(int value) { return value | -(value < 0); }

/* The stack holds only florets that still lack a child, so each node pops at most one. */
static void link_downwards(const Index *index) {
  const int *restrict code = index->shape->code, *restrict base = index->base;
  int *restrict parent = index->parent, *restrict label = index->label;
  int *restrict first_slot = index->first_slot, *restrict child = index->child;
  SetKey *restrict key = index->key;
  OpenFloret *restrict top = index->open + 1;
  *top = (OpenFloret){-1, -1, 0, -1};
  int slots = 0;
  for (int node = 0, nodes = index->shape->nodes; node < nodes; node++) {
    int stage = or_minus_one(code[node]);
    parent[node] = top->parent;
    label[node] = top->label++;
    child[top->slot++] = node;
    top -= top->label == top->end_label;
    top[1] = (OpenFloret){node, base[stage], base[stage + 1], slots};
    top += stage >= 0;
    first_slot[node] = slots;
    slots += base[stage + 1] - base[stage];
    key[node] = index->atom_key[or_minus_one(~code[node])];
  }
}

static void gather_upwards(const Index *index) {
  const int *restrict code = index->shape->code;
  int *restrict first = index->first, *restrict next = index->next,
                *restrict situations = index->situations;
  SetKey *restrict key = index->key, *restrict label_key = index->label_key,
                   *restrict stage_key = index->stage_key;
  for (int node = index->shape->nodes - 1; node >= 0; node--) {
    int stage = or_minus_one(code[node]);
    SetKey own = key[node];
    key[index->parent[node]] ^= own;
    label_key[index->label[node]] ^= own;
    stage_key[stage] ^= own;
    next[node] = first[stage];
    first[stage] = node;
    situations[stage]++;
  }
}

void index_build(Index *index, const Shape *shape, int atoms) {
  if (shape->nodes > index->node_room || shape->stages > index->stage_room ||
      atoms != index->atoms) {
    int spare = index->memory ? shape->nodes / 2 : 0;
    allocate(index, shape->nodes + spare, shape->stages + spare, atoms);
  }
  index->shape = shape;
  int labels = 0;
  for (int stage = 0; stage < shape->stages; stage++) {
    index->base[stage] = labels;
    labels += shape->arity[stage];
    index->first[stage] = -1;
    index->situations[stage] = 0;
    index->stage_key[stage] = 0;
  }
  index->base[shape->stages] = index->labels = labels;
  index->situations[-1] = 0;
  ZERO(index->label_key, labels);
  link_downwards(index);
  gather_upwards(index);
}

void index_clear(Index *index) {
  g_free(index->memory);
  *index = (Index){0};
}

int index_end(const Index *index, int node) {
  while (index->shape->code[node] >= 0)
    node = index_children(index, node)[shape_children(index->shape, node) - 1];
  return node + 1;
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
    for (int node = top, end = index_end(index, top); node < end; node++)
      if (index->shape->code[node] < 0) PUSH(atoms, int, ~index->shape->code[node]);
  }
}

SetKey index_stage_print(const Index *index, int stage) {
  SetKey print = 0;
  for (int label = index->base[stage]; label < index->base[stage + 1]; label++)
    print += key_mix(index->label_key[label]);
  return print;
}

SetKey index_member_print(const Index *index) {
  SetKey print = 0;
  for (int stage = 0; stage < index->shape->stages; stage++) {
    FOR_SITUATIONS(node, index, stage) {
      print += key_mix(index->key[node]);
    }
  }
  return print;
}

int index_find_repeat(const Index *index, int stage) {
  if (index->shape->arity[stage] < 2) return -1;
  FOR_SITUATIONS(node, index, stage) {
    if (index->next[node] >= 0 && index->next[node] < index_end(index, node)) return node;
  }
  return -1;
}

int index_find_square(const Index *index) {
  int upper = -1;
  for (int stage = 0; upper < 0 && stage < index->shape->stages; stage++)
    upper = index_find_repeat(index, stage);
  return upper;
}
