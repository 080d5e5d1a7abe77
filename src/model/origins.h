/* Names a new stage of a tree with repeats after the labels of the source that it comes from. The
 * atoms cannot name it, as in phrase.h, since one atom may take several of its labels. */
#pragma once

#include "model/tree.h"

typedef struct Origins Origins;

/* Borrows `source`. */
Origins *origins_new(const SteqTree *source);
void origins_free(Origins *origins);

/* Adds a text to `labels` for each label of the stage; two may be alike. */
void origins_name_stage(const Origins *origins, const Index *index, int stage, GPtrArray *labels);
