#include "unit/discover_support.h"

Data data_new(int variables, int rows) {
  return (Data){variables, rows, ints_filled(variables * rows, 0), g_new0(gint64, rows)};
}

void data_clear(Data *data) {
  g_free(data->value);
  g_free(data->count);
}

int *data_value(const Data *data, int variable, int row) {
  return &data->value[variable * data->rows + row];
}

SteqTable *data_table(const Data *data, bool is_mirrored) {
  g_autoptr(SteqColumns) columns = steq_columns_new("table", (gsize)data->rows);
  g_autofree const char **texts = g_new0(const char *, data->rows);
  g_autofree gint64 *counts = g_new0(gint64, data->rows);

  for (int column = 0; column < data->variables; column++) {
    int variable = is_mirrored ? data->variables - 1 - column : column;
    for (int i = 0; i < data->rows; i++) {
      int row = is_mirrored ? data->rows - 1 - i : i, value = *data_value(data, variable, row);
      texts[i] =
          value < 0 ? NULL : (is_mirrored ? LIST("z", "y", "x") : LIST("a", "b", "c"))[value];
      counts[i] = data->count[row];
    }
    steq_columns_add_texts(columns, (char[]){(char)('A' + variable), '\0'}, texts);
  }
  steq_columns_set_counts(columns, counts);
  return steq_table_new(columns, NULL);
}

Data binary_data(int variables) {
  Data data = data_new(variables, 1 << variables);
  for (int variable = 0; variable < variables; variable++)
    for (int row = 0; row < data.rows; row++)
      *data_value(&data, variable, row) = row >> variable & 1;
  return data;
}

Data random_data(GRand *random, int variables, int rows, bool has_blanks) {
  Data data = data_new(variables, rows);
  for (int variable = 0; variable < variables; variable++) {
    int values = variable % 4 == 1 ? 3 : 2, usual[9];
    for (int i = 0; i < 9; i++) usual[i] = g_rand_int_range(random, 0, values);

    for (int row = 0; row < rows; row++) {
      int context = variable < 2 ? 0
                                 : 3 * *data_value(&data, variable - 1, row) +
                                       *data_value(&data, variable - 2, row);
      int value =
          g_rand_double(random) < 0.6 ? usual[context] : g_rand_int_range(random, 0, values);
      bool is_blank = has_blanks && variable == variables - 1 && *data_value(&data, 0, row) != 0;
      *data_value(&data, variable, row) = is_blank ? -1 : value;
      data.count[row] = 1;
    }
  }
  return data;
}

SteqDiscoverOptions *options_at(double alpha) {
  SteqDiscoverOptions *options = steq_discover_options_new();
  CHECK(steq_discover_options_set_alphas(options, (double[]){alpha, alpha}, 2, NULL));
  return options;
}

int place_of(const SteqDiscovery *discovery, int variable) {
  int place = 0;
  while (*steq_discovery_variable_name(discovery, place) != 'A' + variable) place++;
  return place;
}
