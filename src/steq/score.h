/* Scores (example: custom-score.c). */
#ifndef STEQ_SCORE_H
#define STEQ_SCORE_H

#include "tree.h"

G_BEGIN_DECLS

typedef struct SteqScore SteqScore;

/* Stores the score of `tree`, which is borrowed, in `value`; or sets `error` and returns FALSE. */
typedef gboolean (*SteqScoreFunc)(const SteqTree *tree, double *value, gpointer data,
                                  GError **error);

/* Asks for an imaginary sample size equal to the number of atoms. */
#define STEQ_ALPHA_DEFAULT (-1.0)

/* A built-in score: "bdepu", "cs-bdeu", "cs-bdeu-situations", "cs-bdeu-edges", "bd",
 * "log-likelihood" or "bic". Higher is better, but for BIC, which is k log n - 2 log L. "bd" takes
 * the priors that each tree states on its edges, and ignores alpha. Errors: ARGUMENT. */
SteqScore *steq_score_new(const char *name, double alpha, GError **error);

/* The BDe score, with prior path probabilities read from a file. With NULL for the path it can only
 * be verified, which draws random priors. Errors: ARGUMENT, IO, INPUT, LIMIT. Cost: the size of the
 * file. */
SteqScore *steq_score_new_bde(const char *prior_path, double alpha, GError **error);

/* A score of your own. steq_score_free() calls `destroy` (if not NULL) on `data`. */
SteqScore *steq_score_new_custom(const char *name, SteqScoreFunc function, gpointer data,
                                 GDestroyNotify destroy);

/* A built-in score again, with another alpha. Errors: ARGUMENT. */
SteqScore *steq_score_with_alpha(const SteqScore *score, double alpha, GError **error);

void steq_score_free(SteqScore *score);

/* Its name, as in "bdepu", and its name for readers, as in "log BDepu". */
const char *steq_score_name(const SteqScore *score);
const char *steq_score_title(const SteqScore *score);

/* Whether it has an imaginary sample size, and what that would be for a tree. */
gboolean steq_score_has_alpha(const SteqScore *score);
double steq_score_alpha(const SteqScore *score, const SteqTree *tree);

/* Whether it gives each edge a Dirichlet weight. */
gboolean steq_score_has_priors(const SteqScore *score);

/* The tree with those weights stated on its edges. Errors: ARGUMENT, INPUT. Cost: O(n d). */
SteqTree *steq_tree_with_priors(const SteqTree *tree, const SteqScore *score, GError **error);

/* Scores a tree. `bound`, if not NULL, receives a bound on the rounding error (for a custom score,
 * the tolerance used to compare it). Errors: INPUT (a prior for other outcomes), ARGUMENT (BD or
 * BDe without a prior), SCORE, and those of a custom score. Cost: O(n). */
gboolean steq_score_evaluate(const SteqScore *score, const SteqTree *tree, double *value,
                             double *bound, GError **error);

/* A built-in score of one tree, stage by stage. */
typedef struct SteqTerms SteqTerms;

/* Errors: ARGUMENT (a custom score), and those of steq_score_evaluate(). Cost: O(n). */
SteqTerms *steq_score_terms(const SteqScore *score, const SteqTree *tree, GError **error);
void steq_terms_free(SteqTerms *terms);

/* A stage's share of the score; and the prior of a label, which is 0 if the score has none. */
double steq_terms_of_stage(const SteqTerms *terms, int stage);
double steq_terms_prior(const SteqTerms *terms, int stage, int label);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SteqScore, steq_score_free)
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SteqTerms, steq_terms_free)

G_END_DECLS

#endif
