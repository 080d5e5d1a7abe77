/* A fixed set of threads that run one function together, again and again. */
#pragma once

#include "model/base.h"

typedef struct Crew Crew;
typedef void (*CrewFunc)(void *data, int hand);

Crew *crew_new(int hands);
void crew_free(Crew *crew);

/* Calls `function` for each hand and waits for all. Small jobs may stay on the calling thread. */
void crew_run(Crew *crew, CrewFunc function, void *data, bool in_parallel);
