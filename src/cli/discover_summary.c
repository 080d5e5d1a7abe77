/* What `steq discover` prints as text: what the data support, and then the best model. */
#include "discover_summary.h"

#include "discover_pairs.h"
#include "words.h"

#include <math.h>

enum { ORDERS_SHOWN = 6, LEANINGS_SHOWN = 20 };

/* Less probable links are left to the JSON. */
#define LEAST_LINK_SHOWN 0.5

static const char *name_of(const SteqDiscovery *discovery, int variable) {
  return steq_discovery_variable_name(discovery, variable);
}

static void print_remark(FILE *out, const SteqDiscovery *discovery, SteqRemark remark) {
  g_autofree char *text = steq_discovery_remark(discovery, remark);
  if (text) fprintf(out, "%s\n", text);
}

/* ---- Claims and leanings ---- */

/* Evidence that is enough and still gives no claim has a mark for its reason. */
static const struct {
  char mark;
  const char *meaning;
} failures[] = {[STEQ_REASON_EVIDENCE] = {'*', "the evidence is too weak"},
                [STEQ_REASON_SMOOTH] = {'~', "stages fit no better than smooth effects"},
                [STEQ_REASON_BEST_MODEL] = {'=', "the best model can be drawn the other way round"},
                [STEQ_REASON_STAGES] = {'^', "the evidence from stages alone is too weak"}};

/* Why a claim or a leaning would not be made in that run; STEQ_REASON_NONE if it would. */
static SteqReason failure_in(const SteqDiscovery *discovery, int run, Pair pair) {
  if (pair_is_claim(discovery, 0, pair.first, pair.second))
    return steq_discovery_reason(discovery, run, pair.first, pair.second);

  bool holds = steq_discovery_leans(discovery, run, pair.first, pair.second) ||
               pair_is_claim(discovery, run, pair.first, pair.second);
  return holds ? STEQ_REASON_NONE : STEQ_REASON_EVIDENCE;
}

/* Notes in `is_used`, by SteqReason, which marks it printed. */
static void print_finding(FILE *out, const SteqDiscovery *discovery, Pair pair, const char *verb,
                          const char *stated_by, bool *is_used) {
  for (int run = 0; run < steq_discovery_runs(discovery); run++) {
    SteqReason reason = failure_in(discovery, run, pair);
    is_used[reason] = true;
    fprintf(out, "%10.1f%c", steq_discovery_evidence(discovery, run, pair.first, pair.second),
            reason == STEQ_REASON_NONE ? ' ' : failures[reason].mark);
  }

  fprintf(out, "  %s %s before %s", name_of(discovery, pair.first), verb,
          name_of(discovery, pair.second));
  if (steq_discovery_rests_on_stated(discovery, pair.first, pair.second))
    fprintf(out, " (rests on %s)", stated_by);
  fprintf(out, "\n");
}

static void print_findings(FILE *out, const SteqDiscovery *discovery, const GArray *pairs,
                           guint most, const char *verb, const char *stated_by) {
  for (int run = 0; run < steq_discovery_runs(discovery); run++) {
    g_autofree char *title = g_strdup_printf("alpha %g", steq_discovery_alpha(discovery, run));
    fprintf(out, "%10s%s", title, run + 1 < steq_discovery_runs(discovery) ? " " : "\n");
  }

  bool is_used[G_N_ELEMENTS(failures)] = {false};
  guint surviving = 0;
  for (guint i = 0; i < pairs->len; i++) {
    Pair pair = g_array_index(pairs, Pair, i);
    if (i < most) print_finding(out, discovery, pair, verb, stated_by, is_used);
    if (steq_discovery_survives(discovery, pair.first, pair.second)) surviving++;
  }
  if (pairs->len > most) fprintf(out, "  and %u more, which --json lists\n", pairs->len - most);

  fprintf(out, "%u of %u survive%s at every alpha", surviving, pairs->len,
          surviving == 1 ? "s" : "");
  for (size_t reason = STEQ_REASON_EVIDENCE; reason < G_N_ELEMENTS(failures); reason++)
    if (is_used[reason] && failures[reason].meaning)
      fprintf(out, "; at %c %s", failures[reason].mark, failures[reason].meaning);
  fprintf(out, ".\n");
}

