/* The saturated tree of a table. The distinct rows are sorted by their values, column by column, so
 * each context is a range of them, and its children are ranges within it. */
#include "base/text.h"
#include "learn/learn.h"
#include "model/builder.h"

/* Of the draft, the tree and its index, and the work of learning stages. */
enum { BYTES_A_NODE = 200 };

/* Places in the sorted rows. */
typedef struct {
  int from, to;
} Range;

typedef struct {
  const Table *table;
  Listener listener;
  int columns;
  GArray *rows;      /* int: the distinct rows that count, sorted */
  int **rank;        /* by column and value: its place in sorted order */
  GPtrArray *labels; /* by column: its labels in that order */
  bool *dropped;     /* by row */
  bool *relabelled;  /* by row and column: missing, and made a category */
  SteqMissing missing;
  bool keep_zeros;
  gint64 dropped_units; /* the observations in the dropped rows */
  double unseen;        /* the combinations that are left out */
  Builder *builder;
  Budget *budget;
  GError **error;
} Growth;

/* Numbers in numeric order, then the rest by their bytes, so the order of the rows does
 * not matter. */
static int compare_values(const void *a, const void *b) {
  double left, right;
  bool left_is_number = table_parse_number(*(const char *const *)a, &left),
       right_is_number = table_parse_number(*(const char *const *)b, &right);
  if (left_is_number != right_is_number) return left_is_number ? -1 : 1;
  return left_is_number && left != right ? ORDER(left, right) : compare_texts(a, b);
}

GPtrArray *event_tree_labels(const Column *column) {
  GPtrArray *labels = g_ptr_array_new();
  g_ptr_array_extend(labels, column->values, NULL, NULL);
  if (!column->is_ordered) g_ptr_array_sort(labels, compare_values);
  return labels;
}

static void rank_values(Growth *growth, int column) {
  const Column *own = table_column(growth->table, column);
  GPtrArray *labels = event_tree_labels(own);

  growth->rank[column] = ints_filled(LENGTH(labels), 0);
  for (int i = 0; i < LENGTH(labels); i++)
    growth->rank[column][table_get(own->by_value, labels->pdata[i])] = i;
  g_ptr_array_add(growth->labels, labels);
}

static bool *relabelled_flag(const Growth *growth, int row, int column) {
  return &growth->relabelled[(size_t)row * (size_t)growth->columns + (size_t)column];
}

/* The category for missing values comes after all others. */
static int rank_of(const Growth *growth, int row, int column) {
  int value = table_value(growth->table, row, column);
  if (value != NO_VALUE) return growth->rank[column][value];
  return *relabelled_flag(growth, row, column) ? LENGTH(table_column(growth->table, column)->values)
                                               : NO_VALUE;
}

static int row_at(const Growth *growth, int i) { return AT(growth->rows, int, i); }

static int compare_rows(gconstpointer a, gconstpointer b, gpointer data) {
  const Growth *growth = data;
  for (int column = 0; column < growth->columns; column++) {
    int order =
        ORDER(rank_of(growth, *(const int *)a, column), rank_of(growth, *(const int *)b, column));
    if (order) return order;
  }
  return 0;
}

/* The rows at the start of a range that agree in a column. */
static Range leading(const Growth *growth, Range range, int column, int rank) {
  Range part = {range.from, range.from};
  while (part.to < range.to && rank_of(growth, row_at(growth, part.to), column) == rank) part.to++;
  return part;
}

static bool refuse_missing(const Growth *growth, Range gaps, int column) {
  const Table *table = growth->table;
  gint64 line = G_MAXINT64, rows = 0;
  for (int i = gaps.from; i < gaps.to; i++) {
    line = MIN(line, table_tally(table, row_at(growth, i))->first_line);
    rows += table_tally(table, row_at(growth, i))->rows;
  }

  g_autoptr(GString) context = g_string_new(NULL);
  for (int before = 0; before < column; before++) {
    int value = table_value(table, row_at(growth, gaps.from), before);
    if (value != NO_VALUE)
      g_string_append_printf(context, "%s%s=%s", context->len ? ", " : " with ",
                             table_column(table, before)->name,
                             (char *)table_column(table, before)->values->pdata[value]);
  }

  return FAIL(growth->error, INPUT,
              "%s:%" G_GINT64_FORMAT ": %s is missing in %" G_GINT64_FORMAT
              " row%s%s, though other such rows have it. " MISSING_ADVICE,
              table->name, line, table_column(table, column)->name, rows, plural((guint64)rows),
              context->str);
}

static void make_category(Growth *growth, Range gaps, int column) {
  GPtrArray *labels = growth->labels->pdata[column];
  bool has_label = labels->len > table_column(growth->table, column)->values->len;
  if (!has_label) g_ptr_array_add(labels, MISSING_LABEL);

  for (int i = gaps.from; i < gaps.to; i++)
    *relabelled_flag(growth, row_at(growth, i), column) = true;
}

/* An empty cell is a missing value only beside rows of its context that have one. Otherwise the
 * variable does not apply there. Empty cells sort first. */
