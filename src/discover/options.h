/* What stands behind SteqDiscoverOptions, and what it comes to for one sample. */
#pragma once

#include "discover/sample.h"

struct SteqDiscoverOptions {
  SteqZeros zeros;
  SteqMissing missing;
  int threads; /* 0 for one a processor */
  Listener listener;
  GArray *alphas;        /* double */
  GPtrArray *before;     /* texts, in pairs */
  GPtrArray *impossible; /* GPtrArrays of texts, in pairs of a column and a value */
};

/* Beyond some range, the priors of single contexts lose their precision. Errors: ARGUMENT. */
bool require_sparse_alpha(double alpha, GError **error);

/* Fills in, by variable, all those that are stated to come before it, directly or not.
 * Errors: ARGUMENT (an unknown name, or a cycle). */
bool options_find_earlier(const SteqDiscoverOptions *options, const Sample *sample,
                          VariableSet *earlier, GError **error);

/* Settles the blanks, and gives the sample its space. Errors: ARGUMENT, INPUT, LIMIT. */
bool options_find_space(const SteqDiscoverOptions *options, const VariableSet *earlier,
                        Sample *sample, GError **error);
