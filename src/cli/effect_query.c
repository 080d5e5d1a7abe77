#include "effect_query.h"

static void read_given(const Args *args, SteqEffectQuery *query) {
  for (const char *const *text = args_list(args, "given"); *text; text++) {
    g_autofree const char **values = NULL;
    g_auto(GStrv) names = cli_context(args, "given", *text, &values);
    for (int i = 0; names[i]; i++) steq_effect_query_add_given(query, names[i], values[i]);
  }
}

static void read_focus(const Args *args, SteqEffectQuery *query) {
  g_auto(GStrv) values = args_names(args, "focus");
  if (!values) return;

  guint count = g_strv_length(values);
  if (count != 2 && count != 3)
    args_refuse(args, "--focus takes one or two values of the cause, and one of the outcome");
  steq_effect_query_set_focus(query, values[0], count == 3 ? values[1] : NULL, values[count - 1]);
}

SteqEffectQuery *cli_effect_query(const Args *args) {
  SteqEffectQuery *query =
      steq_effect_query_new(args_required(args, "cause"), args_required(args, "outcome"));
  read_given(args, query);
  read_focus(args, query);
  return query;
}