static bool resolve_missing(Growth *growth, Range range, int column) {
  if (column == growth->columns) return true;

  Range gaps = leading(growth, range, column, NO_VALUE);
  bool are_missing = gaps.to > gaps.from && gaps.to < range.to;
  if (are_missing && growth->missing == STEQ_MISSING_CATEGORY) {
    make_category(growth, gaps, column);
  } else if (are_missing && growth->missing == STEQ_MISSING_DROP) {
    for (int i = gaps.from; i < gaps.to; i++) growth->dropped[row_at(growth, i)] = true;
    range.from = gaps.to;
  } else if (are_missing) {
    return refuse_missing(growth, gaps, column);
  }

  while (range.from < range.to) {
    int rank = rank_of(growth, row_at(growth, range.from), column);
    Range part = leading(growth, range, column, rank);
    if (!resolve_missing(growth, part, column + 1)) return false;
    range.from = part.to;
  }
  return true;
}

static bool applies(const Growth *growth, Range range, int column) {
  for (int i = range.from; i < range.to; i++)
    if (rank_of(growth, row_at(growth, i), column) != NO_VALUE) return true;
  return false;
}

static double combinations_below(const Growth *growth, Range seen, int column) {
  double product = 1;
  for (; column < growth->columns; column++)
    if (applies(growth, seen, column)) product *= ((GPtrArray *)growth->labels->pdata[column])->len;
  return product;
}

static bool fail_stopped(const Growth *growth) {
  return budget_fail(growth->budget->stop, growth->table->name, "building the tree", growth->error);
}

/* A context without rows takes the variables that apply from `seen`, the nearest one with rows. */
static bool grow(Growth *growth, int node, Range range, Range seen, int column) {
  Builder *builder = growth->builder;
  budget_hold(growth->budget, BYTES_A_NODE);
  if (!budget_spend(growth->budget, 64)) return fail_stopped(growth);

  if (range.from < range.to) seen = range;
  while (column < growth->columns && !applies(growth, seen, column)) column++;
  if (column == growth->columns) {
    if (range.from < range.to)
      builder_draft(builder, node)->count =
          table_tally(growth->table, row_at(growth, range.from))->count;
    return true;
  }

  builder_draft(builder, node)->variable =
      builder_text(builder, table_column(growth->table, column)->name);
  const GPtrArray *labels = growth->labels->pdata[column];
  int absent = 0;
  for (int rank = 0; rank < LENGTH(labels); rank++) {
    Range part = leading(growth, range, column, rank);
    range.from = part.to;
    if (part.from == part.to && !growth->keep_zeros) {
      absent++;
      continue;
    }

    int child = builder_add(builder, node, labels->pdata[rank], 0, growth->error);
    if (child < 0 || !grow(growth, child, part, seen, column + 1)) return false;
  }
  if (absent > 0) growth->unseen += absent * combinations_below(growth, seen, column + 1);
  return true;
}

static Range sort_rows(Growth *growth) {
  RESIZE(growth->rows, 0);
  growth->dropped_units = 0;
  for (int row = 0; row < LENGTH(growth->table->tallies); row++) {
    gint64 count = table_tally(growth->table, row)->count;
    if (growth->dropped[row]) growth->dropped_units += count;
    else if (count > 0) g_array_append_val(growth->rows, row);
  }
  g_array_sort_with_data(growth->rows, compare_rows, growth);
  return (Range){0, LENGTH(growth->rows)};
}

void learn_tell_dropped(Listener listener, const char *source, gint64 observations) {
  if (observations > 0)
    listener_tell(listener, source, "left out %s observation%s with a missing value",
                  number_grouped((guint64)observations).text, plural((guint64)observations));
}

static SteqTree *build(Growth *growth) {
  const Table *table = growth->table;
  if (!budget_check(growth->budget)) {
    fail_stopped(growth);
    return NULL;
  }

  for (int column = 0; column < growth->columns; column++) rank_values(growth, column);
  if (!resolve_missing(growth, sort_rows(growth), 0)) return NULL;

  /* Dropping and relabelling have changed the rows and their order. */
  Range all = sort_rows(growth);
  if (!grow(growth, 0, all, all, 0)) return NULL;
  if (builder_draft(growth->builder, 0)->children == 0)
    return FAIL_NULL(growth->error, INPUT, "%s: no row has both a value and a count above zero",
                     table->name);

  learn_tell_dropped(growth->listener, table->name, growth->dropped_units);
  if (growth->unseen > 0)
    listener_tell(
        growth->listener, table->name,
        "left out %s combination%s never seen, as structural zeros; --zeros sampling keeps them",
        number_format("%.15g", growth->unseen).text, growth->unseen == 1 ? "" : "s");
  return builder_finish(growth->builder, growth->error);
}

SteqTree *event_tree_from_table(const Table *table, bool keep_zeros, SteqMissing missing,
                                Listener listener, Budget *budget, GError **error) {
  int columns = LENGTH(table->columns);
  g_autoptr(Builder) builder = builder_new(table->name);
  g_autoptr(GArray) rows = ARRAY_OF(int);
  g_autoptr(GPtrArray) labels = g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref);
  g_autofree int **rank = g_new0(int *, columns);
  g_autofree bool *dropped = g_new0(bool, table->tallies->len);
  g_autofree bool *relabelled = g_new0(bool, (size_t)table->tallies->len *(size_t)columns);
  Growth growth = {.table = table,
                   .listener = listener,
                   .columns = columns,
                   .rows = rows,
                   .rank = rank,
                   .labels = labels,
                   .dropped = dropped,
                   .relabelled = relabelled,
                   .missing = missing,
                   .keep_zeros = keep_zeros,
                   .builder = builder,
                   .budget = budget,
                   .error = error};

  SteqTree *tree = build(&growth);
  for (int column = 0; column < columns; column++) g_free(rank[column]);
  return tree;
}
