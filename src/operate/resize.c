#include "operate/operate.h"

/* Leaves out the stages whose arity in `out` is 0. In preorder, removing a situation hands its
 * children to its parent.
 *
 * Whether a node stays is hard to predict, so nothing branches on it, not even `||`. Every node is
 * written, and a removed one is overwritten by the next. A leaf reads stage 0, to no effect. */
static void copy_without_removed_stages(const Shape *in, Shape *out) {
  int nodes = 0;
  for (int node = 0; node < in->nodes; node++) {
    int code = in->code[node];
    out->code[nodes] = code;

    bool is_leaf = code < 0;
    bool stage_stays = out->arity[MAX(code, 0)] != 0;
    bool stays = is_leaf | stage_stays;
    nodes += stays ? 1 : 0;
  }
  out->nodes = nodes;
}

void operate_contract(const Shape *in, int upper, const int *lowers, int count, Shape *out) {
  operate_begin(in, out);
  for (int i = 0; i < count; i++) {
    out->arity[upper] += in->arity[lowers[i]] - 1;
    out->arity[lowers[i]] = 0;
  }
  copy_without_removed_stages(in, out);
}

void operate_drop_single_edges(const Shape *in, Shape *out) {
  operate_begin(in, out);
  for (int stage = 0; stage < in->stages; stage++)
    if (in->arity[stage] == 1) out->arity[stage] = 0;
  copy_without_removed_stages(in, out);

  /* A lone leaf is not a tree, so it gets the root back. */
  if (out->nodes == 1) {
    int root_stage = in->code[0];
    int leaf = out->code[0];
    out->nodes = 0;
    operate_emit(out, root_stage);
    operate_emit(out, leaf);
    out->arity[root_stage] = 1;
  }
}

/* The lowest number that no stage has; it may be a new one. */
static int claim_stage(Shape *shape) {
  int stage = 0;
  while (stage < shape->stages && shape->arity[stage] != 0) stage++;
  shape->stages = MAX(shape->stages, stage + 1);
  return stage;
}

typedef struct {
  const Shape *in;
  int stage;
  const int *positions;
  int count;
  int fresh; /* the new stage */
  Shape *out;
} Expansion;

static int emit_floret(const Expansion *expansion, int situation, int *start);

/* Writes the subtrees from `node` up to `end`, with each situation of the stage expanded, as one
 * may lie below another. `start` is free room, for the children of all such on a path. */
static inline void emit_expanded(const Expansion *expansion, int node, int end, int *start) {
  const int *code = expansion->in->code;
  while (node < end) {
    operate_emit(expansion->out, code[node]);
    node = code[node] == expansion->stage ? emit_floret(expansion, node, start) : node + 1;
  }
}

/* Writes the children of a situation up to the last that is grouped: those before the group, the
 * group under its new situation, and those that stood between. Returns the node after them. */
static int emit_floret(const Expansion *expansion, int situation, int *start) {
  const int *positions = expansion->positions;
  int last = positions[expansion->count - 1];
  start[0] = situation + 1;
  for (int i = 0; i <= last; i++) start[i + 1] = shape_skip(expansion->in, start[i]);

  int *room = start + last + 2;
  emit_expanded(expansion, start[0], start[positions[0]], room);
  operate_emit(expansion->out, expansion->fresh);
  for (int i = 0; i < expansion->count; i++)
    emit_expanded(expansion, start[positions[i]], start[positions[i] + 1], room);
  for (int i = 1; i < expansion->count; i++)
    emit_expanded(expansion, start[positions[i - 1] + 1], start[positions[i]], room);
  return start[last + 1];
}

/* The new edge takes the place of the first label that it groups. */
int operate_expand(const Shape *in, int stage, const int *positions, int count, Shape *out) {
  ASSERT(positions[count - 1] < in->arity[stage]);

  operate_begin(in, out);
  int fresh = claim_stage(out);
  out->arity[fresh] = count;
  out->arity[stage] -= count - 1;

  Expansion expansion = {in, stage, positions, count, fresh, out};
  emit_expanded(&expansion, 0, in->nodes, out->scratch);
  return fresh;
}
