/* What a model remembers of having been learned from a table. */
#pragma once

#include "base/base.h"

/* Each list holds names in twos, of which the first comes before the second. */
typedef struct {
  GPtrArray *stated;     /* by the user */
  GPtrArray *structural; /* by where the variables apply, as far as the learner found */
  GPtrArray *supported;  /* by the data; NULL if they were not asked */
} Learning;

/* With nothing stated, and nothing asked. */
Learning *learning_new(void);

/* NULL stays NULL. */
Learning *learning_copy(const Learning *learning);

void learning_free(Learning *learning);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Learning, learning_free)
