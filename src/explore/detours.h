/* Moves that need not be tried, because the search has been where they lead.
 *
 * Let a member come from its parent by move a, and let b be one of its own moves. If b undoes a, it
 * leads to the parent. Or suppose that the parent has b too, that the two commute, and that b did
 * not give the parent a later child. Then the parent's neighbour by b was found before this member
 * and expanded before it, and a has led from there to where b leads from here. In both cases b is a
 * "detour". Leaving detours out changes neither the members nor their order. */
#pragma once

#include "detect/detect.h"

/* A set of one tree's moves. It may hold more than were put in, as many moves share each bit.
 * A zeroed set is empty. */
typedef struct {
  guint64 expansions;
  guint64 others; /* by their lower stages, whose numbers other moves leave as they are */
} MoveSet;

#define ALL_MOVES ((MoveSet){G_MAXUINT64, G_MAXUINT64})

static inline guint64 bit_for(int number) { return (guint64)1 << (number & 63); }

/* The factors keep the expansions of a small tree apart. */
static inline guint64 bit_for_expansion(int stage, int first, int second) {
  return bit_for(first + 8 * second + 5 * stage);
}

static inline void move_set_add(MoveSet *set, const Move *move) {
  bool expands = move->kind == MOVE_EXPAND;
  set->expansions |= expands ? bit_for_expansion(move->at, move->pair[0], move->pair[1]) : 0;
  set->others |= expands ? 0 : bit_for(move->lower);
}

/* How a member came from its parent. */
typedef struct {
  Move move;
  MoveSet later; /* holds the moves that gave the parent its later children */
} Arrival;

/* The lower stages of all contractions that may not be detours. Most stages of a member could be
 * contracted, and this spares detecting those moves only to remove them. */
static inline StageBits detours_contractible(const Index *index, const Move *arrival) {
  if (arrival->kind != MOVE_EXPAND) return ALL_STAGES;

  const int *code = index->shape->code;
  int added = index_children(index, index->first[arrival->at])[arrival->pair[0]];
  return stage_bit(arrival->at) | stage_bit(code[added + 1]) |
         stage_bit(code[index->end[added + 1]]);
}

/* Removes the detours among the moves from `first` on, and keeps the order of the others. They are
 * moves of the member in `index`, and all resizes are those of two labels. */
void detours_remove(const Index *index, const Arrival *arrival, MoveList *moves, int first);
