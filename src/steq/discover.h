/* Learning the order of the variables along with the stages, and which pairs of variables the data
 * put in order (example: discover.c). docs/discovery.md has the method and its assumptions. */
#ifndef STEQ_DISCOVER_H
#define STEQ_DISCOVER_H

#include "learn.h"

G_BEGIN_DECLS

/* The default. */
#define STEQ_DISCOVER_ALPHA 8.0

/* ---- What to assume ---- */

typedef struct SteqDiscoverOptions SteqDiscoverOptions;

/* By default, unseen combinations are sampling zeros, missing values are refused, and there is a
 * thread for each processor. */
SteqDiscoverOptions *steq_discover_options_new(void);
void steq_discover_options_free(SteqDiscoverOptions *options);

void steq_discover_options_set_zeros(SteqDiscoverOptions *options, SteqZeros zeros);
void steq_discover_options_set_missing(SteqDiscoverOptions *options, SteqMissing missing);
void steq_discover_options_set_threads(SteqDiscoverOptions *options, int threads);
void steq_discover_options_set_notes(SteqDiscoverOptions *options, SteqNoteFunc note,
                                     gpointer data);

/* The first alpha gives the result, and everything is learned again at the others. One alone is
 * compared with a quarter of it and four times it. Errors: ARGUMENT. */
gboolean steq_discover_options_set_alphas(SteqDiscoverOptions *options, const double *alphas,
                                          int count, GError **error);

/* States that one column comes before another. */
void steq_discover_options_add_before(SteqDiscoverOptions *options, const char *first,
                                      const char *second);

/* States that those columns cannot have those values together. Both lists end with NULL. */
void steq_discover_options_add_impossible(SteqDiscoverOptions *options, const char *const *columns,
                                          const char *const *values);

/* ---- What is found ---- */

typedef struct SteqDiscovery SteqDiscovery;

/* `options` may be NULL. The result is the same for any number of threads.
 * Errors: ARGUMENT, INPUT, LIMIT, STOPPED. Cost: doubles with each column past about 17. */
SteqDiscovery *steq_discover(const SteqTable *table, const SteqDiscoverOptions *options,
                             SteqBudget *budget, GError **error);
void steq_discovery_free(SteqDiscovery *discovery);

/* Variables are numbered by their places in the best model's order. */
int steq_discovery_variables(const SteqDiscovery *discovery);
const char *steq_discovery_variable_name(const SteqDiscovery *discovery, int variable);

/* The observations that were used. */
gint64 steq_discovery_observations(const SteqDiscovery *discovery);

/* The best model: a variable's stages of several edges, whether they depend on another variable,
 * and the free parameters of all. */
int steq_discovery_stages(const SteqDiscovery *discovery, int variable);
gboolean steq_discovery_is_parent(const SteqDiscovery *discovery, int parent, int variable);
int steq_discovery_parameters(const SteqDiscovery *discovery);

/* Whether it is a plain Bayesian network, which gives each context of the parents its own stage. */
gboolean steq_discovery_is_network(const SteqDiscovery *discovery);

/* The best model as a tree with the counts. Errors: LIMIT, STOPPED. Cost: O(n d). */
SteqTree *steq_discovery_tree(const SteqDiscovery *discovery, SteqBudget *budget, GError **error);

/* The orders that draw the best model and agree with what was stated, as steq_orders_count() and
 * steq_orders_list() give them. */
const char *steq_discovery_order_count(const SteqDiscovery *discovery);
int *steq_discovery_list_orders(const SteqDiscovery *discovery, int most, int *listed);

/* Every order is always tried. The search is exhaustive if every set of parents was too. Otherwise
 * all the sets up to some size were, and larger ones by local search. */
gboolean steq_discovery_is_exhaustive(const SteqDiscovery *discovery);
int steq_discovery_parents_tried(const SteqDiscovery *discovery);

/* ---- Pairs. A "run" is the search at one alpha, and run 0 gives the result. ---- */

int steq_discovery_runs(const SteqDiscovery *discovery);
double steq_discovery_alpha(const SteqDiscovery *discovery, int run);

/* Of the statement that one variable comes before another. */
typedef enum {
  STEQ_VERDICT_NONE,       /* the best model has the other first, or a number is out of range */
  STEQ_VERDICT_SUPPORTED,  /* so in every order of the best model, with enough evidence */
  STEQ_VERDICT_WEAK,       /* so in every order of the best model, with too little evidence */
  STEQ_VERDICT_TIED,       /* the same, and another model with the reverse is just as probable */
  STEQ_VERDICT_SAME_MODEL, /* the best model can be drawn either way round */
  STEQ_VERDICT_STATED,     /* what was stated leaves no other way */
  STEQ_VERDICT_STRUCTURAL  /* it must, to tell where some variable applies */
} SteqVerdict;

SteqVerdict steq_discovery_verdict(const SteqDiscovery *discovery, int run, int first, int second);

/* The best log posterior with `first` before `second`, less the best with `second` before `first`.
 * It is infinite if only one of those is possible. */
double steq_discovery_evidence(const SteqDiscovery *discovery, int run, int first, int second);

/* The evidence that a supported pair exceeds. */
double steq_discovery_threshold(const SteqDiscovery *discovery);

/* Whether run 0 supports the pair, and would not without the stated orders. */
gboolean steq_discovery_rests_on_stated(const SteqDiscovery *discovery, int first, int second);

/* ---- The prior alone ---- */

/* As steq_learn(), but with the prior on stages that discovery uses, and by default its alpha. With
 * `best_order`, the order is learned too. `exhaustive`, if not NULL, says whether every set of
 * parents was tried. Errors: ARGUMENT (stated stages, or a score other than bdepu), INPUT, LIMIT,
 * STOPPED. */
SteqTree *steq_learn_sparse(const SteqLearner *learner, const SteqTable *table, gboolean best_order,
                            SteqBudget *budget, gboolean *exhaustive, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SteqDiscoverOptions, steq_discover_options_free)
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SteqDiscovery, steq_discovery_free)

G_END_DECLS

#endif
