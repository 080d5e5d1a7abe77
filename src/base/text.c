#include "base/text.h"

Number number_format(const char *format, double value) {
  Number number;
  g_ascii_formatd(number.text, sizeof number.text, format, value);
  return number;
}

Number number_shortest(double value) {
  static const char *const formats[] = {"%.15g", "%.16g"};
  for (size_t i = 0; i < G_N_ELEMENTS(formats); i++) {
    Number number = number_format(formats[i], value);
    if (g_ascii_strtod(number.text, NULL) == value) return number;
  }
  return number_format("%.17g", value);
}

Number number_grouped(guint64 value) {
  char digits[24];
  g_snprintf(digits, sizeof digits, "%" G_GUINT64_FORMAT, value);
  return number_grouped_digits(digits);
}

Number number_grouped_digits(const char *digits) {
  Number number = {{0}};
  size_t length = strlen(digits);
  if (length > 24) {
    g_snprintf(number.text, sizeof number.text, "about %c.%.2se%zu", digits[0], digits + 1,
               length - 1);
    return number;
  }
  char *out = number.text;
  for (size_t i = 0; i < length; i++) {
    if (i > 0 && (length - i) % 3 == 0) *out++ = ',';
    *out++ = digits[i];
  }
  return number;
}

enum { LONGEST_WORD = 63 };

/* Edits between two words, a transposition counting as one and case not at all. */
static int edit_distance(const char *a, const char *b) {
  int rows = (int)MIN(strlen(a), LONGEST_WORD), columns = (int)MIN(strlen(b), LONGEST_WORD);
  int cost[LONGEST_WORD + 1][LONGEST_WORD + 1] = {{0}};
  for (int i = 0; i <= rows; i++) {
    for (int j = 0; j <= columns; j++) {
      if (i == 0 || j == 0) {
        cost[i][j] = i + j;
        continue;
      }
      int best = cost[i - 1][j - 1] + (g_ascii_tolower(a[i - 1]) != g_ascii_tolower(b[j - 1]));
      best = MIN(best, MIN(cost[i - 1][j], cost[i][j - 1]) + 1);
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
        best = MIN(best, cost[i - 2][j - 2] + 1);
      cost[i][j] = best;
    }
  }
  return cost[rows][columns];
}

/* A short word may be one edit away, a longer one two, or the start of a name. */
static const char *closest_of(const char *typed, const char *const *known, int count) {
  const char *closest = NULL;
  int too_far = strlen(typed) > 4 ? 3 : 2;
  for (int i = 0; i < count; i++) {
    int distance = edit_distance(typed, known[i]);
    if (strlen(typed) > 3 && g_str_has_prefix(known[i], typed)) distance = MIN(distance, 1);
    if (distance >= too_far) continue;

    too_far = distance;
    closest = known[i];
  }
  return closest;
}

const char *steq_closest_name(const char *typed, const char *const *names) {
  return closest_of(typed, names, (int)g_strv_length((char **)names));
}

char *text_suggestion(const char *typed, const char *const *known, int count) {
  const char *closest = closest_of(typed, known, count);
  return closest ? g_strdup_printf("; did you mean '%s'?", closest) : g_strdup("");
}

char *text_list(const char *const *names, int count) {
  enum { SHOWN = 12 };
  GString *out = g_string_new(NULL);
  for (int i = 0; i < MIN(count, SHOWN); i++)
    g_string_append_printf(out, "%s'%s'", i ? ", " : "", names[i]);
  if (count > SHOWN) g_string_append_printf(out, " and %d more", count - SHOWN);
  return g_string_free(out, FALSE);
}

void text_append_json(GString *out, const char *text) {
  g_string_append_c(out, '"');
  for (const char *at = text; *at; at++) {
    if (*at == '"' || *at == '\\') g_string_append_c(out, '\\');
    if (*at == '\n') g_string_append(out, "\\n");
    else if ((guchar)*at < 0x20 || *at == '<') g_string_append_printf(out, "\\u%04x", *at);
    else g_string_append_c(out, *at);
  }
  g_string_append_c(out, '"');
}

char *text_composed(const char *text) {
  return g_utf8_validate(text, -1, NULL) ? g_utf8_normalize(text, -1, G_NORMALIZE_NFC) : NULL;
}

const char *text_to_count(const char *text, gint64 *count) {
  if (g_ascii_isdigit(*text) && g_ascii_string_to_signed(text, 10, 0, G_MAXINT64, count, NULL))
    return NULL;
  char *end;
  double real = g_ascii_strtod(text, &end);
  if (end == text || *end || text[strspn(text, "0123456789.eE+- ")])
    return "a count must be a number, without separators";
  if (real < 0) return "a count cannot be negative";
  if (real > 0x1p53)
    return "the count overflows: it must stay below 2^63 - 1, and be plain digits above 2^53";
  if (real != (double)(gint64)real) return "a count must be a whole number";
  const char *point = strchr(text, '.');
  if (point && strcmp(point, ".000") == 0)
    return "the point may separate thousands; write the count in plain digits";
  *count = (gint64)real;
  return NULL;
}

/* The leading digits are cut off and never rounded up, so a lower bound stays one. */
Number number_size(const char *digits, bool exact) {
  static const char about[] = "about ";
  Number size = number_grouped_digits(digits), bound;
  if (exact) return size;

  const char *figure = size.text + (g_str_has_prefix(size.text, about) ? strlen(about) : 0);
  g_snprintf(bound.text, sizeof bound.text, "at least %s", figure);
  return bound;
}

Number number_upper_bound(const char *digits) {
  enum { SHOWN = 3 };
  Number size = number_grouped_digits(digits), bound;
  if (!strchr(size.text, 'e')) {
    g_snprintf(bound.text, sizeof bound.text, "at most %s", size.text);
    return bound;
  }

  g_autofree char *leading = g_strndup(digits, SHOWN);
  guint64 hundredths = g_ascii_strtoull(leading, NULL, 10) + 1;
  size_t exponent = strlen(digits) - 1;
  if (hundredths == 1000) {
    hundredths = 100;
    exponent++;
  }
  g_snprintf(bound.text, sizeof bound.text, "at most %d.%02de%zu", (int)(hundredths / 100),
             (int)(hundredths % 100), exponent);
  return bound;
}

char *steq_describe_upper_bound(const char *digits) {
  return g_strdup(number_upper_bound(digits).text);
}

char *steq_describe_size(const char *digits, gboolean exact) {
  return g_strdup(number_size(digits, exact).text);
}
