/* A total shows by its count, which is the sum of others. That can also happen by chance, about
 * once in as many times as the count is large; so a small sum needs a telling label too. */
#include "table/totals.h"

#include "base/setkey.h"

enum { SHORTEST_REMARK = 30, BEYOND_CHANCE = 500, LONGEST_RUN = 2000, MOST_MARGIN_COLUMNS = 64 };

static bool is_called_total(const char *label) {
  static const char pattern[] =
      "total|\\b(sum|all|overall|margin|both|summe|gesamt|insgesamt|somme|"
      "ensemble|totaal|suma|soma|summa|razem|celkem|итого|всего)\\b|合计|合計|总计";
  return g_regex_match_simple(pattern, label, G_REGEX_CASELESS, 0);
}

static const char *label_at(const Table *table, int row, int column) {
  int value = table_value(table, row, column);
  return value == NO_VALUE ? NULL : table_column(table, column)->values->pdata[value];
}

static bool refuse(const Table *table, int row, const char *label, const char *cause,
                   GError **error) {
  return FAIL(error, INPUT,
              "%s:%" G_GINT64_FORMAT ": '%s' looks like %s. Remove such lines, or pass --as-is if "
              "they are data",
              table->name, table_tally(table, row)->first_line, label, cause);
}

static void warn(Table *table, int row, const char *label) {
  TABLE_NOTE(table,
             "warning: the count of '%s' on line %" G_GINT64_FORMAT
             " is the sum of the others; it is taken as data, so remove it if it is a total",
             label, table_tally(table, row)->first_line);
}

/* ---- Rows that stand alone ---- */

/* By row: whether it occurs once, and shares no value with another. */
static bool *find_lone_rows(const Table *table) {
  int rows = LENGTH(table->tallies);
  bool *is_lone = g_new0(bool, rows);
  for (int row = 0; row < rows; row++) is_lone[row] = table_tally(table, row)->rows == 1;

  for (int column = 0; column < LENGTH(table->columns); column++) {
    g_autofree int *first_row = ints_filled(LENGTH(table_column(table, column)->values), -1);
    for (int row = 0; row < rows; row++) {
      int value = table_value(table, row, column);
      if (value == NO_VALUE) continue;
      if (first_row[value] < 0) first_row[value] = row;
      else is_lone[row] = is_lone[first_row[value]] = false;
    }
  }
  return is_lone;
}

/* The row's first label, or "". Sets how many it has. */
static const char *first_label(const Table *table, int row, int *labels) {
  const char *first = "";
  *labels = 0;
  for (int column = LENGTH(table->columns) - 1; column >= 0; column--) {
    if (!label_at(table, row, column)) continue;
    first = label_at(table, row, column);
    ++*labels;
  }
  return first;
}

static bool is_remark(const char *text) {
  g_autofree char *lower = g_ascii_strdown(text, -1);
  return strstr(lower, "total") || strcmp(lower, "sum") == 0 || strpbrk(text, ":#*") ||
         strlen(text) >= SHORTEST_REMARK ||
         g_regex_match_simple("^n ?=| = |^(notes?|sources?|table)\\b|^\\(\\d+ rows?|^[†‡©]", lower,
                              0, 0);
}

/* Text below the data would otherwise pass for categories with nothing after them. */
static bool check_footnotes(const Table *table, const bool *is_lone, GError **error) {
  int remark = -1, labels;
  for (int row = LENGTH(table->tallies) - 1; row > 0 && is_lone[row]; row--) {
    const char *text = first_label(table, row, &labels);
    if (labels > 1 || table->columns->len < 2) break;
    if (is_remark(text)) remark = row;
  }
  return remark < 0 || refuse(table, remark, first_label(table, remark, &labels),
                              "a total or a footnote, not data", error);
}

static bool sums_rows_above(const Table *table, int row) {
  gint64 left = table_tally(table, row)->count;
  for (int above = row - 1; above >= MAX(0, row - LONGEST_RUN) && left > 0; above--)
    left -= table_tally(table, above)->count;
  return left == 0;
}

