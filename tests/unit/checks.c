#include "unit/support.h"

#include <stdio.h>
#include <stdlib.h>

static char *subject;

void test_is_about(const SteqTree *tree) {
  g_free(subject);
  subject = tree ? steq_tree_to_json(tree) : NULL;
}

void check_passed(void) { CU_PASS(); }

void check_failed(const char *file, int line, const char *format, ...) {
  static char message[2000];
  va_list arguments;
  va_start(arguments, format);
  g_vsnprintf(message, sizeof message, format, arguments);
  va_end(arguments);
  if (subject) printf("\nThe tree was %s\n", subject);
  CU_assertImplementation(CU_FALSE, (unsigned)line, message, file, "", CU_TRUE);
  abort();
}

void check_integers(gint64 found, gint64 expected, const char *what, const char *file, int line) {
  if (found != expected)
    check_failed(file, line, "%s is %" G_GINT64_FORMAT ", not %" G_GINT64_FORMAT, what, found,
                 expected);
  check_passed();
}

void check_reals(double found, double expected, double within, const char *what, const char *file,
                 int line) {
  if (!(fabs(found - expected) <= within))
    check_failed(file, line, "%s is %.17g, not within %g of %.17g", what, found, within, expected);
  check_passed();
}

void check_texts(const char *found, const char *expected, bool whole, const char *file, int line) {
  if (!found || (whole ? strcmp(found, expected) != 0 : !strstr(found, expected)))
    check_failed(file, line, "found \"%s\", expected \"%s\"", found ? found : "(nothing)",
                 expected);
  check_passed();
}

int test_rounds(int usual) {
  const char *scale = g_getenv("STEQ_TEST_SCALE");
  int rounds = scale ? (int)ceil(usual * g_ascii_strtod(scale, NULL)) : usual;

  /* A scale that is no number reads as 0, and a test of no rounds would pass. */
  if (rounds < 1) check_failed(__FILE__, __LINE__, "STEQ_TEST_SCALE must be a number above zero");
  return rounds;
}
