/* Reading independence statements. */
#include "learn/stated.h"

typedef struct {
  const char *text, *at;
  GError **error;
} Parser;

static bool fail(const Parser *parser, const char *expected) {
  return FAIL(parser->error, INPUT,
              "statement \"%s\", character %ld: expected %s, as in \"A _||_ B | C, D=value\"",
              parser->text, g_utf8_pointer_to_offset(parser->text, parser->at) + 1, expected);
}

static size_t independence_sign(const char *at) {
  static const char *const signs[] = {"_||_", "\u2AEB", "\u22A5\u22A5", "\u22A5"};
  for (size_t i = 0; i < G_N_ELEMENTS(signs); i++)
    if (g_str_has_prefix(at, signs[i])) return strlen(signs[i]);
  return 0;
}

static bool take(Parser *parser, char mark) {
  while (g_ascii_isspace(*parser->at)) parser->at++;
  if (*parser->at != mark) return false;
  parser->at += mark != '\0';
  return true;
}

/* Reads up to one of `stops`, or a text in quotes. */
static bool read_word(Parser *parser, const char *stops, const char *what, GPtrArray *words) {
  g_autoptr(GString) word = g_string_new(NULL);
  if (take(parser, '"')) {
    for (; *parser->at != '"'; parser->at++) {
      parser->at += *parser->at == '\\';
      if (!*parser->at) return fail(parser, "a closing quote");
      g_string_append_c(word, *parser->at);
    }
    parser->at++;
  } else {
    while (*parser->at && !strchr(stops, *parser->at) && !independence_sign(parser->at))
      g_string_append_c(word, *parser->at++);
  }
  if (!*g_strstrip(word->str)) return fail(parser, what);
  g_ptr_array_add(words, g_strdup(word->str));
  return true;
}

static bool read_names(Parser *parser, GPtrArray *names, GPtrArray *values) {
  do {
    if (!read_word(parser, ",|=", "a variable", names)) return false;
    if (!values) continue;
    if (!take(parser, '=')) g_ptr_array_add(values, NULL);
    else if (!read_word(parser, ",", "a value", values)) return false;
  } while (take(parser, ','));
  return true;
}

static bool read_statement(Parser *parser, Statement *statement) {
  if (!read_names(parser, statement->sides[0], NULL)) return false;
  if (!independence_sign(parser->at)) return fail(parser, "_||_");
  parser->at += independence_sign(parser->at);
  if (!read_names(parser, statement->sides[1], NULL)) return false;
  if (take(parser, '|') && !read_names(parser, statement->given, statement->values)) return false;
  return take(parser, '\0') || fail(parser, "the end");
}

Statement *statement_parse(const char *text, GError **error) {
  if (!g_utf8_validate(text, -1, NULL))
    return FAIL_NULL(error, INPUT, "a statement is not UTF-8 text");
  g_autoptr(Statement) statement = g_new0(Statement, 1);
  statement->text = g_strdup(text);
  GPtrArray **lists[] = {&statement->sides[0], &statement->sides[1], &statement->given,
                         &statement->values};
  for (size_t i = 0; i < G_N_ELEMENTS(lists); i++)
    *lists[i] = g_ptr_array_new_with_free_func(g_free);
  return read_statement(&(Parser){text, text, error}, statement) ? g_steal_pointer(&statement)
                                                                 : NULL;
}

void statement_free(Statement *statement) {
  GPtrArray *lists[] = {statement->sides[0], statement->sides[1], statement->given,
                        statement->values};
  for (size_t i = 0; i < G_N_ELEMENTS(lists); i++) g_ptr_array_unref(lists[i]);
  g_free(statement->text);
  g_free(statement);
}
