/* Tests whether a score of your own is score equivalent. This one is K2, which puts a prior of 1
 * on every label; it is not.
 *
 *   cc custom-score.c $(pkg-config --cflags --libs steq) -lm -o custom-score && ./custom-score
 */
#include <math.h>
#include <stdio.h>
#include <steq.h>

static gboolean k2(const SteqTree *tree, double *value, gpointer data G_GNUC_UNUSED,
                   GError **error G_GNUC_UNUSED) {
  *value = 0;
  for (int stage = 0; stage < steq_tree_stages(tree); stage++) {
    int labels = steq_tree_stage_labels(tree, stage);
    double total = 0;
    for (int label = 0; label < labels; label++) {
      double count = (double)steq_tree_label_count(tree, stage, label);
      *value += lgamma(1 + count);
      total += count;
    }
    *value += lgamma(labels) - lgamma(labels + total);
  }
  return TRUE;
}

int main(void) {
  g_autoptr(SteqScore) score = steq_score_new_custom("K2", k2, NULL, NULL);
  g_autoptr(GError) error = NULL;
  g_autofree char *counterexample = NULL;
  if (!steq_score_verify(score, 1000, 1, &counterexample, &error)) {
    fprintf(stderr, "%s\n", error->message);
    return 2;
  }
  printf("%s", counterexample ? counterexample : "No failures.\n");
  return 0;
}
