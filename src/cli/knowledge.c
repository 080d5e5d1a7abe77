#include "knowledge.h"

#include "words.h"

#include <string.h>

static char **read_group(const char *text, const char *const *known) {
  if (g_strv_contains(known, text)) return g_strdupv((char *[]){(char *)text, NULL});
  return args_split(text, '+');
}

static void read_chain(const Args *args, const char *option, const char *text,
                       const char *const *known, GStrvBuilder *pairs) {
  g_auto(GStrv) groups = args_split(text, ',');
  if (!groups[1])
    args_refuse(args, "--%s takes two names or more, as in A,B; not '%s'", option, text);

  for (char **group = groups; group[1]; group++) {
    g_auto(GStrv) firsts = read_group(group[0], known);
    g_auto(GStrv) seconds = read_group(group[1], known);
    for (char **first = firsts; *first; first++)
      for (char **second = seconds; *second; second++)
        g_strv_builder_add_many(pairs, *first, *second, NULL);
  }
}

char **cli_pairs(const Args *args, const char *option, const char *const *known) {
  g_autoptr(GStrvBuilder) pairs = g_strv_builder_new();
  for (const char *const *text = args_list(args, option); *text; text++)
    read_chain(args, option, *text, known, pairs);
  return g_strv_builder_end(pairs);
}

char **cli_before_in(const Args *args, const SteqTree *tree) {
  g_autofree const char **known = g_new0(const char *, steq_tree_variables(tree) + 1);
  for (int variable = 0; variable < steq_tree_variables(tree); variable++)
    known[variable] = steq_tree_variable_name(tree, variable);
  return cli_pairs(args, "before", known);
}

char **cli_context(const Args *args, const char *option, const char *text, const char ***values) {
  char **names = args_split(text, ',');
  *values = g_new0(const char *, g_strv_length(names) + 1);
  for (int i = 0; names[i]; i++) {
    char *equals = strchr(names[i], '=');
    if (!equals) args_refuse(args, "--%s takes values, as in A=a,B=b; not '%s'", option, text);

    *equals = '\0';
    g_strchomp(names[i]);
    (*values)[i] = g_strchug(equals + 1);
  }
  return names;
}

void cli_append_before(GString *line, const char *const *names) {
  for (; *names; names += 2) {
    g_autofree char *pair = words_joined((const char *[]){names[0], names[1], NULL});
    g_string_append(line, " --before");
    words_append_shell(line, pair);
  }
}
