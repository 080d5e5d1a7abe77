/* Small text helpers. None depends on the locale. */
#pragma once

#include "base/base.h"

typedef struct {
  char text[400];
} Number;

/* `format` is one printf conversion for a double. */
Number number_format(const char *format, double value);

/* With the fewest digits, from 15, that read back as the same number. */
Number number_shortest(double value);

/* 58472 as "58,472". */
Number number_grouped(guint64 value);

/* Decimal digits in groups of three, or as "about 8.84e87" when too many to read. */
Number number_grouped_digits(const char *digits);

/* The same for an exact size, and otherwise "at least 1,000" or "at least 8.84e87". */
Number number_size(const char *digits, bool exact);

/* "at most 1,000" or, rounded up, "at most 8.85e87". */
Number number_upper_bound(const char *digits);

static inline const char *plural(guint64 count) { return count == 1 ? "" : "s"; }

/* "; did you mean 'x'?" for the closest of `known`, or "" when none is close. */
char *text_suggestion(const char *typed, const char *const *known, int count);

/* `names` joined by commas, the tail of a long list left out. */
char *text_list(const char *const *names, int count);

/* The text with its accents composed, as tables keep it; NULL if it is not UTF-8. */
char *text_composed(const char *text);

/* Appends a JSON string, safe inside an HTML script element too. */
void text_append_json(GString *out, const char *text);

/* Reads "12", "12.0" or "1e+05" as a count. Returns why it is none, or NULL. */
const char *text_to_count(const char *text, gint64 *count);
