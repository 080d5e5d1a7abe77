#include "plain_bfs.h"

#include <math.h>

GHashTable *plain_bfs(const SteqTree *tree, SteqClass which, guint limit, double *spread) {
  GHashTable *seen = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  g_autoptr(SteqScore) score = steq_score_new("bdepu", STEQ_ALPHA_DEFAULT, NULL);
  GQueue waiting = G_QUEUE_INIT;
  g_queue_push_tail(&waiting, steq_tree_without_single_edges(tree));
  g_hash_table_add(seen, steq_tree_member_key(g_queue_peek_head(&waiting)));
  double lowest = INFINITY, highest = -INFINITY, value = NAN;
  while (!g_queue_is_empty(&waiting)) {
    g_autoptr(SteqTree) member = g_queue_pop_head(&waiting);
    steq_score_evaluate(score, member, &value, NULL, NULL);
    lowest = MIN(lowest, value);
    highest = MAX(highest, value);
    g_autoptr(SteqMoves) moves = steq_moves_new(member, which, NULL);
    for (int i = 0; i < steq_moves_length(moves) && g_hash_table_size(seen) < limit; i++) {
      g_autoptr(SteqTree) next = steq_moves_apply(moves, i);
      if (g_hash_table_add(seen, steq_tree_member_key(next)))
        g_queue_push_tail(&waiting, g_steal_pointer(&next));
    }
  }
  *spread = highest - lowest;
  return seen;
}
