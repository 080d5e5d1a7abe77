/* A generic distribution of a model, in arithmetic modulo a prime. An equality that holds there
 * holds for the whole model, but for a chance of about (its degree) / 2^61. */
#pragma once

#include "model/index.h"

typedef guint64 Residue;

#define PRIME ((((Residue)1) << 61) - 1)

static inline Residue residue_add(Residue a, Residue b) {
  return a + b >= PRIME ? a + b - PRIME : a + b;
}
static inline Residue residue_subtract(Residue a, Residue b) {
  return a >= b ? a - b : a + PRIME - b;
}

static inline Residue residue_multiply(Residue a, Residue b) {
  SetKey product = (SetKey)a * b;
  return residue_add((Residue)product & PRIME, (Residue)(product >> 61));
}

Residue residue_invert(Residue value);

static inline Residue residue_divide(Residue a, Residue b) {
  return residue_multiply(a, residue_invert(b));
}

/* A pseudo-random residue; (stream, i) fixes it. */
Residue residue_draw(guint64 stream, int i);

/* The sum of `by_atom` below each node. */
Residue *generic_masses(const Index *index, const Residue *by_atom);

/* The model's maximum-likelihood distribution for `data`; both are by atom. */
Residue *generic_fit(const Index *index, const Residue *data);

/* A generic distribution of the model, by atom. */
Residue *generic_point(const Index *index, guint64 seed);

/* Finds an equality that the tree asserts and `point` breaks: the edges into the nodes `first` and
 * `second` share a label, but not their conditional probability. */
bool generic_find_violation(const Index *index, const Residue *point, int *first, int *second);
