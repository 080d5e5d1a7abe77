/* A set of atoms as 128 bits: the exclusive-or of its atoms' keys.
 *
 * The first EXACT_ATOMS keys are linearly independent, so up to that many atoms a key *is* the set.
 * Above it, a key is a hash that two different sets share with probability 2^-128.
 *
 * An atom that came twice would cancel, so the key of a multiset is a sum instead. That is a hash
 * at any size, and never compared with the key of a set. */
#pragma once

#include "base/base.h"

__extension__ typedef unsigned __int128 SetKey;

/* A key in one vector register, where exclusive-or is a single instruction. */
typedef guint64 KeyLanes __attribute__((vector_size(16), may_alias));

enum { EXACT_ATOMS = 128 };

static inline guint64 scramble(guint64 x) {
  x *= 0x9e3779b97f4a7c15U;
  x = (x ^ (x >> 30)) * 0xbf58476d1ce4e5b9U;
  x = (x ^ (x >> 27)) * 0x94d049bb133111ebU;
  return x ^ (x >> 31);
}

static inline SetKey key_of_atom(int atom) {
  const guint64 independent_from = 6;
  guint64 at = 2 * (guint64)atom + independent_from;
  return (SetKey)scramble(at) << 64 | scramble(at + 1);
}

/* A key that identifies two 64-bit numbers exactly, and is spread well enough for a KeyMap. */
static inline SetKey key_of_pair(guint64 a, guint64 b) {
  return (SetKey)a << 64 | scramble(scramble(a + 1) ^ b);
}

/* Breaks the linearity of keys, so that a sum of mixed keys stands for a family of sets. */
static inline SetKey key_mix(SetKey key) {
  guint64 low = (guint64)key;
  guint64 high = (guint64)(key >> 64);
  SetKey first = (SetKey)low * high;
  SetKey second = (SetKey)((guint64)first ^ high) * ((guint64)(first >> 64) ^ low);
  return second ^ (first << 64 | first >> 64);
}

/* A hash of two numbers that may be summed with others. */
static inline SetKey key_mix_pair(guint64 a, guint64 b) {
  return key_mix(key_of_pair(scramble(a + 1), b));
}

/* Maps keys to indices. A zeroed map is empty. */
typedef struct {
  SetKey *keys; /* by slot */
  int *values;  /* by slot: index + 1, or 0 in a free slot */
  size_t slots; /* a power of two, or 0 */
  size_t used;
} KeyMap;

/* The index stored for `key`, or -1. */
int keymap_get(const KeyMap *map, SetKey key);

/* The index stored for `key`; if there is none, stores `fresh` and returns that. */
int keymap_intern(KeyMap *map, SetKey key, int fresh);

void keymap_clear(KeyMap *map);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(KeyMap, keymap_clear)
