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
