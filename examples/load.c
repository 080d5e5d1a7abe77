/* Loads a model, scores it, and lists its moves.
 *
 *   cc load.c $(pkg-config --cflags --libs steq) -o load && ./load titanic-s1.json
 */
#include <stdio.h>
#include <steq.h>

static gboolean describe(const char *path, GError **error) {
  g_autoptr(SteqTree) tree = steq_tree_load(path, error);
  g_autoptr(SteqScore) score = tree ? steq_score_new("bdepu", STEQ_ALPHA_DEFAULT, error) : NULL;
  double value;
  if (!score || !steq_score_evaluate(score, tree, &value, NULL, error)) return FALSE;
  printf("%d atoms, log BDepu %.6f\n", steq_tree_atoms(tree), value);

  g_autoptr(SteqMoves) moves = steq_moves_new(tree, STEQ_CLASS_ALL, error);
  for (int i = 0; moves && i < steq_moves_length(moves); i++) {
    g_autofree char *description = steq_moves_describe(moves, i);
    printf("  %s\n", description);
  }
  return moves != NULL;
}

int main(int argc, char **argv) {
  g_autoptr(GError) error = NULL;
  if (argc == 2 && describe(argv[1], &error)) return 0;
  fprintf(stderr, "%s\n", error ? error->message : "usage: load MODEL");
  return 2;
}
