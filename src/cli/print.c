/* Printing that several commands share. */
#include "cli/cli.h"

#include <unistd.h>

void cli_print_bold(FILE *stream, const char *text) {
  const char *no_colour = g_getenv("NO_COLOR");
  bool bold = isatty(fileno(stream)) && !(no_colour && *no_colour) &&
              g_strcmp0(g_getenv("TERM"), "dumb") != 0;
  fprintf(stream, "%s%s%s", bold ? "\033[1m" : "", text, bold ? "\033[0m" : "");
}

void cli_note(const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  g_autofree char *raw = g_strdup_vprintf(format, arguments);
  va_end(arguments);
  /* Messages quote the input, which must not steer the terminal. */
  g_autofree char *text = g_utf8_make_valid(raw, -1);
  for (char *at = text; *at; at++)
    if (g_ascii_iscntrl(*at)) *at = ' ';
  cli_print_bold(stderr, "steq:");
  fprintf(stderr, " %s\n", text);
}

void cli_notes(const GPtrArray *notes) {
  for (int i = 0; i < LENGTH(notes); i++) cli_note("%s", (char *)notes->pdata[i]);
}

void cli_print_json(json_t *object) {
  json_dumpf(object, stdout, JSON_REAL_PRECISION(17));
  putchar('\n');
  json_decref(object);
}

/* Null for a tree deeper than Jansson reads. */
json_t *cli_json_tree(const SteqTree *tree) {
  g_autofree char *text = steq_tree_to_json(tree);
  json_t *model = json_loads(text, 0, NULL);
  return model ? model : json_null();
}

json_t *cli_json_texts(const GPtrArray *texts) {
  json_t *list = json_array();
  for (int i = 0; i < LENGTH(texts); i++) json_array_append_new(list, json_string(texts->pdata[i]));
  return list;
}

json_t *cli_json_step(const Step *step) {
  return json_pack("{ss ss ss? so ss}", "kind", move_kind_name(step->kind), "command",
                   step_command(step), "at", step->at, "arguments", cli_json_texts(step->arguments),
                   "description", step->description);
}

json_t *cli_json_steps(const GPtrArray *steps) {
  json_t *list = json_array();
  for (int i = 0; i < LENGTH(steps); i++)
    json_array_append_new(list, cli_json_step(steps->pdata[i]));
  return list;
}

void cli_print_steps(FILE *out, const GPtrArray *steps) {
  for (int i = 0; i < LENGTH(steps); i++) {
    const Step *step = steps->pdata[i];
    g_autofree char *arguments = step_shell_arguments(step);
    fprintf(out, "%3d. %s\n       steq %s - %s\n", i + 1, step->description, step_command(step),
            arguments);
  }
}
