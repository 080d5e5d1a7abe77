#include "args.h"

#include "print.h"
#include "words.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Both kinds of list borrow their words from argv, and end with NULL. */
struct Args {
  const Command *command;
  GPtrArray *operands;
  GPtrArray *values; /* by option: a list of the values given, "" for each use of a switch */
};

void args_refuse(const Args *args, const char *format, ...) {
  char cause[1024];
  va_list arguments;
  va_start(arguments, format);
  g_vsnprintf(cause, sizeof cause, format, arguments);
  va_end(arguments);

  const Command *command = args->command;
  cli_note("%s: %s", command->name, cause);
  fprintf(stderr, "Usage: steq %s %s [options]; see 'steq %s --help'\n", command->name,
          command->operands, command->name);
  _Exit(STATUS_BAD_INPUT);
}

/* ---- Parsing ---- */

static void print_help(const Command *command) {
  cli_print_bold(stdout, "Usage:");
  printf(" steq %s %s [options]\n\n%s.\n\n", command->name, command->operands, command->summary);

  cli_print_bold(stdout, "Options:\n");
  for (const Flag *option = command->options; option->name; option++) {
    g_autoptr(GString) spelling = g_string_new(NULL);
    if (option->letter) g_string_printf(spelling, "-%c, ", option->letter);
    g_string_append_printf(spelling, "--%s %s", option->name, option->value ? option->value : "");
    printf("  %-25s %s\n", spelling->str, option->help);
  }

  cli_print_bold(stdout, "\nExample:\n");
  printf("  %s\n", command->example);
}

static int find_option(const Command *command, const char *name) {
  for (int i = 0; command->options[i].name; i++)
    if (strcmp(command->options[i].name, name) == 0) return i;
  return -1;
}

/* The number of the option that `word` spells, as "--name", "--name=value" or "-n". */
static int recognise(const Args *args, const char *word) {
  g_autofree char *spelling = g_strndup(word, strcspn(word, "="));
  g_autoptr(GStrvBuilder) others = g_strv_builder_new();
  for (int i = 0; args->command->options[i].name; i++) {
    const Flag *option = &args->command->options[i];
    g_autofree char *long_form = g_strconcat("--", option->name, NULL);
    bool is_short_form = option->letter && word[1] == option->letter && word[2] == '\0';
    if (is_short_form || strcmp(spelling, long_form) == 0) return i;
    g_strv_builder_add(others, long_form);
  }

  g_strv_builder_add(others, "--help");
  g_auto(GStrv) known = g_strv_builder_end(others);
  g_autofree char *hint = words_suggestion(spelling, (const char *const *)known);
  args_refuse(args, "unknown option '%s'%s", spelling, hint);
}

/* Returns the words after the option and its value. */
static char **take_option(const Args *args, char **words) {
  const char *word = *words++;
  int number = recognise(args, word);
  const Flag *option = &args->command->options[number];

  const char *equals = strchr(word, '=');
  const char *value = "";
  if (equals && !option->value) args_refuse(args, "--%s takes no value", option->name);
  if (equals) value = equals + 1;
  else if (option->value) value = *words++;
  if (!value) args_refuse(args, "--%s needs a value: %s", option->name, option->value);

  bool may_repeat = !option->value || g_str_has_suffix(option->value, "...");
  if (!may_repeat && args_has(args, option->name))
    args_refuse(args, "--%s is given twice", option->name);

  g_ptr_array_add(args->values->pdata[number], (gpointer)value);
  return words;
}

static GPtrArray *list_new(void) { return g_ptr_array_new_null_terminated(1, NULL, TRUE); }

Args *args_parse(const Command *command, char **words) {
  Args *args = g_new0(Args, 1);
  *args = (Args){command, list_new(),
                 g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref)};
  for (const Flag *option = command->options; option->name; option++)
    g_ptr_array_add(args->values, list_new());

  bool options_ended = false;
  while (*words) {
    const char *word = *words;
    if (options_ended || word[0] != '-' || word[1] == '\0') {
      g_ptr_array_add(args->operands, *words++);
    } else if (strcmp(word, "--") == 0) {
      options_ended = true;
      words++;
    } else if (strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0) {
      print_help(command);
      args_free(args);
      return NULL;
    } else {
      words = take_option(args, words);
    }
  }

  if (args->operands->len < command->fewest_operands)
    args_refuse(args, "expected %s", command->operands);
  if (args->operands->len > command->most_operands)
    args_refuse(args, "unexpected argument '%s'", args_operands(args)[command->most_operands]);
  return args;
}

