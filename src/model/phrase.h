/* Words for a set of atoms that no label of the source tree has named. */
#pragma once

#include "model/tree.h"

typedef struct Phraser Phraser;

/* Borrows `tree`. The words are values of variables or, without those, parts of its labels. */
Phraser *phraser_new(const SteqTree *tree);
void phraser_free(Phraser *phraser);

/* Names the labels of one stage in `labels` (owned strings); two may be alike. Returns the
 * variable by which the stage splits its atoms, or NULL. */
const char *phraser_name_stage(Phraser *phraser, const Index *index, int stage, GPtrArray *labels);
