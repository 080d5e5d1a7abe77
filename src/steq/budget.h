/* What a long call may spend, how it shows its progress, and how it is cancelled. Wherever a budget
 * is taken, NULL stands for a new one. */
#ifndef STEQ_BUDGET_H
#define STEQ_BUDGET_H

#include "base.h"

G_BEGIN_DECLS

typedef struct SteqBudget SteqBudget;

/* Why a job ended before it was done. */
typedef enum {
  STEQ_STOP_NONE,  /* it is done */
  STEQ_STOP_LIMIT, /* the limit on members, or on the contexts of the `variables` class */
  STEQ_STOP_MEMORY,
  STEQ_STOP_TIME,
  STEQ_STOP_CANCELLED /* steq_budget_cancel(), or a callback's wish */
} SteqStop;

typedef enum {
  STEQ_ACTIVITY_OTHER,
  STEQ_ACTIVITY_COUNTING,
  STEQ_ACTIVITY_CHECKING,  /* `done` counts the members checked */
  STEQ_ACTIVITY_VERIFYING, /* `done` counts the trials */
  STEQ_ACTIVITY_LEARNING   /* `done` counts the sets of parents scored */
} SteqActivity;

/* Called about twenty times a second during long work. FALSE cancels the budget. */
typedef gboolean (*SteqProgressFunc)(SteqActivity activity, guint64 done, gpointer data);

/* A budget of unlimited time and the default memory: half of what the process may use, and for a
 * count 700 MB at most. Calls on several threads may share one, once it is set up. */
SteqBudget *steq_budget_new(void);
void steq_budget_free(SteqBudget *budget);

/* What each call that is given the budget may take, from its own start. 0 seconds leave no time at
 * all, and INFINITY lifts the limit. 0 bytes is the default. */
void steq_budget_set_seconds(SteqBudget *budget, double seconds);
void steq_budget_set_max_memory(SteqBudget *budget, guint64 bytes);

/* Whether that many more bytes are within the budget's memory, and the process may still take them.
 * Ask before a large call that takes no budget. The message names `name` and the `job`, as in
 * "listing the members". Errors: LIMIT. */
gboolean steq_budget_afford(const SteqBudget *budget, double bytes, const char *name,
                            const char *job, GError **error);

void steq_budget_set_progress(SteqBudget *budget, SteqProgressFunc function, gpointer data);

/* Stops every call that uses the budget, now or later, within about half a second; one that has
 * almost nothing to do may still finish. Any thread or signal handler may call these two. */
void steq_budget_cancel(SteqBudget *budget);
gboolean steq_budget_is_cancelled(const SteqBudget *budget);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SteqBudget, steq_budget_free)

G_END_DECLS

#endif
