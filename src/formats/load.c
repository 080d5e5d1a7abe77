/* Recognising a model's format by its content. */
#include "formats/formats.h"
#include "formats/graph.h"
#include "formats/input.h"

SteqTree *model_read(Input *input, GError **error) {
  const char *name = input_name(input),
             *table_hint = "to make a model from a table, use 'steq learn'";
  if (input_starts_with(input, "PK\3\4"))
    return FAIL_NULL(error, INPUT, "%s: this is a spreadsheet or zip file, not a model; %s", name,
                     table_hint);
  g_autoptr(GString) text = input_read_text(input, error);
  if (!text) return NULL;
  const char *start = graph_skip_comments(text->str);
  if (*start == '{' || *start == '[') return json_model_read(text, name, error);
  if (graph_is_dot(text->str)) return dot_model_read(text, name, error);
  bool has_commas =
      start[strcspn(start, ",;\t\"+(")] && strchr(",;\t", start[strcspn(start, ",;\t\"+(")]);
  if (strpbrk(start, "+(") && !has_commas) return poly_read(text, name, error);
  return FAIL_NULL(error, INPUT, "%s:%d: this is not a model in JSON, DOT or polynomial form; %s",
                   name, input_line_of(text->str, start), table_hint);
}

SteqTree *steq_tree_load(const char *path, GError **error) {
  g_autoptr(Input) input = input_open(path, error);
  return input ? model_read(input, error) : NULL;
}

SteqTree *steq_tree_parse(const char *text, gsize length, const char *name, GError **error) {
  g_autoptr(Input) input = input_from_memory(text, length, name, error);
  return input ? model_read(input, error) : NULL;
}
