#include "operate/operate.h"

/* In preorder, removing a situation hands its children to its parent. */
static void copy_without_removed_stages(const Shape *in, Shape *out) {
  int nodes = 0;
  for (int node = 0; node < in->nodes; node++) {
    int code = in->code[node];
    out->code[nodes] = code;
    nodes += (code < 0) | (out->arity[MAX(code, 0)] != 0);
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
  if (out->nodes == 1) {
    operate_emit(out, out->code[0]);
    out->code[0] = in->code[0];
    out->arity[in->code[0]] = 1;
  }
}

static int unused_stage(Shape *shape) {
  int stage = 0;
  while (stage < shape->stages && shape->arity[stage] != 0) stage++;
  shape->stages = MAX(shape->stages, stage + 1);
  return stage;
}

int operate_expand(const Shape *in, int stage, const int *positions, int count, Shape *out) {
  operate_begin(in, out);
  int fresh = unused_stage(out), last = positions[count - 1], *start = out->scratch, copied = 0;
  out->arity[fresh] = count;
  out->arity[stage] -= count - 1;
  for (int node = 0; node < in->nodes; node++) {
    if (in->code[node] != stage) continue;
    start[0] = node + 1;
    for (int i = 0; i <= last; i++) start[i + 1] = shape_skip(in, start[i]);
    operate_copy(in, copied, start[positions[0]], out);
    operate_emit(out, fresh);
    for (int i = 0; i < count; i++)
      operate_copy(in, start[positions[i]], start[positions[i] + 1], out);
    for (int i = 1; i < count; i++)
      operate_copy(in, start[positions[i - 1] + 1], start[positions[i]], out);
    copied = start[last + 1];
    node = copied - 1;
  }
  operate_copy(in, copied, in->nodes, out);
  return fresh;
}
