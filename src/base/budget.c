#include "base/budget.h"

#include "base/platform.h"

#include <math.h>
#include <stdatomic.h>

struct SteqBudget {
  double seconds;
  guint64 bytes; /* 0 for the default */
  atomic_bool cancelled;
  SteqProgressFunc progress;
  gpointer data;
};

SteqBudget *steq_budget_new(void) {
  SteqBudget *limits = g_new0(SteqBudget, 1);
  limits->seconds = INFINITY;
  atomic_init(&limits->cancelled, false);
  return limits;
}

void steq_budget_free(SteqBudget *limits) { g_free(limits); }

void steq_budget_set_seconds(SteqBudget *limits, double seconds) {
  limits->seconds = seconds > 0 ? seconds : 0;
}

void steq_budget_set_max_memory(SteqBudget *limits, guint64 bytes) { limits->bytes = bytes; }

void steq_budget_set_progress(SteqBudget *limits, SteqProgressFunc function, gpointer data) {
  limits->progress = function;
  limits->data = data;
}

void steq_budget_cancel(SteqBudget *limits) { atomic_store(&limits->cancelled, true); }

gboolean steq_budget_is_cancelled(const SteqBudget *limits) {
  return atomic_load(&limits->cancelled);
}

bool memory_require(double bytes, const char *source, const char *job, GError **error) {
  /* Asking the system costs more than a step as small as this. */
  const double negligible = 1 << 20;
  return bytes < negligible || bytes <= (double)platform_memory() ||
         budget_fail(STEQ_STOP_MEMORY, source, job, error);
}

gboolean steq_budget_afford(const SteqBudget *limits, double bytes, const char *name,
                            const char *job, GError **error) {
  if (limits && limits->bytes && bytes > (double)limits->bytes)
    return budget_fail(STEQ_STOP_MEMORY, name, job, error);
  return memory_require(bytes, name, job, error);
}

/* Half leaves room for the rest of the program, and for arrays that are moved as they grow. */
static size_t default_bytes(void) { return platform_memory() / 2 + 1; }

Budget budget_start(SteqBudget *limits) {
  Budget budget = {.limits = limits,
                   .deadline = deadline_after(limits ? limits->seconds : INFINITY),
                   .bytes = default_bytes(),
                   .bytes_are_default = true};
  if (limits && limits->bytes) budget_set_bytes(&budget, limits->bytes);
  return budget;
}

Budget budget_part(const Budget *whole, double seconds) {
  gint64 deadline = deadline_after(seconds);
  Budget part = *whole;
  part.deadline = MIN(whole->deadline, deadline);
  return part;
}

Budget budget_silent(const Budget *whole) {
  Budget silent = *whole;
  silent.next_report = G_MAXINT64;
  return silent;
}

double budget_seconds_left(const Budget *budget) {
  gint64 left = budget->deadline - g_get_monotonic_time();
  return (double)MAX(left, 0) / G_USEC_PER_SEC;
}

void budget_set_bytes(Budget *budget, size_t bytes) {
  budget->bytes = bytes;
  budget->bytes_are_default = false;
}

SteqStop budget_due(const Budget *budget) {
  if (budget->limits && steq_budget_is_cancelled(budget->limits)) return STEQ_STOP_CANCELLED;
  return deadline_passed(budget->deadline) ? STEQ_STOP_TIME : STEQ_STOP_NONE;
}

static void show_progress(Budget *budget) {
  SteqBudget *limits = budget->limits;
  if (!limits || !limits->progress || !deadline_passed(budget->next_report)) return;

  if (!limits->progress(budget->activity, budget->done, limits->data)) steq_budget_cancel(limits);
  budget->next_report = deadline_after(0.05);
}

bool budget_check_at(Budget *budget, SteqActivity activity, guint64 done) {
  budget->activity = activity;
  budget->done = done;
  return budget_check(budget);
}

bool budget_check(Budget *budget) {
  budget->unclocked_work = 0;
  show_progress(budget);
  if (!budget->stop) budget->stop = budget_due(budget);
  return !budget->stop;
}

bool budget_halt(Budget *budget, SteqStop reason) {
  if (!budget->stop) budget->stop = reason;
  return false;
}

bool budget_hold(Budget *budget, size_t bytes) {
  budget->held += bytes;
  return budget_afford(budget, 0);
}

void budget_release(Budget *budget, size_t bytes) {
  ASSERT(bytes <= budget->held);
  budget->held -= bytes;
}

bool budget_afford(Budget *budget, double bytes) {
  if ((double)budget->held + bytes > (double)budget->bytes) budget_halt(budget, STEQ_STOP_MEMORY);
  return !budget->stop;
}

bool budget_fail(SteqStop stop, const char *source, const char *job, GError **error) {
  ASSERT(stop);
  if (stop == STEQ_STOP_MEMORY)
    return FAIL(error, LIMIT, "%s: %s would take more memory than the limit allows", source, job);

  return FAIL(error, STOPPED, "%s: %s %s", source, job,
              stop == STEQ_STOP_TIME ? "ran out of time" : "was interrupted");
}
