/* From columns in memory to a table. */
#include "table/review.h"

struct SteqColumns {
  Table *header; /* has the columns and their values, and no rows */
  gsize rows;
  GPtrArray *codes; /* by column: a value for each row */
  gint64 *counts;   /* by row, or NULL */
  GError *mistake;
};

SteqColumns *steq_columns_new(const char *name, gsize rows) {
  g_autofree char *valid_name = g_utf8_make_valid(name, -1);
  SteqColumns *columns = g_new0(SteqColumns, 1);
  *columns = (SteqColumns){.header = table_new(valid_name),
                           .rows = rows,
                           .codes = g_ptr_array_new_with_free_func(g_free)};
  return columns;
}

void steq_columns_free(SteqColumns *columns) {
  if (!columns) return;
  steq_table_free(columns->header);
  g_ptr_array_unref(columns->codes);
  g_free(columns->counts);
  g_clear_error(&columns->mistake);
  g_free(columns);
}

static bool is_fit_text(const char *text) {
  return text && *text && strlen(text) <= MAX_TEXT_BYTES && g_utf8_validate(text, -1, NULL);
}

static void *allocate_rows(SteqColumns *columns, size_t size) {
  void *items = g_try_malloc0_n(MAX(columns->rows, 1), size);
  if (!items)
    SET_ERROR(&columns->mistake, LIMIT, "%s: there is no memory for so many rows",
              columns->header->name);
  return items;
}

/* Returns the new column's codes, for the caller to fill in; or NULL after a mistake. */
static int *add_column(SteqColumns *columns, const char *name, Column **column) {
  Table *header = columns->header;
  if (columns->mistake) return NULL;
  if (!is_fit_text(name))
    return FAIL_NULL(&columns->mistake, ARGUMENT,
                     "%s: the name of column %d is empty, too long or not UTF-8", header->name,
                     LENGTH(header->columns) + 1);
  if (table_find_column(header, name) >= 0)
    return FAIL_NULL(&columns->mistake, ARGUMENT, "%s: two columns are called '%s'", header->name,
                     name);

  *column = table_add_column(header, name, &columns->mistake);
  int *codes = *column ? allocate_rows(columns, sizeof(int)) : NULL;
  if (codes) g_ptr_array_add(columns->codes, codes);
  return codes;
}

static void refuse_row(SteqColumns *columns, gsize row, const Column *column, const char *cause) {
  SET_ERROR(&columns->mistake, INPUT, "%s:%" G_GSIZE_FORMAT ": in column '%s', %s",
            columns->header->name, row + 1, column->name, cause);
}

void steq_columns_add_texts(SteqColumns *columns, const char *name, const char *const *texts) {
  Column *column = NULL;
  int *codes = add_column(columns, name, &column);

  for (gsize row = 0; codes && row < columns->rows && !columns->mistake; row++) {
    const char *text = texts[row];
    codes[row] = text ? table_get(column->by_value, text) : NO_VALUE;
    if (codes[row] >= 0 || !text || !*text) continue;

    if (!is_fit_text(text)) refuse_row(columns, row, column, "the value is too long or not UTF-8");
    else if (LENGTH(column->values) == MAX_ATOMS)
      refuse_row(columns, row, column, "the values are past the limit of two million");
    else codes[row] = column_add_value(column, text);
  }
}

void steq_columns_add_factor(SteqColumns *columns, const char *name, const char *const *levels,
                             const int *given) {
  Column *column = NULL;
  int *codes = add_column(columns, name, &column);
  if (!codes) return;

  column->is_ordered = true;
  for (int i = 0; levels[i]; i++) {
    if (!is_fit_text(levels[i]) || table_get(column->by_value, levels[i]) >= 0) {
      SET_ERROR(&columns->mistake, INPUT,
                "%s: level %d of column '%s' is empty, repeated, too long or not UTF-8",
                columns->header->name, i + 1, name);
      return;
    }
    column_add_value(column, levels[i]);
  }

  for (gsize row = 0; row < columns->rows && !columns->mistake; row++) {
    if (given[row] >= LENGTH(column->values))
      refuse_row(columns, row, column, "the code is past the last level");
    codes[row] = MAX(given[row], NO_VALUE);
  }
}

