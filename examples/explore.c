/* Visits every member of a class, and finds the range of their numbers of stages.
 *
 *   cc explore.c $(pkg-config --cflags --libs steq) -o explore && ./explore titanic-s1.json
 */
#include <stdio.h>
#include <steq.h>

typedef struct {
  int fewest, most;
} Range;

static gboolean widen(const SteqTree *member, double score G_GNUC_UNUSED, gpointer data) {
  Range *range = (Range *)data;
  range->fewest = MIN(range->fewest, steq_tree_stages(member));
  range->most = MAX(range->most, steq_tree_stages(member));
  return TRUE; /* FALSE would stop the search */
}

static gboolean explore(const char *path, GError **error) {
  g_autoptr(SteqTree) tree = steq_tree_load(path, error);
  g_autoptr(SteqScore) score = tree ? steq_score_new("bdepu", STEQ_ALPHA_DEFAULT, error) : NULL;
  g_autoptr(SteqSearch) search = score ? steq_search_new(tree, STEQ_CLASS_ALL, score) : NULL;
  Range range = {G_MAXINT, 0};
  if (!search || !steq_search_run(search, widen, &range, error)) return FALSE;
  printf("%" G_GUINT64_FORMAT " members%s, with %d to %d stages; their scores %s\n",
         steq_search_members(search), steq_search_is_complete(search) ? "" : " so far",
         range.fewest, range.most, steq_search_is_equal(search) ? "agree" : "differ");
  return TRUE;
}

int main(int argc, char **argv) {
  g_autoptr(GError) error = NULL;
  if (argc == 2 && explore(argv[1], &error)) return 0;
  fprintf(stderr, "%s\n", error ? error->message : "usage: explore MODEL");
  return 2;
}
