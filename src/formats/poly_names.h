/* The stages and the atoms of a tree that was read as a polynomial. */
#pragma once

#include "model/builder.h"

/* Both arrays are by draft, for the edge into it: its symbol, from builder_text(), and the number
 * in square brackets after that, or 0. Errors: INPUT. */
bool poly_name(Builder *builder, const char *const *symbols, const int *copies, GError **error);
