#include "cli/cli.h"

#include <stdlib.h>

void args_refuse(const Args *args, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  char cause[1024];
  g_vsnprintf(cause, sizeof cause, format, arguments);
  va_end(arguments);
  cli_note("%s: %s", args->command->name, cause);
  fprintf(stderr, "Usage: steq %s %s [options]; see 'steq %s --help'\n", args->command->name,
          args->command->operands, args->command->name);
  _Exit(STATUS_BAD_INPUT);
}

static bool may_repeat(const Flag *option) {
  return !option->value || g_str_has_suffix(option->value, "...");
}

static void print_help(const Command *command) {
  cli_print_bold(stdout, "Usage:");
  printf(" steq %s %s [options]\n\n%s.\n\n", command->name, command->operands, command->summary);
  cli_print_bold(stdout, "Options:\n");
  for (const Flag *option = command->options; option->name; option++) {
    g_autofree char *letter =
        option->letter ? g_strdup_printf("-%c, ", option->letter) : g_strdup("");
    g_autofree char *spelling =
        g_strdup_printf("%s--%s %s", letter, option->name, option->value ? option->value : "");
    printf("  %-25s %s\n", spelling, option->help);
  }
  cli_print_bold(stdout, "\nExample:\n");
  printf("  %s\n", command->example);
}

static int find_option(const Command *command, const char *name) {
  for (int i = 0; command->options[i].name; i++)
    if (strcmp(command->options[i].name, name) == 0) return i;
  return -1;
}

static int recognise(const Args *args, const char *word) {
  g_autofree char *spelling = g_strndup(word, strcspn(word, "="));
  g_autoptr(GPtrArray) known = g_ptr_array_new_with_free_func(g_free);
  for (int i = 0; args->command->options[i].name; i++) {
    const Flag *option = &args->command->options[i];
    g_ptr_array_add(known, g_strconcat("--", option->name, NULL));
    if (strcmp(spelling, known->pdata[i]) == 0 ||
        (option->letter && word[1] == option->letter && !word[2]))
      return i;
  }
  g_ptr_array_add(known, g_strdup("--help"));
  args_refuse(args, "unknown option '%s'%s", spelling,
              text_suggestion(spelling, (const char *const *)known->pdata, LENGTH(known)));
}

/* Returns the words after the option and its value. */
static char **take_option(const Args *args, char **words) {
  const char *word = *words++;
  int number = recognise(args, word);
  const Flag *option = &args->command->options[number];
  const char *value = strchr(word, '=') ? strchr(word, '=') + 1 : NULL;
  if (!option->value && value) args_refuse(args, "--%s takes no value", option->name);
  if (option->value && !value && !(value = *words++))
    args_refuse(args, "--%s needs a value: %s", option->name, option->value);
  if (!may_repeat(option) && args_has(args, option->name))
    args_refuse(args, "--%s is given twice", option->name);
  g_ptr_array_add(args->values->pdata[number], (gpointer)value);
  return words;
}

/* NULL if the words asked for help, and got it. */
Args *args_parse(const Command *command, char **words) {
  Args *args = g_new0(Args, 1);
  *args = (Args){command, g_ptr_array_new(),
                 g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref)};
  /* One list more, which stays empty, answers for options that the command lacks. */
  for (int i = 0; i == 0 || command->options[i - 1].name; i++)
    g_ptr_array_add(args->values, g_ptr_array_new());
  for (bool options_ended = false; *words;) {
    if (options_ended || (*words)[0] != '-' || (*words)[1] == '\0') {
      g_ptr_array_add(args->operands, *words++);
    } else if (strcmp(*words, "--") == 0) {
      options_ended = true;
      words++;
    } else if (strcmp(*words, "--help") == 0 || strcmp(*words, "-h") == 0) {
      print_help(command);
      args_free(args);
      return NULL;
    } else {
      words = take_option(args, words);
    }
  }
  if (LENGTH(args->operands) < command->fewest) args_refuse(args, "expected %s", command->operands);
  if (LENGTH(args->operands) > command->most)
    args_refuse(args, "unexpected argument '%s'", (char *)args->operands->pdata[command->most]);
  return args;
}

void args_free(Args *args) {
  g_ptr_array_unref(args->operands);
  g_ptr_array_unref(args->values);
  g_free(args);
}

const GPtrArray *args_list(const Args *args, const char *name) {
  int number = find_option(args->command, name);
  return args->values->pdata[number >= 0 ? number : LENGTH(args->values) - 1];
}

bool args_has(const Args *args, const char *name) { return args_list(args, name)->len > 0; }

const char *args_text(const Args *args, const char *name, const char *otherwise) {
  return args_has(args, name) ? args_list(args, name)->pdata[0] : otherwise;
}

const char *args_required(const Args *args, const char *name) {
  const Flag *option = &args->command->options[find_option(args->command, name)];
  if (args_has(args, name)) return args_text(args, name, NULL);
  if (option->letter) args_refuse(args, "-%c %s is required", option->letter, option->value);
  args_refuse(args, "--%s %s is required", name, option->value);
}

guint64 args_integer(const Args *args, const char *name, guint64 least, guint64 most,
                     guint64 otherwise) {
  const char *text = args_text(args, name, NULL);
  gint64 value = 0;
  if (text && (text_to_count(text, &value) || (guint64)value < least || (guint64)value > most))
    args_refuse(args, "--%s must be a whole number from %s to %s, not '%s'", name,
                number_grouped(least).text, number_grouped(most).text, text);
  return text ? (guint64)value : otherwise;
}

double args_to_positive(const Args *args, const char *name, const char *text) {
  char *end;
  double value = g_ascii_strtod(text, &end);
  if (*end || !isfinite(value) || value <= 0)
    args_refuse(args, "--%s must be a finite number above zero, not '%s'", name, text);
  return value;
}

double args_positive(const Args *args, const char *name, double otherwise) {
  return args_has(args, name) ? args_to_positive(args, name, args_text(args, name, NULL))
                              : otherwise;
}

int args_choice(const Args *args, const char *name, const char *const *choices) {
  const char *text = args_text(args, name, choices[0]);
  int count = 0;
  for (; choices[count]; count++)
    if (strcmp(text, choices[count]) == 0) return count;
  args_refuse(args, "--%s must be one of %s, not '%s'%s", name, text_list(choices, count), text,
              text_suggestion(text, choices, count));
}

void args_exclusive(const Args *args, ...) {
  va_list names;
  va_start(names, args);
  const char *given[2] = {NULL, NULL};
  for (const char *name; (name = va_arg(names, const char *));)
    if (args_has(args, name)) given[given[0] != NULL] = name;
  va_end(names);
  if (given[1]) args_refuse(args, "--%s and --%s cannot be used together", given[0], given[1]);
}

char **args_names(const Args *args, const char *name) {
  const char *at = args_text(args, name, NULL);
  if (!at) return NULL;
  GPtrArray *names = g_ptr_array_new();
  do {
    GString *word = g_string_new(NULL);
    for (; *at && *at != ','; at++) {
      at += at[0] == '\\' && at[1] == ',';
      g_string_append_c(word, *at);
    }
    g_ptr_array_add(names, g_strstrip(g_string_free(word, FALSE)));
  } while (*at++);
  g_ptr_array_add(names, NULL);
  return (char **)g_ptr_array_free(names, FALSE);
}
