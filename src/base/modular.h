/* Arithmetic modulo the prime 2^61 - 1. */
#pragma once

#include "base/setkey.h"

typedef guint64 Residue;

#define PRIME ((((Residue)1) << 61) - 1)

static inline Residue residue_add(Residue a, Residue b) {
  return a + b >= PRIME ? a + b - PRIME : a + b;
}
static inline Residue residue_subtract(Residue a, Residue b) {
  return a >= b ? a - b : a + PRIME - b;
}

/* 2^61 is 1 modulo the prime, so the product's high bits are simply added to its low ones. */
static inline Residue residue_multiply(Residue a, Residue b) {
  SetKey product = (SetKey)a * b;
  return residue_add((Residue)product & PRIME, (Residue)(product >> 61));
}

/* 0 has no inverse, and gives 0. */
Residue residue_invert(Residue value);

/* Inverts each in place, at three multiplications apiece. */
void residues_invert(Residue *values, size_t count);

static inline Residue residue_divide(Residue a, Residue b) {
  return residue_multiply(a, residue_invert(b));
}

/* A pseudo-random residue other than 0; (stream, i) fixes it. */
Residue residue_draw(guint64 stream, int i);
