/* Numbers that carry a bound on their rounding error. docs/scores.md derives the bounds. */
#pragma once

#include "model/base.h"

#include <math.h>

typedef struct {
  double value, bound;
} Rounded;

/* lgamma(prior + count) - lgamma(prior), for a prior that took at most `steps` operations. */
Rounded rounded_log_rising(long double prior, gint64 count, int steps);

/* factor * count * ln(count) + offset. */
Rounded rounded_count_log(gint64 count, long double factor, long double offset);

/* A compensated sum; the terms' bounds already allow for its error. */
typedef struct {
  double high, low, bound;
} Sum;

static inline void sum_add(Sum *sum, double value, double bound) {
  double high = sum->high + value, part = high - sum->high;
  sum->low += (sum->high - (high - part)) + (value - part);
  sum->high = high;
  sum->bound += bound;
}

static inline Rounded sum_total(Sum sum) { return (Rounded){sum.high + sum.low, sum.bound}; }

/* Whether rounding alone can explain the difference. */
static inline bool rounded_agree(Rounded a, Rounded b) {
  return fabs(a.value - b.value) <= a.bound + b.bound;
}
