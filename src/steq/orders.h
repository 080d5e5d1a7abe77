/* The orders of the variables in which a model can be drawn (example: analyse.c). Variables have
 * the tree's numbers. */
#ifndef STEQ_ORDERS_H
#define STEQ_ORDERS_H

#include "budget.h"
#include "tree.h"

G_BEGIN_DECLS

typedef struct SteqOrders SteqOrders;

/* A learned model keeps to what was stated when it was learned.
 * Errors: ARGUMENT (no variables), LIMIT, STOPPED.
 * Cost: the contexts in which the variables can be drawn. */
SteqOrders *steq_orders_new(const SteqTree *tree, SteqBudget *budget, GError **error);

/* Only those that agree with what is known. `before` holds names in twos, of which the first comes
 * before the second, and ends with NULL; or it is NULL. Errors: also ARGUMENT (a circle). */
SteqOrders *steq_orders_new_before(const SteqTree *tree, const char *const *before,
                                   SteqBudget *budget, GError **error);
void steq_orders_free(SteqOrders *orders);

/* How many there are. */
const char *steq_orders_count(const SteqOrders *orders);

/* Up to `most` orders, one after another, each as many numbers as there are variables. `listed`
 * receives how many orders. Free the result with g_free(). Cost: its size. */
int *steq_orders_list(const SteqOrders *orders, int most, int *listed);

/* Whether some order has the variable `first` before `second`. */
gboolean steq_orders_can_precede(const SteqOrders *orders, int first, int second);

/* Whether some outcome has both variables. If none does, their places in an order mean nothing. */
gboolean steq_orders_share_a_path(const SteqOrders *orders, int first, int second);

/* Why every order has one variable before another. The last three are for learned models. */
typedef enum {
  STEQ_GROUND_MODEL, /* the model says so, and is taken as given; or the pair is not fixed */
  STEQ_GROUND_STATED,
  STEQ_GROUND_STRUCTURAL, /* the first tells where the second applies */
  STEQ_GROUND_SUPPORTED,  /* the data support it, with what was stated */
  STEQ_GROUND_OPEN        /* none of those: only the learned model fixes it */
} SteqGround;

/* "model", "stated" and so on; NULL past the last. */
const char *steq_ground_name(SteqGround ground);

SteqGround steq_orders_ground(const SteqOrders *orders, int first, int second);

/* The same model, drawn with its variables in the order of `names`, which end with NULL.
 * Errors: ARGUMENT, LIMIT, MOVE (that order gives another model). Cost: O(n d). */
SteqTree *steq_tree_reorder(const SteqTree *tree, const char *const *names, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SteqOrders, steq_orders_free)

G_END_DECLS

#endif
