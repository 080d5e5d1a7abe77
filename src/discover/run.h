/* What is found at one alpha, under some knowledge. Variables have the sample's numbers. */
#pragma once

#include "discover/model_orders.h"
#include "discover/posterior.h"

/* The evidence that a claim exceeds. docs/discovery.md shows how it was chosen. */
#define CLAIM_THRESHOLD 4.75

typedef struct {
  double alpha;
  Posterior posterior;
  double stages_fit;   /* from run_settle_fit() */
  VariableSet factors; /* of a designed experiment, before which nothing is said to come */
  Model *model;
  Orders *orders;
  bool is_counted; /* as model_orders() says */
} Run;

/* From the sets that were scored. Errors: ARGUMENT (no order is possible), LIMIT, STOPPED. */
Run *run_new(Search search, GError **error);
void run_free(Run *run);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Run, run_free)

/* A large alpha flatters stages wherever probabilities stay away from 0, as misrecording makes them
 * do. So the fit that decides is the mean of the run's own and that at a stricter alpha. */
#define STRICTER_ALPHA(alpha) ((alpha) / 4)
static inline void run_settle_fit(Run *run, double stricter_fit) {
  run->stages_fit = (run->posterior.stages_fit + stricter_fit) / 2;
}

/* Changes the model for one whose order is nearer to that of the columns, if there is one that does
 * about as well and leaves the claims and leanings as they are. Errors: LIMIT, STOPPED. */
bool run_prefer_columns(Run *run, Search search, GError **error);

/* Never STEQ_VERDICT_STATED, which a run cannot tell from STEQ_VERDICT_STRUCTURAL. */
SteqVerdict run_verdict(const Run *run, int first, int second);

static inline bool run_claims(const Run *run, int first, int second) {
  return run_verdict(run, first, second) == STEQ_VERDICT_SUPPORTED;
}

bool run_leans(const Run *run, int first, int second);
