/* What the commands say about the priors that a model states on its edges. */
#pragma once

#include "print.h"

/* Whether they conserve mass, where they do not, and what follows for the class. */
void cli_print_mass(FILE *out, const SteqTree *tree);
json_t *cli_json_mass(const SteqTree *tree);

/* The tree on one line, with a prior after each label. */
void cli_print_priors(FILE *out, const SteqTree *tree);

/* For a command that redraws `tree`: says so if its priors cannot follow. */
void cli_note_lost_priors(const SteqTree *tree);
