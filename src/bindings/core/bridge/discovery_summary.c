#include "discovery_summary.h"

#include "discover_pairs.h"

enum { LEANINGS_SHOWN = 20 };

/* Less probable links are left to the data frame. */
#define LEAST_LINK_SHOWN 0.5

static const char *name_of(const SteqDiscovery *discovery, int variable) {
  return steq_discovery_variable_name(discovery, variable);
}

/* Both languages write numbers with a point, whatever the locale. */
static void add_number(GString *text, const char *format, double number) {
  char digits[G_ASCII_DTOSTR_BUF_SIZE];
  g_string_append(text, g_ascii_formatd(digits, sizeof digits, format, number));
}

static void add_remark(GString *text, const SteqDiscovery *discovery, SteqRemark remark) {
  g_autofree char *sentences = steq_discovery_remark(discovery, remark);
  if (sentences) g_string_append_printf(text, "%s\n", sentences);
}

/* ---- Claims and leanings ---- */

static void add_finding(GString *text, const SteqDiscovery *discovery, Pair pair,
                        const char *verb) {
  g_string_append_printf(text, "  %s %s before %s (", name_of(discovery, pair.first), verb,
                         name_of(discovery, pair.second));
  add_number(text, "%.1f", pair.evidence);

  if (!steq_discovery_survives(discovery, pair.first, pair.second))
    g_string_append(text, "; not at every alpha");
  if (steq_discovery_rests_on_stated(discovery, pair.first, pair.second))
    g_string_append(text, "; rests on what was stated");
  g_string_append(text, ")\n");
}

static void add_claims(GString *text, const SteqDiscovery *discovery) {
  g_autoptr(GArray) pairs = pairs_passing(discovery, 0, pair_is_claim);
  if (pairs->len == 0) {
    g_string_append(text, "\nThe data support no order of any pair.\n");
    g_autofree char *advice = steq_discovery_remark(discovery, STEQ_REMARK_ADVICE);
    if (advice) g_string_append_printf(text, "%s Orders are stated with 'before'.\n", advice);
    return;
  }

  g_string_append_printf(text, "\nThe data support %s, with evidence above ",
                         pairs->len == 1 ? "this claim" : "these claims");
  add_number(text, "%g", steq_discovery_threshold(discovery));
  g_string_append(text, " (log posterior odds):\n");

  for (guint i = 0; i < pairs->len; i++)
    add_finding(text, discovery, g_array_index(pairs, Pair, i), "comes");
  add_remark(text, discovery, STEQ_REMARK_CLAIMS);
}

static void add_leanings(GString *text, const SteqDiscovery *discovery) {
  g_autoptr(GArray) pairs = pairs_passing(discovery, 0, steq_discovery_leans);
  if (pairs->len == 0) return;

  g_string_append(text, "\nLeanings have evidence above ");
  add_number(text, "%g", STEQ_LEANING_THRESHOLD);
  g_string_append_printf(text, " (log posterior odds), but are no claims, since %s:\n",
                         leanings_reason(discovery));

  for (guint i = 0; i < MIN(pairs->len, LEANINGS_SHOWN); i++)
    add_finding(text, discovery, g_array_index(pairs, Pair, i), "may come");
  if (pairs->len > LEANINGS_SHOWN)
    g_string_append_printf(text, "  and %u more, which 'leanings' lists\n",
                           pairs->len - LEANINGS_SHOWN);
  add_remark(text, discovery, STEQ_REMARK_LEANINGS);
}

/* ---- Lists of pairs ---- */

typedef enum { LINKS, APART, STATED, STRUCTURAL } List;

static const struct {
  const char *title, *joiner;
} lists[] = {
    [LINKS] = {"Direct links, with their probabilities, from " G_STRINGIFY(LEAST_LINK_SHOWN) " up",
               "with"},
    [APART] = {"These never apply together, and so have no order", "apart from"},
    [STATED] = {"Stated, and not tested", "before"},
    [STRUCTURAL] = {"Fixed by the blanks, which were taken to tell where a variable applies",
                    "before"}};

static bool is_listed(const SteqDiscovery *discovery, List list, int first, int second) {
  if (list == LINKS) return steq_discovery_link(discovery, first, second) >= LEAST_LINK_SHOWN;
  if (list == APART) return steq_discovery_reason(discovery, 0, first, second) == STEQ_REASON_APART;

  SteqVerdict wanted = list == STATED ? STEQ_VERDICT_STATED : STEQ_VERDICT_STRUCTURAL;
  return steq_discovery_verdict(discovery, 0, first, second) == wanted;
}

static void add_probability(GString *text, double probability) {
  g_string_append(text, probability > 0.99 ? " (>" : " (");
  add_number(text, "%.2f", MIN(probability, 0.99));
  g_string_append(text, ")");
}

/* A line for each first variable. Returns whether there was any. */
static bool add_list(GString *text, const SteqDiscovery *discovery, List list) {
  g_autoptr(GString) lines = g_string_new(NULL);
  for (int first = 0; first < steq_discovery_variables(discovery); first++) {
    int shown = 0;
    for (int second = first + 1; second < steq_discovery_variables(discovery); second++) {
      if (!is_listed(discovery, list, first, second)) continue;

      if (shown++ > 0) g_string_append(lines, ",");
      else g_string_append_printf(lines, "  %s %s", name_of(discovery, first), lists[list].joiner);
      g_string_append_printf(lines, " %s", name_of(discovery, second));
      if (list == LINKS) add_probability(lines, steq_discovery_link(discovery, first, second));
    }
    if (shown > 0) g_string_append(lines, "\n");
  }

  if (lines->len > 0) g_string_append_printf(text, "\n%s:\n%s", lists[list].title, lines->str);
  return lines->len > 0;
}

/* ---- The whole ---- */

static void add_model(GString *text, const SteqDiscovery *discovery) {
  g_string_append(text, "\nThe best model has the order ");
  for (int variable = 0; variable < steq_discovery_variables(discovery); variable++)
    g_string_append_printf(text, "%s%s", variable > 0 ? ", " : "", name_of(discovery, variable));

  const char *count = steq_discovery_order_count(discovery);
  g_autofree char *orders =
      *count ? steq_describe_size(count, TRUE) : g_strdup("too many to count");
  g_string_append_printf(text, ". Orders that draw it and agree with anything stated: %s.\n",
                         orders);
}

static void add_method(GString *text, const SteqDiscovery *discovery) {
  g_string_append(text, "This assumes " ASSUMPTIONS ".");
  if (!steq_discovery_is_exhaustive(discovery))
    g_string_append_printf(text,
                           "\nNot exhaustive: every order was tried, but sets of over %d parents "
                           "only by local search.",
                           steq_discovery_parents_tried(discovery));
}

char *discovery_summary(const SteqDiscovery *discovery) {
  GString *text = g_string_new(NULL);
  add_remark(text, discovery, STEQ_REMARK_FIT);
  add_claims(text, discovery);
  add_leanings(text, discovery);

  if (!add_list(text, discovery, LINKS))
    g_string_append(
        text, "\nNo direct link has a probability of " G_STRINGIFY(LEAST_LINK_SHOWN) " or more.\n");
  for (List list = APART; list <= STRUCTURAL; list++) add_list(text, discovery, list);

  add_model(text, discovery);
  add_method(text, discovery);
  return g_string_free(text, FALSE);
}
