/* The least of a sum of known entries over the `variables` class, without listing it. A member's
 * table has one term a context, so the graph of choices that counts the class gives the least too,
 * with a minimum in place of each sum. */
#pragma once

#include "effect/known.h"
#include "order/variables.h"

typedef struct ClassTerms ClassTerms;

/* Works out the terms of every context. It borrows the class, which has a top, and the question.
 * NULL if the budget stops. Cost: the atoms of all cells. */
ClassTerms *class_terms_new(const VariableClass *class, const Question *question,
                            const Population *population, Budget *budget);
void class_terms_free(ClassTerms *terms);

/* Over the members that agree with `earlier`, and know the given context before they ask the cause;
 * infinite if there are none. Cost: the size of the graph. */
double class_terms_least(ClassTerms *terms, const GArray *addends, const VariableSet *earlier);

/* A member that reaches the finite result of the last such call. */
SteqTree *class_terms_member(const ClassTerms *terms);
