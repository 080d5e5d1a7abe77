/* Random variates, from a seeded generator. */
#pragma once

#include "base/base.h"

/* The logarithm of a gamma variate, which would itself underflow for a small shape. */
double random_log_gamma(GRand *random, double shape);

/* Replaces the weights by one draw from their Dirichlet distribution. A weight of 0 stays 0, and
 * some weight must be above it. */
void random_dirichlet(GRand *random, double *weights, int count);

/* An index, with a chance in proportion to the exponential of its entry. Some entry is finite. */
int random_index(GRand *random, const double *log_weights, int count);
