/* What one long job may spend, and why it stopped.
 *
 * Every long loop asks its budget whether to go on. The first "no" is recorded in `stop`, and all
 * later answers are "no" too, so a result is whole if and only if `stop` is STEQ_STOP_NONE. */
#pragma once

#include "base/base.h"

typedef struct {
  SteqBudget *limits; /* the caller's, who may cancel at any time; or NULL */
  gint64 deadline;
  size_t bytes, held; /* how many the job may hold, and how many it does */
  bool bytes_are_default;
  SteqStop stop;
  size_t unclocked_work;

  /* For the caller's progress function. */
  SteqActivity activity;
  guint64 done;
  gint64 next_report;
} Budget;

/* Starts the clock. Without `limits` there is no deadline, and the memory is the default. */
Budget budget_start(SteqBudget *limits);

/* A budget with the same limits for one step of a job, which ends within `seconds`. */
Budget budget_part(const Budget *whole, double seconds);

/* One that never shows progress, and so may be checked on another thread. */
Budget budget_silent(const Budget *whole);

double budget_seconds_left(const Budget *budget);

void budget_set_bytes(Budget *budget, size_t bytes);

/* The reason to stop now, if there is one. It records nothing, so any thread may ask. */
SteqStop budget_due(const Budget *budget);

/* Whether the job may go on. This reads the clock, and shows the progress, so it is
 * only for the thread that called the library. */
bool budget_check(Budget *budget);

/* The same, after noting how far the job has come. */
bool budget_check_at(Budget *budget, SteqActivity activity, guint64 done);

/* The same for inner loops: it reads the clock only once some `work` has added up. A unit is about
 * a nanosecond or ten. */
static inline bool budget_spend(Budget *budget, size_t work) {
  enum { WORK_BETWEEN_CHECKS = 1 << 14 };
  budget->unclocked_work += work;
  return budget->unclocked_work < WORK_BETWEEN_CHECKS ? !budget->stop : budget_check(budget);
}

/* Records a reason to stop, unless there is one already. Returns false. */
bool budget_halt(Budget *budget, SteqStop reason);

/* Notes that the job holds that much more, and says whether it may go on. */
bool budget_hold(Budget *budget, size_t bytes);
void budget_release(Budget *budget, size_t bytes);

/* Whether the job could hold that much more. If not, it is stopped. Ask before a
 * large allocation. */
bool budget_afford(Budget *budget, double bytes);

/* For work without a budget: checks that the process may still take that much. Errors: LIMIT. */
bool memory_require(double bytes, const char *source, const char *job, GError **error);

/* Sets a LIMIT or STOPPED error that names the `job` that was stopped. Returns false. */
bool budget_fail(SteqStop stop, const char *source, const char *job, GError **error);
#define BUDGET_FAIL_NULL(...) (budget_fail(__VA_ARGS__), NULL)
