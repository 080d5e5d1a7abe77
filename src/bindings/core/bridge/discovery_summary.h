/* What the packages print for a discovery. */
#pragma once

#include <steq.h>

/* A line for each paragraph, and an indented line for each entry of a list. */
char *discovery_summary(const SteqDiscovery *discovery);
