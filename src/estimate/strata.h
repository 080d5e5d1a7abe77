/* Adjusting for some variables in the table itself. A "stratum" is a context of them that has
 * units.
 *
 * P(outcome | do(cause)) is the sum over the strata of P(stratum) P(outcome | stratum, cause), and
 * each of those factors has a Dirichlet posterior. */
#pragma once

#include "estimate/problem.h"

/* One value of the effect. The first two are tables. */
typedef struct {
  double *chance;
  double *seen;   /* the part of it from strata that show that value of the cause */
  double *unseen; /* by value of the cause: the share of the other strata */
} Response;

Response response_new(const Problem *problem);
void response_clear(Response *response);

typedef struct {
  VariableSet variables;
  bool is_inert; /* the cause does nothing, so its values are pooled in one stratum */

  int count;
  double *size;           /* by stratum */
  double *tally, *weight; /* by stratum and entry: the counts, and those with their priors */
  Response mean;
} Strata;

/* Cost: the records, for each variable. */
Strata *strata_new(const Problem *problem, VariableSet variables);
Strata *strata_new_inert(const Problem *problem);
void strata_free(Strata *strata);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Strata, strata_free)

/* Adds one draw from the posterior to a response that is all zeros. Cost: the strata times the
 * entries. */
void strata_draw(const Strata *strata, const Problem *problem, GRand *random, Response *response);