void steq_columns_set_counts(SteqColumns *columns, const gint64 *counts) {
  g_clear_pointer(&columns->counts, g_free);
  if (counts && !columns->mistake) columns->counts = allocate_rows(columns, sizeof(gint64));
  if (columns->counts) COPY(columns->counts, counts, columns->rows);
}

static int mark_of(const TableOptions *options, const char *text) {
  if (options->missing_marks && g_strv_contains(options->missing_marks, text))
    return MARKED_MISSING;
  bool is_inapplicable =
      options->inapplicable_marks && g_strv_contains(options->inapplicable_marks, text);
  return is_inapplicable ? MARKED_INAPPLICABLE : NO_VALUE;
}

/* Adds a column with the values that are no marks. Returns the entry for each code, from that for
 * no value. */
static int *copy_column(Table *table, const Column *given, const TableOptions *options) {
  Column *column = table_add_column(table, given->name, NULL);
  column->is_ordered = given->is_ordered;

  int *entries = ints_filled(LENGTH(given->values) + 1, mark_of(options, ""));
  for (int value = 0; value < LENGTH(given->values); value++) {
    const char *text = given->values->pdata[value];
    int mark = mark_of(options, text);
    entries[value + 1] = mark == NO_VALUE ? column_add_value(column, text) : mark;
  }
  return entries;
}

static Table *gather(const SteqColumns *columns, const TableOptions *options, GError **error) {
  const char *name = columns->header->name;
  if (columns->mistake) {
    g_propagate_error(error, g_error_copy(columns->mistake));
    return NULL;
  }
  if (columns->rows == 0 || columns->codes->len == 0)
    return FAIL_NULL(error, INPUT, "%s: the table is empty", name);

  g_autoptr(Table) table = table_new(name);
  g_autoptr(GPtrArray) entries = g_ptr_array_new_with_free_func(g_free);
  for (int i = 0; i < LENGTH(columns->codes); i++)
    g_ptr_array_add(entries, copy_column(table, table_column(columns->header, i), options));

  g_autofree int *values = ints_filled(LENGTH(columns->codes), NO_VALUE);
  for (gsize row = 0; row < columns->rows; row++) {
    gint64 count = columns->counts ? columns->counts[row] : 1;
    if (count < 0)
      return FAIL_NULL(error, INPUT, "%s:%" G_GSIZE_FORMAT ": a count cannot be negative", name,
                       row + 1);

    for (int i = 0; i < LENGTH(columns->codes); i++) {
      int code = ((const int *)columns->codes->pdata[i])[row];
      values[i] = ((const int *)entries->pdata[i])[code + 1];
    }
    if (!table_add_row(table, values, count, (gint64)row + 1, error)) return NULL;
  }
  return g_steal_pointer(&table);
}

SteqTable *steq_table_new(const SteqColumns *columns, GError **error) {
  return gather(columns, &(TableOptions){0}, error);
}

static bool check_categories(const Table *table, const TableOptions *options, GError **error) {
  int most = options->max_categories ? options->max_categories : DEFAULT_MAX_CATEGORIES;
  for (int i = 0; i < LENGTH(table->columns) && !options->skip_unfit; i++) {
    const Column *column = table_column(table, i);
    if (!column->is_ordered && LENGTH(column->values) > most)
      return table_refuse_column(table, column, "an identifier or a measurement", error);
  }
  return true;
}

SteqTable *steq_table_new_reviewed(const SteqColumns *columns, const SteqTableOptions *given,
                                   GError **error) {
  TableOptions options = given ? *given : (TableOptions){0};
  options.count_column = columns->counts ? "counts" : NULL;
  g_autoptr(Table) table = gather(columns, &options, error);
  if (!table || !check_categories(table, &options, error) || !table_review(table, &options, error))
    return NULL;

  table->missing = options.missing;
  table->has_chosen_columns = options.columns != NULL;
  listener_pass_on(options.listener, table->notes);
  return g_steal_pointer(&table);
}
