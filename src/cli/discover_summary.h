/* What `steq discover` prints. */
#pragma once

#include "print.h"

json_t *discovery_as_json(const SteqDiscovery *discovery);

/* `stated_by` names the options that gave orders or links, and is "" if none did. */
void discovery_print(FILE *out, const SteqDiscovery *discovery, const char *stated_by);
