/* The question that `effect` and `estimate` share. */
#pragma once

#include "knowledge.h"

/* From --cause, --outcome, --given and --focus. */
SteqEffectQuery *cli_effect_query(const Args *args);
