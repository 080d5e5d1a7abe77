/* A lower bound on the class of a tree with repeats, which needs no list. */
#pragma once

#include "base/big.h"
#include "base/budget.h"
#include "model/index.h"

/* Bounds the number of patterns (operate/patterns.h), of which each has `permutations` members.
 * With `resizes`, the bound is best for a contracted tree. */
void listed_bound(const Index *index, bool resizes, mpz_srcptr permutations, Budget *budget,
                  mpz_ptr patterns);