static void print_claims(FILE *out, const SteqDiscovery *discovery, const char *stated_by) {
  g_autoptr(GArray) pairs = pairs_passing(discovery, 0, pair_is_claim);
  fprintf(out, "\n");
  if (pairs->len == 0) {
    cli_print_bold(out, "The data support no order");
    fprintf(out, " of any pair.\n");

    g_autofree char *advice = steq_discovery_remark(discovery, STEQ_REMARK_ADVICE);
    if (advice)
      fprintf(out, "%s Orders are stated as in --before A,B or --before A+B,C.\n", advice);
    return;
  }

  cli_print_bold(out, "The data support");
  fprintf(out, " %s, with evidence above %g (log posterior odds):\n",
          pairs->len == 1 ? "this claim" : "these claims", steq_discovery_threshold(discovery));
  print_findings(out, discovery, pairs, pairs->len, "comes", stated_by);
  print_remark(out, discovery, STEQ_REMARK_CLAIMS);
}

static void print_leanings(FILE *out, const SteqDiscovery *discovery, const char *stated_by) {
  g_autoptr(GArray) pairs = pairs_passing(discovery, 0, steq_discovery_leans);
  if (pairs->len == 0) return;

  fprintf(out, "\n");
  cli_print_bold(out, "Leanings");
  fprintf(out, " have evidence above %g (log posterior odds), but are no claims, since %s:\n",
          STEQ_LEANING_THRESHOLD, leanings_reason(discovery));
  print_findings(out, discovery, pairs, LEANINGS_SHOWN, "may come", stated_by);
  print_remark(out, discovery, STEQ_REMARK_LEANINGS);
}

/* ---- Lists of pairs ---- */

/* Where a pair is listed, unless it is a claim or a leaning. */
typedef enum { WEAK, TIED, SAME_MODEL, APART, STATED, STRUCTURAL, NO_LIST, LINKS } List;

static const struct {
  const char *title, *meaning, *joiner;
} lists[] = {
    [WEAK] = {"Open: not established",
              "the best model has this order, but it is no claim; with the evidence", "before"},
    [TIED] = {"Open: a tie", "the best model has this order, but the reverse is just as probable",
              "before"},
    [SAME_MODEL] = {"Open: either order is the same model",
                    "if the best model is right, no amount of data can tell", "with"},
    [APART] = {"Apart", "they never apply together, and so have no order", "from"},
    [STATED] = {"Stated", "and not tested", "before"},
    [STRUCTURAL] = {"Fixed by the blanks",
                    "a variable comes after those that were taken to tell where it applies",
                    "before"},
    [LINKS] = {"Direct links", "with their probabilities, from 0.5 up", "with"}};

static List list_of(const SteqDiscovery *discovery, int first, int second) {
  if (steq_discovery_reason(discovery, 0, first, second) == STEQ_REASON_APART) return APART;
  if (steq_discovery_leans(discovery, 0, first, second)) return NO_LIST;

  switch (steq_discovery_verdict(discovery, 0, first, second)) {
  case STEQ_VERDICT_WEAK: return WEAK;
  case STEQ_VERDICT_TIED: return TIED;
  case STEQ_VERDICT_SAME_MODEL: return SAME_MODEL;
  case STEQ_VERDICT_STATED: return STATED;
  case STEQ_VERDICT_STRUCTURAL: return STRUCTURAL;
  default: return NO_LIST;
  }
}

static bool is_listed(const SteqDiscovery *discovery, List list, int first, int second) {
  if (list == LINKS) return steq_discovery_link(discovery, first, second) >= LEAST_LINK_SHOWN;
  return list_of(discovery, first, second) == list;
}

static void print_figure(FILE *out, const SteqDiscovery *discovery, List list, int first,
                         int second) {
  double evidence = steq_discovery_evidence(discovery, 0, first, second);
  double probability = steq_discovery_link(discovery, first, second);
  if (list == WEAK) fprintf(out, " (%.1f)", fabs(evidence) < 0.05 ? 0 : evidence);
  if (list == LINKS && probability > 0.99) fprintf(out, " (>0.99)");
  else if (list == LINKS) fprintf(out, " (%.2f)", probability);
}

