/* What `report` and `discover --report` share. */
#pragma once

#include "cli.h"

/* Refuses a name that is not that of a web page. */
void cli_require_page(const Args *args, const char *path);

/* Applies --before to the report of `tree`, and saves it. */
Status cli_save_report(const Args *args, SteqReport *report, const SteqTree *tree, const char *path,
                       GError **error);
