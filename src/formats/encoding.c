#include "formats/encoding.h"

#include <uchardet.h>

enum { SAMPLE_BYTES = 400 };

/* UTF-16 without a mark shows by its zero bytes, nearly all on one side. */
static const char *unmarked_encoding(const GString *raw) {
  gsize length = MIN(raw->len, SAMPLE_BYTES);
  bool is_zip = g_str_has_prefix(raw->str, "PK\3\4");
  if (length < 4 || is_zip) return NULL;

  gsize even_zeros = 0;
  gsize odd_zeros = 0;
  for (gsize i = 0; i < length; i++) {
    if (raw->str[i] != '\0') continue;
    if (i % 2 == 0) even_zeros++;
    else odd_zeros++;
  }

  bool many_on_one_side = MAX(even_zeros, odd_zeros) >= length / 4;
  bool few_on_the_other = MIN(even_zeros, odd_zeros) <= length / 40;
  if (!many_on_one_side || !few_on_the_other) return NULL;
  return odd_zeros > even_zeros ? "UTF-16LE" : "UTF-16BE";
}

/* The mark of UTF-32LE starts like that of UTF-16LE, so it is tried first. */
const char *encoding_take_mark(GString *start) {
  static const struct {
    const char *mark;
    gsize length;
    const char *encoding;
  } marks[] = {{"\xEF\xBB\xBF", 3, NULL},
               {"\xFF\xFE\0\0", 4, "UTF-32LE"},
               {"\0\0\xFE\xFF", 4, "UTF-32BE"},
               {"\xFF\xFE", 2, "UTF-16LE"},
               {"\xFE\xFF", 2, "UTF-16BE"}};

  for (size_t i = 0; i < G_N_ELEMENTS(marks); i++) {
    gsize length = marks[i].length;
    if (start->len < length || memcmp(start->str, marks[i].mark, length) != 0) continue;

    g_string_erase(start, 0, (gssize)length);
    return marks[i].encoding;
  }
  return unmarked_encoding(start);
}

/* ---- Code pages ---- */

/* Western words have an accent here and there. In other scripts whole words lie beyond ASCII. */
static bool has_foreign_words(const GString *text) {
  gsize beyond = 0, in_long_runs = 0, run = 0;
  for (gsize i = 0; i <= text->len; i++) {
    if ((guchar)text->str[i] >= 0x80) {
      run++;
      continue;
    }
    beyond += run;
    if (run >= 3) in_long_runs += run;
    run = 0;
  }
  return in_long_runs >= 8 && 2 * in_long_runs > beyond;
}

char *encoding_guess(const GString *start, bool *is_surely_foreign) {
  const gsize longest_character = 4;
  const char *end;
  *is_surely_foreign = false;
  if (g_utf8_validate_len(start->str, start->len, &end)) return NULL;
  gsize rest = start->len - (gsize)(end - start->str);
  if (rest < longest_character && g_utf8_get_char_validated(end, (gssize)rest) == (gunichar)-2)
    return NULL;

  uchardet_t detector = uchardet_new();
  uchardet_handle_data(detector, start->str, start->len);
  uchardet_data_end(detector);
  g_autofree char *guess = g_strdup(uchardet_get_charset(detector));
  uchardet_delete(detector);

  static const char *const alike[] = {"", "ASCII", "UTF-8", "ISO-8859-1", USUAL_CODE_PAGE, NULL};
  if (g_strv_contains(alike, guess) || !encoding_is_known(guess)) return NULL;
  *is_surely_foreign = has_foreign_words(start);
  return g_steal_pointer(&guess);
}

bool encoding_is_known(const char *encoding) {
  g_autofree char *nothing =
      *encoding ? g_convert("", 0, "UTF-8", encoding, NULL, NULL, NULL) : NULL;
  return nothing != NULL;
}

bool encoding_convert(GString *raw, const char *encoding, GString *out) {
  gsize used = 0, length = 0;
  g_autofree char *text =
      g_convert(raw->str, (gssize)raw->len, "UTF-8", encoding, &used, &length, NULL);
  bool is_converted = text && used > 0;
  if (!text) text = g_convert(raw->str, (gssize)used, "UTF-8", encoding, NULL, &length, NULL);

  if (text) g_string_append_len(out, text, (gssize)length);
  g_string_erase(raw, 0, (gssize)used);
  return is_converted;
}

bool encoding_has_utf8(const GString *text) {
  for (gsize i = 0; i < text->len; i++) {
    bool may_start_sequence = (guchar)text->str[i] >= 0xC2;
    if (!may_start_sequence) continue;

    /* GLib answers -1 for a wrong sequence, and -2 for one that is cut short. */
    gunichar c = g_utf8_get_char_validated(text->str + i, (gssize)(text->len - i));
    if (c != (gunichar)-1 && c != (gunichar)-2) return true;
  }
  return false;
}
