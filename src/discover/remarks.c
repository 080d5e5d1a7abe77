/* The sentences that go with a discovery wherever it is shown. */
#include "base/text.h"
#include "discover/discovery.h"

/* docs/discovery.md has the tables from which these come. */
static const char record_of_claims[] =
    "In simulations under 1% of claims are backwards, but up to 2% where assumptions fail, and "
    "more "
    "on cut measurements. On 47 real tables whose order in time is known none was made, so claims "
    "are untested there.";
static const char record_of_leanings[] =
    "On real tables whose order in time is known, 44 leanings were right and 13 wrong; but only 2 "
    "and 2 on those that played no part in choosing the method. They are often wrong on "
    "measurements cut into classes.";

/* A fit within this much of 0 says little either way. */
#define UNCLEAR_FIT 3.0

static char *describe_fit(double fit) {
  const char *meaning =
      fit > UNCLEAR_FIT ? "Stages describe these data better than smooth effects do"
      : fit > 0         ? "Stages describe these data only a little better than smooth effects do"
      : fit > -UNCLEAR_FIT ? "Stages describe these data no better than smooth effects do"
                           : "Stages describe these data less well than smooth effects do";
  const char *consequence = fit > 0 ? "so orders can be claimed where the evidence is strong"
                                    : "so they may only be rounding those, and no order is claimed";
  return g_strdup_printf("%s (log ratio %s), %s.", meaning, number_format("%.1f", fit).text,
                         consequence);
}

/* Whether the order of some linked pair is neither claimed nor fixed beforehand. */
static bool has_an_open_link(const Run *run, int variables) {
  for (int a = 0; a < variables; a++)
    for (int b = 0; b < a; b++)
      if (posterior_link(&run->posterior, a, b) > 0.5 && isfinite(run->posterior.evidence[a][b]))
        return true;
  return false;
}

static bool has_claims(const Run *run, int variables) {
  for (int a = 0; a < variables; a++)
    for (int b = 0; b < variables; b++)
      if (a != b && run_claims(run, a, b)) return true;
  return false;
}

static char *advise(const Run *run, int variables) {
  if (has_claims(run, variables) || !has_an_open_link(run, variables)) return NULL;

  bool is_smooth = run->posterior.stages_fit < -UNCLEAR_FIT;
  return g_strdup_printf("What helps most is to state the order that you know, such as the order "
                         "in time. %s",
                         is_smooth ? "More rows of this kind are unlikely to bring a claim."
                                   : "More rows or more variables may help too.");
}

char *steq_discovery_remark(const SteqDiscovery *discovery, SteqRemark remark) {
  const Run *run = discovery_main_run(discovery);
  switch (remark) {
  case STEQ_REMARK_FIT: return describe_fit(run->posterior.stages_fit);
  case STEQ_REMARK_CLAIMS: return g_strdup(record_of_claims);
  case STEQ_REMARK_LEANINGS: return g_strdup(record_of_leanings);
  case STEQ_REMARK_ADVICE: return advise(run, discovery->sample->variables);
  default: return NULL;
  }
}
