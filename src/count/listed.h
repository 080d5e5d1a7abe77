/* Counts the `all` or `swap` class of a tree with repeats, where the census does not hold, by
 * listing its patterns. */
#pragma once

#include "base/big.h"
#include "operate/patterns.h"

typedef struct {
  const Index *start;
  Patterns *patterns;
  GPtrArray *kinds; /* GArrays of the atoms that have one monomial, if there are several */
  Shape contracted; /* the start after every contraction that the class allows */
  Big size;
  SteqStop stop; /* if there is one, the size is a lower bound */
} ListedClass;

/* Borrows both. The start has no single-edge florets. */
ListedClass *listed_class_new(const Index *start, bool resizes, Budget *budget);
void listed_class_free(ListedClass *class);

/* For a rank below the size of a class that was counted in full. */
void listed_class_member(const ListedClass *class, mpz_srcptr rank, Shape *out);

/* Of the members seen, one with the fewest situations. */
void listed_class_smallest(const ListedClass *class, Shape *out);
