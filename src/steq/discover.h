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

/* The first alpha gives the result, and everything is weighed again at the others. One alone is
 * compared with a quarter of it and four times it. Errors: ARGUMENT. */
gboolean steq_discover_options_set_alphas(SteqDiscoverOptions *options, const double *alphas,
                                          int count, GError **error);

/* States that one column comes before another. */
void steq_discover_options_add_before(SteqDiscoverOptions *options, const char *first,
                                      const char *second);

/* States that one column does not act directly on another; the reverse stays possible. */
void steq_discover_options_add_forbidden(SteqDiscoverOptions *options, const char *parent,
                                         const char *child);

/* States that it does, and so comes first. A link that is required both ways may go either way. */
void steq_discover_options_add_required(SteqDiscoverOptions *options, const char *parent,
                                        const char *child);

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
 * steq_orders_list() give them. If they are too many to count, the count is "", and just the
 * model's own order is listed. */
const char *steq_discovery_order_count(const SteqDiscovery *discovery);
int *steq_discovery_list_orders(const SteqDiscovery *discovery, int most, int *listed);

/* Every order is always tried. The search is exhaustive if every set of parents was too. Otherwise
 * all the sets up to some size were, and larger ones by local search. */
gboolean steq_discovery_is_exhaustive(const SteqDiscovery *discovery);
int steq_discovery_parents_tried(const SteqDiscovery *discovery);

/* ---- Pairs. A "run" is what is found at one alpha, and run 0 gives the result. ---- */

int steq_discovery_runs(const SteqDiscovery *discovery);
double steq_discovery_alpha(const SteqDiscovery *discovery, int run);

/* The log ratio by which stages, or unrelated rows, fit the table better than smooth effects do.
 * Nothing is claimed unless it is above 0. */
double steq_discovery_stages_fit(const SteqDiscovery *discovery, int run);

/* Of the statement that one variable comes before another. */
typedef enum {
  STEQ_VERDICT_NONE,       /* the best model has the other first, or a number is out of range */
  STEQ_VERDICT_SUPPORTED,  /* so in every order of the best model, with enough evidence: a claim */
  STEQ_VERDICT_WEAK,       /* so in every order of the best model, but too weakly for a claim */
  STEQ_VERDICT_TIED,       /* the same, and another model with the reverse is just as probable */
  STEQ_VERDICT_SAME_MODEL, /* the best model can be drawn either way round */
  STEQ_VERDICT_STATED,     /* what was stated leaves no other way */
  STEQ_VERDICT_STRUCTURAL  /* it must, to tell where some variable applies */
} SteqVerdict;

SteqVerdict steq_discovery_verdict(const SteqDiscovery *discovery, int run, int first, int second);

/* The first of these that keeps that statement from being a claim. More may be added. */
typedef enum {
  STEQ_REASON_NONE,     /* it is a claim, or could not be otherwise */
  STEQ_REASON_APART,    /* the two never apply together, and so have no order */
  STEQ_REASON_EVIDENCE, /* that is too weak */
  STEQ_REASON_DESIGN, /* the second is balanced with others, as the factors of an experiment are */
  STEQ_REASON_SMOOTH, /* stages fit no better than smooth effects */
  STEQ_REASON_BEST_MODEL, /* that can be drawn with the second first */
  STEQ_REASON_STAGES      /* the evidence from stages alone is too weak */
} SteqReason;

SteqReason steq_discovery_reason(const SteqDiscovery *discovery, int run, int first, int second);

/* The log posterior odds that `first` comes before `second`. They are infinite if only one way
 * round is possible. */
double steq_discovery_evidence(const SteqDiscovery *discovery, int run, int first, int second);

/* The evidence that a supported pair exceeds. */
double steq_discovery_threshold(const SteqDiscovery *discovery);

/* Whether the pair is a leaning: no claim, though its evidence is above STEQ_LEANING_THRESHOLD. */
#define STEQ_LEANING_THRESHOLD 6.0
gboolean steq_discovery_leans(const SteqDiscovery *discovery, int run, int first, int second);

/* Whether a claim of run 0 is one in every run; or a leaning is one, or a claim, in every run. */
gboolean steq_discovery_survives(const SteqDiscovery *discovery, int first, int second);

/* Whether run 0 makes a claim or a leaning that it would not without what was stated. */
gboolean steq_discovery_rests_on_stated(const SteqDiscovery *discovery, int first, int second);

/* The posterior probability that one of the two depends directly on the other, in run 0. */
double steq_discovery_link(const SteqDiscovery *discovery, int first, int second);

/* ---- In words ---- */

typedef enum {
  STEQ_REMARK_FIT,      /* how well stages describe the table, and what follows */
  STEQ_REMARK_CLAIMS,   /* how often claims were right on other tables */
  STEQ_REMARK_LEANINGS, /* the same for leanings */
  STEQ_REMARK_ADVICE    /* what would help, if nothing is claimed */
} SteqRemark;

/* Sentences for people, whose wording may change; or NULL if there is nothing to say. */
char *steq_discovery_remark(const SteqDiscovery *discovery, SteqRemark remark);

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
