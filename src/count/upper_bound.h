/* Upper bounds on members: the most stage systems that there can be, times the most drawings that
 * one can have. docs/counting.md proves both. They hold also after a stop, if less tightly. */
#pragma once

#include "count/component.h"

/* For a component, by its bases if they are all known. */
void upper_bound_of_component(const Component *component, mpz_ptr bound);

/* For the whole class, without knowing what interacts. */
void upper_bound_of_outline(const Outline *outline, HierarchyCache *hierarchies, mpz_ptr bound);