/* A line for each first variable. Returns whether there was any. */
static bool print_list(FILE *out, const SteqDiscovery *discovery, List list) {
  bool has_title = false;
  for (int first = 0; first < steq_discovery_variables(discovery); first++) {
    int shown = 0;
    for (int second = first + 1; second < steq_discovery_variables(discovery); second++) {
      if (!is_listed(discovery, list, first, second)) continue;
      if (!has_title) {
        fprintf(out, "\n");
        cli_print_bold(out, lists[list].title);
        fprintf(out, " (%s):", lists[list].meaning);
        has_title = true;
      }

      if (shown++ > 0) fprintf(out, ",");
      else fprintf(out, "\n  %s %s", name_of(discovery, first), lists[list].joiner);
      fprintf(out, " %s", name_of(discovery, second));
      print_figure(out, discovery, list, first, second);
    }
  }

  if (has_title) fprintf(out, "\n");
  return has_title;
}

/* ---- The best model ---- */

static void print_model(FILE *out, const SteqDiscovery *discovery) {
  guint64 parameters = (guint64)steq_discovery_parameters(discovery);
  guint64 observations = (guint64)steq_discovery_observations(discovery);
  cli_print_bold(out, "The best model");
  fprintf(out, " for %s observation%s has %s free parameter%s%s:\n", grouped(observations).text,
          plural(observations), grouped(parameters).text, plural(parameters),
          steq_discovery_is_network(discovery) ? ", and is a plain Bayesian network" : "");

  for (int variable = 0; variable < steq_discovery_variables(discovery); variable++) {
    int parents = 0, stages = steq_discovery_stages(discovery, variable);
    fprintf(out, "  %s", name_of(discovery, variable));
    for (int parent = 0; parent < variable; parent++)
      if (steq_discovery_is_parent(discovery, parent, variable))
        fprintf(out, "%s%s", parents++ ? ", " : " given ", name_of(discovery, parent));
    if (stages == 0) fprintf(out, " (never more than one possible value)");
    else if (parents > 0) fprintf(out, " (%d stage%s)", stages, plural((guint64)stages));
    fprintf(out, "\n");
  }
}

static void print_orders(FILE *out, const SteqDiscovery *discovery, bool has_stated) {
  int variables = steq_discovery_variables(discovery), listed = 0;
  g_autofree int *order = steq_discovery_list_orders(discovery, ORDERS_SHOWN, &listed);
  const char *count = steq_discovery_order_count(discovery);
  if (!*count) {
    fprintf(out, "The orders in which it can be drawn are too many to count.\n");
    return;
  }

  fprintf(out, "It can be drawn in %s order%s%s%s:\n", size_figure(count, TRUE).text,
          plural_of_digits(count), has_stated ? " within what you stated" : "",
          g_ascii_strtod(count, NULL) > listed ? ", among them" : "");

  for (int i = 0; i < listed * variables; i++)
    fprintf(out, "%s%s%s", i % variables == 0 ? "  " : ", ", name_of(discovery, order[i]),
            (i + 1) % variables == 0 ? "\n" : "");
}

/* ---- The whole ---- */

static void print_method(FILE *out, const SteqDiscovery *discovery) {
  fprintf(out, "\nThis assumes " ASSUMPTIONS ".\n");
  if (steq_discovery_is_exhaustive(discovery))
    fprintf(out, "Every order and every set of parents was tried.");
  else
    fprintf(out,
            "Not exhaustive: every order was tried, but sets of over %d parents only by local "
            "search.",
            steq_discovery_parents_tried(discovery));
  fprintf(out, " The scores of stages and of smooth effects are estimates, and the best model's "
               "stages are a local optimum.\n");
}

void discovery_print(FILE *out, const SteqDiscovery *discovery, const char *stated_by) {
  print_remark(out, discovery, STEQ_REMARK_FIT);
  print_claims(out, discovery, stated_by);
  print_leanings(out, discovery, stated_by);
  if (!print_list(out, discovery, LINKS))
    fprintf(out, "\nNo direct link has a probability of %g or more.\n", LEAST_LINK_SHOWN);

  fprintf(out, "\n");
  print_model(out, discovery);
  print_orders(out, discovery, *stated_by != '\0');

  for (List list = WEAK; list < NO_LIST; list++) print_list(out, discovery, list);
  print_method(out, discovery);
}
