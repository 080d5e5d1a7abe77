/* The findings of `steq effect`, as text or JSON. */
#pragma once

#include "args.h"
#include "print.h"

typedef struct {
  double alpha;
  int draws;
  guint32 seed;
} Posterior;

json_t *effect_as_json(const Args *args, const SteqTree *tree, const SteqEffect *effect,
                       Posterior posterior);
void effect_print(const Args *args, const SteqEffect *effect, Posterior posterior);
