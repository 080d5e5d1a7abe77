/* The record of a learned model, which is in JSON wherever it is saved.
 *
 *   record = { "before"?: pairs, "structural"?: pairs, "supported"?: pairs }
 *   pairs  = [ [ variable, variable ], ... ] */
#include "base/text.h"
#include "formats/formats.h"

/* ---- Reading ---- */

static bool read_pair(Cursor *cursor, int key G_GNUC_UNUSED, void *names) {
  g_autoptr(json_t) pair = cursor_value(cursor);
  if (!pair) return false;

  const char *first, *second;
  if (json_unpack(pair, "[ss!]", &first, &second) != 0)
    return cursor_fail(cursor, "an order must be the names of two variables, as in [\"A\", \"B\"]");

  g_ptr_array_add(names, g_strdup(first));
  g_ptr_array_add(names, g_strdup(second));
  return true;
}

enum { BEFORE, STRUCTURAL, SUPPORTED };
static const char *const record_keys[] = {"before", "structural", "supported", NULL};

static bool read_record_key(Cursor *cursor, int key, void *data) {
  Learning *learning = data;
  if (key == SUPPORTED) learning->supported = texts_new();

  GPtrArray *const lists[] = {learning->stated, learning->structural, learning->supported};
  return cursor_array(cursor, "a list of orders", read_pair, lists[key]);
}

Learning *learning_read(Cursor *cursor) {
  g_autoptr(Learning) learning = learning_new();
  unsigned seen;
  if (!cursor_object(cursor, "the record of a learned model", record_keys, read_record_key,
                     learning, &seen))
    return NULL;
  return g_steal_pointer(&learning);
}

/* ---- Writing ---- */

static void write_pairs(const GPtrArray *names, GString *out) {
  g_string_append_c(out, '[');
  for (int i = 0; i < LENGTH(names); i += 2) {
    g_string_append(out, i > 0 ? ",[" : "[");
    text_append_json(out, names->pdata[i]);
    g_string_append_c(out, ',');
    text_append_json(out, names->pdata[i + 1]);
    g_string_append_c(out, ']');
  }
  g_string_append_c(out, ']');
}

void learning_write(const Learning *learning, GString *out) {
  g_string_append(out, "{\"before\":");
  write_pairs(learning->stated, out);
  if (learning->structural->len > 0) {
    g_string_append(out, ",\"structural\":");
    write_pairs(learning->structural, out);
  }
  if (learning->supported) {
    g_string_append(out, ",\"supported\":");
    write_pairs(learning->supported, out);
  }
  g_string_append_c(out, '}');
}
