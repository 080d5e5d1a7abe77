/* The signature: each label's atom set counted +1 and each stage's -1, after cancelling. */
#pragma once

#include "model/index.h"

/* Compares the signatures of two trees over the same atoms. Sets or multisets whose keys agree are
 * compared atom by atom where the key alone is no proof. Cost: O(nodes x depth). */
bool signature_equal(const Index *a, const Index *b);
