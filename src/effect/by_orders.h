/* The known tables of the orders. An order's table depends only on the set of variables that it has
 * before the cause, and so "adjusts" for. */
#pragma once

#include "effect/study.h"

typedef struct {
  VariableSet before;
  const double *known;
  bool is_drawn; /* it is that of the tree's own order */
} Adjustment;

typedef struct {
  GArray *adjustments; /* Adjustment */
  GPtrArray *tables;
  SteqStop stop; /* if there is one, some sets are missing */
} OrderTerms;

/* Of the orders that have all of `given` before the cause. Cost: O(atoms) for each set. */
OrderTerms order_terms_find(Study *study, const Question *question, const Population *population,
                            VariableSet given, Budget *budget);
void order_terms_clear(OrderTerms *terms);

/* The adjustment with the least sum, among those that have all of `before` and none of `after`
 * before the cause; or NULL. Of those that tie, it is the first. */
const Adjustment *order_terms_least(const OrderTerms *terms, const GArray *addends,
                                    VariableSet before, VariableSet after);