void args_free(Args *args) {
  g_ptr_array_unref(args->operands);
  g_ptr_array_unref(args->values);
  g_free(args);
}

/* ---- Values ---- */

const char *const *args_operands(const Args *args) {
  return (const char *const *)args->operands->pdata;
}

const char *const *args_list(const Args *args, const char *name) {
  static const char *const none[] = {NULL};
  int number = find_option(args->command, name);
  if (number < 0) return none;

  const GPtrArray *values = args->values->pdata[number];
  return (const char *const *)values->pdata;
}

bool args_has(const Args *args, const char *name) { return args_list(args, name)[0] != NULL; }

const char *args_text(const Args *args, const char *name, const char *otherwise) {
  const char *text = args_list(args, name)[0];
  return text ? text : otherwise;
}

const char *args_required(const Args *args, const char *name) {
  if (args_has(args, name)) return args_text(args, name, NULL);

  const Flag *option = &args->command->options[find_option(args->command, name)];
  if (option->letter) args_refuse(args, "-%c %s is required", option->letter, option->value);
  args_refuse(args, "--%s %s is required", name, option->value);
}

/* Takes "1e6" and "12.0" too, since R and Python print whole numbers so; but not "1.000", whose
 * point may separate thousands. */
static bool read_whole_number(const char *text, guint64 *value) {
  if (g_ascii_string_to_unsigned(text, 10, 0, G_MAXINT64, value, NULL)) return true;

  char *end;
  double real = g_ascii_strtod(text, &end);
  bool is_decimal = end > text && *end == '\0' && text[strspn(text, "0123456789.eE+- ")] == '\0';
  if (!is_decimal || real < 0 || real > 0x1p53 || g_str_has_suffix(text, ".000")) return false;

  *value = (guint64)real;
  return real == (double)*value;
}

guint64 args_integer(const Args *args, const char *name, guint64 least, guint64 most,
                     guint64 otherwise) {
  const char *text = args_text(args, name, NULL);
  if (!text) return otherwise;

  guint64 value = 0;
  if (!read_whole_number(text, &value) || value < least || value > most)
    args_refuse(args, "--%s must be a whole number from %s to %s, not '%s'", name,
                grouped(least).text, grouped(most).text, text);
  return value;
}

double args_to_positive(const Args *args, const char *name, const char *text) {
  char *end;
  double value = g_ascii_strtod(text, &end);
  if (*end || !isfinite(value) || value <= 0)
    args_refuse(args, "--%s must be a finite number above zero, not '%s'", name, text);
  return value;
}

double args_positive(const Args *args, const char *name, double otherwise) {
  const char *text = args_text(args, name, NULL);
  return text ? args_to_positive(args, name, text) : otherwise;
}

int args_choice(const Args *args, const char *name, const char *const *choices) {
  const char *text = args_text(args, name, choices[0]);
  for (int i = 0; choices[i]; i++)
    if (strcmp(text, choices[i]) == 0) return i;

  g_autofree char *known = words_quoted(choices);
  g_autofree char *hint = words_suggestion(text, choices);
  args_refuse(args, "--%s must be one of %s, not '%s'%s", name, known, text, hint);
}

void args_exclusive(const Args *args, ...) {
  const char *first = NULL, *last = NULL;
  va_list names;
  va_start(names, args);
  for (const char *name = va_arg(names, const char *); name; name = va_arg(names, const char *)) {
    if (!args_has(args, name)) continue;
    if (!first) first = name;
    last = name;
  }
  va_end(names);

  if (first != last) args_refuse(args, "--%s and --%s cannot be used together", first, last);
}

char **args_names(const Args *args, const char *name) {
  const char *text = args_text(args, name, NULL);
  return text ? args_split(text, ',') : NULL;
}

char **args_split(const char *text, char separator) {
  const char escaped[] = {'\\', separator, '\0'};
  g_autofree char *unless_escaped = g_strdup_printf("(?<!\\\\)[%c]", separator);
  g_auto(GStrv) parts = g_regex_split_simple(unless_escaped, text, G_REGEX_RAW, 0);
  g_autoptr(GStrvBuilder) names = g_strv_builder_new();
  for (char **part = parts; *part; part++) {
    g_autoptr(GString) word = g_string_new(*part);
    g_string_replace(word, escaped, escaped + 1, 0);
    g_strv_builder_add(names, g_strstrip(word->str));
  }
  if (!parts[0]) g_strv_builder_add(names, "");
  return g_strv_builder_end(names);
}
