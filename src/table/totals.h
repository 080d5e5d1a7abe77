/* Rows that are no data: totals, margins and footnotes. */
#pragma once

#include "table/table.h"

/* Refuses those that surely are such, and notes those that may be. */
bool totals_review(Table *table, bool has_counts, GError **error);
