/* Reading the tables and models that a command is given. */
#pragma once

#include "args.h"

#include <steq.h>

SteqMissing cli_missing(const Args *args);

/* The first operand. `columns`, which may be NULL, are read unless the options name some. */
SteqTable *cli_load_table(const Args *args, const char *const *columns, GError **error);

/* Operand `i` as a model, with --data applied, and the --prior of bd. The second is for a command
 * that scores nothing, and whose --order is not about the table. */
SteqTree *cli_load(const Args *args, int i, GError **error);
SteqTree *cli_load_apart_from_order(const Args *args, int i, GError **error);

/* The first operand, for a command that takes --as-given. */
SteqTree *cli_load_for_meaning(const Args *args, GError **error);
