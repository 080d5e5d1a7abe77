#include "unit/table_support.h"

Table *table_from_bytes(const char *bytes, gsize length, TableOptions options, GError **error) {
  g_autoptr(Input) input = input_from_memory(bytes, length, "table", error);
  return table_read(input, &options, error);
}

Table *table_from_text(const char *text, TableOptions options, GError **error) {
  return table_from_bytes(text, strlen(text), options, error);
}

Table *table_from_file(const char *relative, TableOptions options, GError **error) {
  g_autofree char *path = source_path(relative);
  g_autoptr(Input) input = input_open(path, error);
  return table_read(input, &options, error);
}
