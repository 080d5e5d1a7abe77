/* What `steq discover` prints. */
#pragma once

#include "print.h"

json_t *discovery_as_json(const SteqDiscovery *discovery);
void discovery_print(FILE *out, const SteqDiscovery *discovery);
