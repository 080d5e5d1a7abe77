/* What the data say about the order of each pair, from a discovery. */
#include "render/report/report.h"

enum { CLAIMS_SHOWN = 6, ROWS_SHOWN = 15 };

/* `first` comes first in the best model's order. */
typedef struct {
  int first, second;
  SteqVerdict verdict;
  double evidence;
} Pair;

/* The verdicts are numbered from the most telling. */
static int compare_pairs(gconstpointer a, gconstpointer b) {
  const Pair *left = a, *right = b;
  if (left->verdict != right->verdict) return ORDER(left->verdict, right->verdict);
  return ORDER(right->evidence, left->evidence);
}

static GArray *list_pairs(const SteqDiscovery *discovery) {
  GArray *pairs = ARRAY_OF(Pair);
  for (int second = 0; second < steq_discovery_variables(discovery); second++)
    for (int first = 0; first < second; first++)
      PUSH(pairs, Pair, first, second, steq_discovery_verdict(discovery, 0, first, second),
           steq_discovery_evidence(discovery, 0, first, second));
  g_array_sort(pairs, compare_pairs);
  return pairs;
}

static bool holds_in(const SteqDiscovery *discovery, int run, const Pair *pair) {
  return steq_discovery_verdict(discovery, run, pair->first, pair->second) ==
         STEQ_VERDICT_SUPPORTED;
}

static bool holds_at_every_alpha(const SteqDiscovery *discovery, const Pair *pair) {
  int run = 0;
  while (run < steq_discovery_runs(discovery) && holds_in(discovery, run, pair)) run++;
  return run == steq_discovery_runs(discovery);
}

static Number evidence_text(double evidence) {
  if (isfinite(evidence)) return number_format("%.1f", fabs(evidence) < 0.05 ? 0 : evidence);
  return (Number){"\u2013"};
}

/* ---- In the findings ---- */

static void add_claim(GString *out, const SteqDiscovery *discovery, const Pair *pair) {
  markup_add(
      out, "<li><strong>%s</strong> before <strong>%s</strong> <small>evidence %s%s%s</small>",
      steq_discovery_variable_name(discovery, pair->first),
      steq_discovery_variable_name(discovery, pair->second), evidence_text(pair->evidence).text,
      holds_at_every_alpha(discovery, pair) ? "" : "; not at every alpha",
      steq_discovery_rests_on_stated(discovery, pair->first, pair->second)
          ? "; rests on what was stated"
          : "");
}

void report_add_claims(GString *out, const Report *report) {
  const SteqDiscovery *discovery = report->settings->discovery;
  if (!discovery) return;

  g_autoptr(GArray) pairs = list_pairs(discovery);
  int claims = 0;
  while (claims < LENGTH(pairs) && AT(pairs, Pair, claims).verdict == STEQ_VERDICT_SUPPORTED)
    claims++;

  markup_add(out, "<h3>What the data support</h3>\n");
  markup_add(out,
             "<p>The <a href=\"#evidence\">evidence</a> puts <strong>%d</strong> of the %d pair%s "
             "of variables in order%s</p><ul>",
             claims, LENGTH(pairs), plural(pairs->len),
             claims == 0             ? "."
             : claims > CLAIMS_SHOWN ? ", most strongly:"
                                     : ":");
  for (int i = 0; i < MIN(claims, CLAIMS_SHOWN); i++)
    add_claim(out, discovery, &AT(pairs, Pair, i));
  markup_add(out, "</ul>\n<p class=\"caveat\">All that follows describes the one best model, which "
                  "asserts more than that.</p>\n");
}

/* ---- The section ---- */

static void add_row(GString *out, const SteqDiscovery *discovery, const Pair *pair) {
  static const char *const verdicts[] = {[STEQ_VERDICT_NONE] = "",
                                         [STEQ_VERDICT_SUPPORTED] = "supported",
                                         [STEQ_VERDICT_WEAK] = "open: too little data",
                                         [STEQ_VERDICT_TIED] = "open: a tie",
                                         [STEQ_VERDICT_SAME_MODEL] =
                                             "open: the same model either way",
                                         [STEQ_VERDICT_STATED] = "stated, and not tested",
                                         [STEQ_VERDICT_STRUCTURAL] = "fixed by the blanks"};
  markup_add(out, "<tr><td>%s<td>%s<td>%s%s", steq_discovery_variable_name(discovery, pair->first),
             steq_discovery_variable_name(discovery, pair->second), verdicts[pair->verdict],
             steq_discovery_rests_on_stated(discovery, pair->first, pair->second)
                 ? ", given what was stated"
                 : "");

  for (int run = 0; run < steq_discovery_runs(discovery); run++) {
    double evidence = steq_discovery_evidence(discovery, run, pair->first, pair->second);
    markup_add(out, "<td class=\"number%s\">%s", holds_in(discovery, run, pair) ? " claimed" : "",
               evidence_text(evidence).text);
  }
}

static void add_table(GString *out, const SteqDiscovery *discovery, const Pair *pairs, int count) {
  markup_add(out, "<div class=\"scroll\"><table><thead><tr><th>First<th>Second<th>Verdict");
  for (int run = 0; run < steq_discovery_runs(discovery); run++)
    markup_add(out, "<th class=\"number\">alpha %s",
               number_format("%g", steq_discovery_alpha(discovery, run)).text);

  markup_add(out, "<tbody>");
  for (int i = 0; i < count; i++) add_row(out, discovery, &pairs[i]);
  markup_add(out, "</table></div>\n");
}

static void add_method(GString *out, const SteqDiscovery *discovery) {
  markup_add(
      out, "<p class=\"caveat\">This assumes independent rows, nothing unmeasured that drives two "
           "variables, and one order for all rows. ");
  if (steq_discovery_is_exhaustive(discovery))
    markup_add(out, "Every order and every set of parents was tried.");
  else
    markup_add(out, "Every order was tried, but sets of over %d parents only by local search.",
               steq_discovery_parents_tried(discovery));
  markup_add(out, " Sums over stagings are estimates, and the stages are a local optimum.</p>\n");
}

void report_add_evidence(GString *out, const Report *report) {
  const SteqDiscovery *discovery = report->settings->discovery;
  if (!discovery) return;

  markup_add(
      out,
      "<section id=\"evidence\"><h2>Evidence</h2>\n"
      "<p>Each number is the best log posterior with the first variable before the second, less "
      "the best with the reverse. A pair is supported, and shaded, if that exceeds %s and every "
      "order of the best model agrees. The first alpha gives the verdict; everything was learned "
      "again at the others, to show how much rests on that prior.</p>\n",
      number_format("%g", steq_discovery_threshold(discovery)).text);

  g_autoptr(GArray) pairs = list_pairs(discovery);
  int more = LENGTH(pairs) - ROWS_SHOWN;
  add_table(out, discovery, ITEMS(pairs, Pair), MIN(LENGTH(pairs), ROWS_SHOWN));
  if (more > 0) {
    markup_add(out, "<details><summary>%d more pair%s</summary>", more, plural((guint64)more));
    add_table(out, discovery, ITEMS(pairs, Pair) + ROWS_SHOWN, more);
    markup_add(out, "</details>\n");
  }

  add_method(out, discovery);
  markup_add(out, "</section>\n");
}
