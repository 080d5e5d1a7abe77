/* Prints what a model asserts, and the range of one causal effect over its readings.
 *
 *   cc meaning.c $(pkg-config --cflags --libs steq) -o meaning
 *   ./meaning titanic-s1.json Role Survival
 */
#include <stdio.h>
#include <steq.h>

static gboolean print_statements(const SteqTree *tree, GError **error) {
  g_autoptr(SteqIndependences) found = steq_independences_new(tree, NULL, error);
  if (!found) return FALSE;

  for (const char *const *text = steq_independences_statements(found); *text; text++) puts(*text);
  return TRUE;
}

static gboolean print_effect(const SteqTree *tree, const char *cause, const char *outcome,
                             GError **error) {
  g_autoptr(SteqEffectQuery) query = steq_effect_query_new(cause, outcome);
  g_autoptr(SteqEffect) effect = steq_effect_new(tree, query, NULL, error);
  if (!effect) return FALSE;

  g_autofree char *summary = steq_effect_describe(effect);
  puts(summary);
  for (int row = 0; row < steq_effect_rows(effect) && !steq_effect_versus(effect, row); row++)
    printf("P(%s | do(%s)) is from %.3f to %.3f\n", steq_effect_outcome(effect, row),
           steq_effect_set(effect, row),
           steq_effect_value(effect, row, STEQ_RANGE_CLASS, STEQ_END_LOW),
           steq_effect_value(effect, row, STEQ_RANGE_CLASS, STEQ_END_HIGH));
  return TRUE;
}

int main(int argc, char **argv) {
  if (argc != 4) {
    fprintf(stderr, "usage: meaning MODEL CAUSE OUTCOME\n");
    return 2;
  }

  g_autoptr(GError) error = NULL;
  g_autoptr(SteqTree) tree = steq_tree_load(argv[1], &error);
  if (!tree || !print_statements(tree, &error) || !print_effect(tree, argv[2], argv[3], &error)) {
    fprintf(stderr, "%s\n", error->message);
    return 2;
  }
  return 0;
}
