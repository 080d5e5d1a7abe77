/* What the stages of a tree say about its variables (example: meaning.c). docs/meaning.md has the
 * definitions. Variables have the tree's numbers. */
#ifndef STEQ_INDEPENDENCES_H
#define STEQ_INDEPENDENCES_H

#include "budget.h"
#include "learn.h"
#include "tree.h"

G_BEGIN_DECLS

typedef struct SteqIndependences SteqIndependences;

/* They describe the tree in its own order or, if it has none, in one that draws the same model.
 * Running out of time is a result: what is left is then given as equations.
 * Errors: ARGUMENT (no variables), MOVE (no order draws it), LIMIT, STOPPED.
 * Cost: O(n d), and the contexts of each statement for each variable in it. */
SteqIndependences *steq_independences_new(const SteqTree *tree, SteqBudget *budget, GError **error);
void steq_independences_free(SteqIndependences *found);

/* Why some equations may be ones that statements could have covered. */
SteqStop steq_independences_stopped(const SteqIndependences *found);

/* The order, as names that end with NULL; and whether the tree had to be redrawn in it. */
const char *const *steq_independences_order(const SteqIndependences *found);
gboolean steq_independences_are_redrawn(const SteqIndependences *found);

/* Statements that steq_learner_add_statement() takes, and the equalities that they leave. Both
 * lists end with NULL. */
const char *const *steq_independences_statements(const SteqIndependences *found);
const char *const *steq_independences_equations(const SteqIndependences *found);

/* Whether steq_learn() gives the model back from the statements, and a table of its counts with the
 * columns in that order. If so, `zeros` (if not NULL) receives the setting that it needs. Without
 * statements, the learner must be saturated. Cost: O(n x variables). */
gboolean steq_independences_give_model_back(const SteqIndependences *found, SteqZeros *zeros);

/* What is said of a variable holds where it applies. If some do not apply everywhere, this is a
 * sentence that names them; otherwise NULL. */
char *steq_independences_caveat(const SteqIndependences *found);

/* How a variable depends on a parent, after Varando, Carli and Leonelli. Only the first two occur
 * together. */
typedef enum {
  STEQ_DEPENDENCE_CONTEXT = 1, /* not at all, for some values of the other parents */
  STEQ_DEPENDENCE_PARTIAL = 2, /* for some of those, on only some differences among its values */
  STEQ_DEPENDENCE_LOCAL = 4,   /* neither, but one stage occurs under two of its values */
  STEQ_DEPENDENCE_TOTAL = 8
} SteqDependence;

/* "context", "partial", "local" or "total"; NULL for any other number. */
const char *steq_dependence_name(SteqDependence kind);

/* The kinds, added up; 0 if it is no parent. */
unsigned steq_independences_kinds(const SteqIndependences *found, int parent, int variable);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SteqIndependences, steq_independences_free)

G_END_DECLS

#endif
