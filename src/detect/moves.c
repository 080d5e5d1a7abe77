#include "detect/detect.h"

void move_list_grow(MoveList *list, int room) {
  list->room = MAX(room, 2 * list->room + 16);
  list->items = g_renew(Move, list->items, list->room);
}

void move_list_clear(MoveList *list) {
  g_free(list->items);
  *list = (MoveList){0};
}

const char *move_kind_name(MoveKind kind) {
  static const char *const names[] = {"whole twin", "partial twin", "contraction", "expansion"};
  return names[kind];
}

static void find_from_below(const Index *index, int lower, unsigned find, MoveList *moves) {
  const int *arity = index->shape->arity;
  int upper, labels = detect_attachment(index, lower, &upper);
  if (labels == 1) {
    if (find & FIND_CONTRACTIONS || (find & FIND_PAIR_CONTRACTIONS && arity[lower] == 2))
      move_list_add(moves, (Move){MOVE_CONTRACT, upper, {lower}});
  } else if (labels > 1 && labels < arity[upper] && find & FIND_SWAPS) {
    move_list_add(moves, (Move){MOVE_PARTIAL_SWAP, upper, {lower}});
  }
}

static void find_whole_twins(const Index *index, int lower, MoveList *moves) {
  /* A twin's first child comes straight after it in preorder. */
  FOR_SITUATIONS(node, index, lower) {
    if (node > 0 && index->parent[node] == node - 1 && detect_whole_twin(index, node - 1))
      move_list_add(moves, (Move){MOVE_SWAP, node - 1, {lower}});
  }
}

static void find_pairs(const Shape *shape, int most, MoveList *moves) {
  for (int stage = 0; stage < shape->stages; stage++) {
    if (shape->arity[stage] < 3) continue;
    for (int second = 1; second < shape->arity[stage]; second++) {
      for (int first = 0; first < second; first++) {
        if (most-- == 0) return;
        move_list_add(moves, (Move){MOVE_EXPAND, stage, {.pair = {first, second}}});
      }
    }
  }
}

void detect_moves(const Index *index, unsigned find, int most, MoveList *moves) {
  for (int stage = 0; stage < index->shape->stages; stage++) {
    if (find & FIND_SWAPS) find_whole_twins(index, stage, moves);
    find_from_below(index, stage, find, moves);
  }
  if (find & FIND_PAIR_EXPANSIONS) find_pairs(index->shape, most, moves);
}
