/* The findings of `steq explore`, as text or JSON. */
#pragma once

#include "args.h"

#include <steq.h>

/* What the search was asked to do. */
typedef struct {
  const SteqTree *tree;
  SteqClass which;
  const SteqScore *score;
  SteqBudget *budget;
  guint64 limit;         /* 0 for none */
  guint64 shard, shards; /* 0 for the whole class */
} Job;

/* Whether it stopped at the limit on members, rather than at that on contexts or not at all. */
static inline bool job_reached_limit(const Job *job, const SteqSearch *search) {
  return steq_search_stopped(search) == STEQ_STOP_LIMIT && job->limit > 0 &&
         steq_search_members(search) == job->limit;
}

/* `shown` are members whose priors to print. */
void explore_summarise(const Args *args, const Job *job, const SteqSearch *search,
                       const GPtrArray *shown);