/* A grand total, or a subtotal of the rows above it. */
static bool check_lone_total(Table *table, int row, GError **error) {
  gint64 count = table_tally(table, row)->count;
  int rows = LENGTH(table->tallies), labels;
  const char *label = first_label(table, row, &labels);
  bool sums_all = count == table->observations - count;
  if (count == 0 || !(sums_all || (labels < LENGTH(table->columns) && sums_rows_above(table, row))))
    return true;

  bool is_at_an_end = rows > 2 && (row == 0 || row == rows - 1);
  bool lacks_labels = labels < LENGTH(table->columns);
  if (is_called_total(label) ||
      (sums_all && is_at_an_end && (count >= BEYOND_CHANCE || labels == 0)))
    return refuse(table, row, label, "a total: its count is the sum of others", error);
  if (sums_all && is_at_an_end && (lacks_labels || count >= 10)) warn(table, row, label);
  return true;
}

/* ---- Margins ---- */

/* The rows that agree in all columns but one. */
typedef struct {
  gint64 sum;
  int rows;
} Fibre;

typedef struct {
  bool is_refuted; /* in some fibre it does not have half the sum */
  int first_row, fibres;
  gint64 latest;
  double odds; /* against its matching by chance */
} Candidate;

static int *find_fibres(const Table *table, const guint64 *row_hash, int column, GArray *fibres) {
  int *fibre_of = ints_filled(LENGTH(table->tallies), 0);
  g_auto(KeyMap) ids = {0};
  for (int row = 0; row < LENGTH(table->tallies); row++) {
    guint64 own = (guint64)key_mix_pair((guint64)column, (guint64)table_value(table, row, column));
    fibre_of[row] = keymap_intern(&ids, key_of_pair(row_hash[row] - own, 0), LENGTH(fibres));
    RESIZE(fibres, ids.used);
    AT(fibres, Fibre, fibre_of[row]).sum += table_tally(table, row)->count;
    AT(fibres, Fibre, fibre_of[row]).rows++;
  }
  return fibre_of;
}

/* Designed proportions repeat one sum, so only a change adds to the odds. */
static void weigh(Candidate *candidate, int row, gint64 count, Fibre fibre) {
  if (count != fibre.sum - count) candidate->is_refuted = true;
  if (count == 0 || fibre.rows < 3) return;

  if (candidate->fibres++ == 0) {
    candidate->first_row = row;
    candidate->odds = 1;
  }
  if (count != candidate->latest) candidate->odds *= (double)count;
  candidate->latest = count;
}

/* A margin is a value whose count is, in every fibre, the sum of the other values'. */
static bool check_margins(Table *table, const guint64 *row_hash, int column, GError **error) {
  const GPtrArray *labels = table_column(table, column)->values;
  g_autoptr(GArray) fibres = ARRAY_OF(Fibre);
  g_autofree int *fibre_of = find_fibres(table, row_hash, column, fibres);
  g_autofree Candidate *candidates = g_new0(Candidate, labels->len + 1);
  for (int row = 0; row < LENGTH(table->tallies); row++)
    if (table_value(table, row, column) != NO_VALUE)
      weigh(&candidates[table_value(table, row, column)], row, table_tally(table, row)->count,
            AT(fibres, Fibre, fibre_of[row]));

  for (int value = 0; value < LENGTH(labels); value++) {
    const Candidate *own = &candidates[value];
    if (own->is_refuted || own->fibres == 0) continue;
    if (is_called_total(labels->pdata[value]) || (own->fibres > 1 && own->odds >= BEYOND_CHANCE))
      return refuse(table, own->first_row, labels->pdata[value],
                    "a margin or a total: its counts are the sums of the other values'", error);
    if (own->fibres > 1 && own->odds >= 10) warn(table, own->first_row, labels->pdata[value]);
  }
  return true;
}

static guint64 *hash_rows(const Table *table) {
  guint64 *hash = g_new0(guint64, table->tallies->len);
  for (int row = 0; row < LENGTH(table->tallies); row++)
    for (int column = 0; column < LENGTH(table->columns); column++)
      hash[row] += (guint64)key_mix_pair((guint64)column, (guint64)table_value(table, row, column));
  return hash;
}

bool totals_review(Table *table, bool has_counts, GError **error) {
  g_autofree bool *is_lone = find_lone_rows(table);
  if (!check_footnotes(table, is_lone, error)) return false;
  if (!has_counts) return true;

  for (int row = 0; row < LENGTH(table->tallies); row++)
    if (is_lone[row] && !check_lone_total(table, row, error)) return false;

  g_autofree guint64 *row_hash = hash_rows(table);
  for (int column = 0; column < MIN(LENGTH(table->columns), MOST_MARGIN_COLUMNS); column++)
    if (table_column(table, column)->values->len > 2 &&
        !check_margins(table, row_hash, column, error))
      return false;
  return true;
}
