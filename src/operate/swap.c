#include "operate/operate.h"

/* Writes the twin's columns: one situation of `inner` for each label of `lower`. `cursor` holds,
 * for each of the twin's rows, its next subtree. */
static void emit_columns(const Shape *in, int lower, int inner, int *cursor, int rows, Shape *out) {
  for (int column = 0; column < in->arity[lower]; column++) {
    operate_emit(out, inner);
    for (int row = 0; row < rows; row++) {
      int end = shape_skip(in, cursor[row]);
      operate_copy(in, cursor[row], end, out);
      cursor[row] = end;
    }
  }
}

/* Finds the children of `situation` that are in `lower`. Returns how many there are. */
static int find_rows(const Shape *in, int situation, int lower, int *cursor) {
  int rows = 0;
  for (int i = 0, child = situation + 1; i < shape_children(in, situation);
       i++, child = shape_skip(in, child))
    if (in->code[child] == lower) cursor[rows++] = child + 1;
  return rows;
}

void operate_swap(const Shape *in, int situation, Shape *out) {
  int upper = in->code[situation], lower = in->code[situation + 1];
  operate_begin(in, out);
  int *cursor = out->scratch, rows = find_rows(in, situation, lower, cursor);
  operate_copy(in, 0, situation, out);
  operate_emit(out, lower);
  emit_columns(in, lower, upper, cursor, rows, out);
  operate_copy(in, cursor[rows - 1], in->nodes, out);
}

void operate_partial_swap(const Shape *in, int upper, int lower, Shape *out) {
  operate_begin(in, out);
  int rows = 0;
  for (int node = 0; node < in->nodes;) {
    int situation = node++;
    operate_emit(out, in->code[situation]);
    if (in->code[situation] != upper) continue;
    rows = find_rows(in, situation, lower, out->scratch);
    int first_row = out->scratch[0] - 1;
    for (int i = 0; i < in->arity[upper]; i++) {
      int end = shape_skip(in, node);
      if (node == first_row) emit_columns(in, lower, lower, out->scratch, rows, out);
      else if (in->code[node] != lower) operate_copy(in, node, end, out);
      node = end;
    }
  }
  out->arity[upper] += in->arity[lower] - rows;
  out->arity[lower] = rows;
}
