/* The report's findings, in sentences. */
#include "base/text.h"
#include "render/report/report.h"

enum { ORDERS_SHOWN = 12, PAIRS_SHOWN = 10, CONTEXTS_SHOWN = 4 };

/* Appends markup in which every argument is escaped. */
G_GNUC_PRINTF(2, 3) static void add(GString *out, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  g_autofree char *text = g_markup_vprintf_escaped(format, arguments);
  va_end(arguments);
  g_string_append(out, text);
}

static void add_size(GString *out, const Ranking *ranking) {
  g_autofree char *digits = big_digits(ranking->size);
  add(out, "<strong title=\"%s\">%s</strong>", digits,
      number_size(digits, ranking_is_exact(ranking)).text);
}

static void add_sizes(GString *out, const Report *report) {
  const Ranking *all = report->rankings[STEQ_CLASS_ALL];
  const Ranking *swaps = report->rankings[STEQ_CLASS_SWAP];
  const Ranking *variables = report->rankings[STEQ_CLASS_VARIABLES];

  add(out, "<p>This model can be drawn as ");
  add_size(out, all);
  if (mpz_cmp_ui(all->size, 1) == 0) add(out, " staged tree.");
  else add(out, " staged trees, and no data can tell them apart.");

  bool has_repeats = report->tree->index.has_repeats;
  add(out, " %s alone reach ", has_repeats ? "Swaps and exchanges" : "Swaps");
  add_size(out, swaps);
  add(out, " of them");
  if (variables) {
    add(out, ", and in ");
    add_size(out, variables);
    add(out, " every floret keeps one variable whole");
  }
  add(out, ".");

  bool are_exact = ranking_is_exact(all) && ranking_is_exact(swaps) &&
                   (!variables || ranking_is_exact(variables));
  if (!are_exact)
    add(out, " Where counting ran out of time or memory, the number is a lower bound.");
  if (has_repeats)
    add(out, " A path meets a stage twice, so these are the trees that the moves reach; that there "
             "are no others is checked on small trees, and not proved.");
  add(out, "</p>\n");
}

static void add_score(GString *out, const Report *report) {
  const SteqSearch *search = report->search;
  Number members = number_grouped(search->found.tally.members);
  Number score = number_format("%.6f", search->found.reference.value);
  Number alpha = number_format("%g", search->found.scorer->alpha);
  if (!steq_search_is_equal(search)) {
    add(out,
        "<p><strong>Of the %s members checked, %s differ from the start</strong>, whose log BDepu "
        "is %s at alpha %s.</p>\n",
        members.text, number_grouped(search->found.tally.mismatches).text, score.text, alpha.text);
    return;
  }

  bool is_complete = steq_search_is_complete(search);
  const char *were = search->found.tally.members == 1 ? "member was" : "members were";
  add(out, "<p>%s <strong>%s</strong> %s listed, and each was scored from its own tree.",
      is_complete ? "All" : "The first", members.text, were);

  Number spread = number_format("%.1g", steq_search_spread(search));
  add(out,
      " They share one signature, and a log BDepu of <strong>%s</strong> at alpha %s (spread %s).",
      score.text, alpha.text, spread.text);
  if (!is_complete) add(out, " The rest were not checked.");
  add(out, "</p>\n");
}

static void add_pairs(GString *out, const Report *report) {
  const Orders *orders = report->orders;
  const Atoms *atoms = report->tree->atoms;
  int pairs = 0;
  for (int a = 0; a < orders->variables; a++) {
    for (int b = a + 1; b < orders->variables; b++) {
      if (!orders_either_first(orders, a, b)) continue;
      pairs++;
      if (pairs > PAIRS_SHOWN) continue;

      g_string_append(out, pairs == 1 ? "<p>Either can come first in these pairs: " : "; ");
      add(out, "%s and %s", atoms_variable(atoms, a), atoms_variable(atoms, b));
    }
  }
  if (pairs == 0) return;

  if (pairs > PAIRS_SHOWN) add(out, "; and %d more pairs", pairs - PAIRS_SHOWN);
  add(out, ". ");

  int all_pairs = orders->variables * (orders->variables - 1) / 2;
  if (pairs < all_pairs)
    add(out, "Each other pair keeps its order throughout, if it shares a path.");
  add(out, "</p>\n");
}

/* One sentence for reversals that are all of the same two variables. */
static void add_reversed_pair(GString *out, const Atoms *atoms, const Reversal *reversals,
                              int count) {
  add(out, "<p>%s precedes %s in every such order, but the two can be reversed ",
      atoms_variable(atoms, reversals[0].first), atoms_variable(atoms, reversals[0].second));

  for (int i = 0; i < MIN(count, CONTEXTS_SHOWN); i++) {
    const char *context = reversals[i].context;
    if (i > 0) add(out, "; ");
    add(out, "%s<em>%s</em>", *context ? "where " : "at the root", context);
  }

  if (count > CONTEXTS_SHOWN) add(out, "; and in %d more contexts", count - CONTEXTS_SHOWN);
  add(out, ".</p>\n");
}

static bool same_pair(const Reversal *a, const Reversal *b) {
  return a->first == b->first && a->second == b->second;
}

static void add_reversals(GString *out, const Report *report) {
  g_autoptr(GArray) found =
      variable_class_reversals(report->rankings[STEQ_CLASS_VARIABLES]->variables, report->orders);
  const Reversal *reversals = ITEMS(found, Reversal);

  int from = 0;
  while (from < LENGTH(found)) {
    int to = from + 1;
    while (to < LENGTH(found) && same_pair(&reversals[from], &reversals[to])) to++;
    add_reversed_pair(out, report->tree->atoms, reversals + from, to - from);
    from = to;
  }
}

static void add_order_list(GString *out, const Orders *orders, const Atoms *atoms) {
  g_autoptr(GArray) listed = orders_list(orders, ORDERS_SHOWN);
  add(out, "<ul class=\"orders\">");
  for (int i = 0; i < LENGTH(listed); i++) {
    bool begins_order = i % orders->variables == 0;
    g_string_append(out, begins_order ? "<li>" : " &rarr; ");
    add(out, "%s", atoms_variable(atoms, AT(listed, int, i)));
  }
  add(out, "</ul>\n");
}

static void add_orders(GString *out, const Report *report) {
  const Orders *orders = report->orders;
  if (!orders) {
    add(out, "<p>Orders of the variables are not listed: %s.</p>\n", report->no_variables);
    return;
  }
  if (mpz_sgn(orders->count) == 0) {
    add(out, "<p>No single order of the variables draws this model.</p>\n");
    return;
  }

  g_autofree char *count = big_digits(orders->count);
  add(out,
      "<p>With the variables in one order throughout, it can be drawn in <strong>%s</strong> "
      "order%s%s:</p>\n",
      number_grouped_digits(count).text, strcmp(count, "1") == 0 ? "" : "s",
      mpz_cmp_ui(orders->count, ORDERS_SHOWN) > 0 ? ", among them" : "");

  add_order_list(out, orders, report->tree->atoms);
  add_pairs(out, report);
  add_reversals(out, report);
  add(out,
      "<p class=\"caveat\">These are ways to draw the model as given. They do not prove causation. "
      "For what the data support, use <code>steq discover</code>.</p>\n");
}

char *report_findings(const Report *report) {
  GString *out = g_string_new(NULL);
  add_sizes(out, report);
  add_score(out, report);
  add_orders(out, report);
  return g_string_free(out, FALSE);
}
