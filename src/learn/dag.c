/* Reading Bayesian networks. */
#include "formats/graph.h"
#include "learn/stated.h"

/* -1 past the limit. */
static int variable_for(Dag *dag, const char *name) {
  guint place;
  if (g_ptr_array_find_with_equal_func(dag->names, name, g_str_equal, &place)) return (int)place;
  if (dag->names->len == MAX_DEPTH) return -1;
  g_ptr_array_add(dag->names, g_strdup(name));
  g_ptr_array_add(dag->parents, ARRAY_OF(int));
  return LENGTH(dag->names) - 1;
}

static bool add_arc(Dag *dag, const char *parent, const char *child, GError **error) {
  int to = variable_for(dag, child), from = parent ? variable_for(dag, parent) : 0;
  if (to < 0 || from < 0)
    return FAIL(error, LIMIT, "%s: the network has more than %d variables, which is the limit",
                dag->source, MAX_DEPTH);
  if (parent) g_array_append_val(dag->parents->pdata[to], from);
  return true;
}

static bool read_dot(Dag *dag, const GString *text, GError **error) {
  g_autoptr(Graph) graph = graph_parse(text, dag->source, error);
  if (!graph) return false;
  for (Agnode_t *node = agfstnode(graph); node; node = agnxtnode(graph, node)) {
    g_autofree char *child = g_strdup(agnameof(node));
    if (!add_arc(dag, NULL, child, error)) return false;
    for (Agedge_t *edge = agfstin(graph, node); edge; edge = agnxtin(graph, edge))
      if (!add_arc(dag, agnameof(agtail(edge)), child, error)) return false;
  }
  return true;
}

static bool read_brackets(Dag *dag, const char *text, GError **error) {
  for (const char *at = graph_skip_comments(text); *at; at = graph_skip_comments(at + 1)) {
    const char *start = at;
    g_autofree char *child = NULL;
    for (const char *marks = "["; *at != ']' || !child;
         marks = child && *marks == '[' ? "|" : ":") {
      size_t length = *at == *marks ? strcspn(at + 1, "[]|:") : 0;
      g_autofree char *name = g_strstrip(g_strndup(at + 1, length));
      if (!*name)
        return FAIL(error, INPUT, "%s, character %ld: expected a network such as [A][B|A][C|A:B]",
                    dag->source, g_utf8_pointer_to_offset(text, at) + 1);
      if (at == start) child = g_strdup(name);
      if (!add_arc(dag, at == start ? NULL : name, child, error)) return false;
      at += length + 1;
    }
  }
  return true;
}

Dag *dag_parse(const GString *text, const char *source, GError **error) {
  if (!g_utf8_validate_len(text->str, text->len, NULL))
    return FAIL_NULL(error, INPUT, "%s: this is not UTF-8 text", source);
  g_autoptr(Dag) dag = g_new0(Dag, 1);
  *dag = (Dag){g_strdup(source), g_ptr_array_new_with_free_func(g_free),
               g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref)};
  if (!(graph_is_dot(text->str) ? read_dot(dag, text, error)
                                : read_brackets(dag, text->str, error)))
    return NULL;
  return dag->names->len > 0 ? g_steal_pointer(&dag)
                             : FAIL_NULL(error, INPUT, "%s: the network has no variables", source);
}

void dag_free(Dag *dag) {
  g_ptr_array_unref(dag->names);
  g_ptr_array_unref(dag->parents);
  g_free(dag->source);
  g_free(dag);
}

typedef enum { UNSEEN, OPEN, PLACED } Mark;

/* Returns a variable on a cycle, or -1. */
static int place(const Dag *dag, int variable, Mark *mark, GPtrArray *order) {
  if (mark[variable] != UNSEEN) return mark[variable] == OPEN ? variable : -1;
  mark[variable] = OPEN;
  const GArray *parents = dag->parents->pdata[variable];
  for (int i = 0; i < LENGTH(parents); i++) {
    int on_cycle = place(dag, AT(parents, int, i), mark, order);
    if (on_cycle >= 0) return on_cycle;
  }
  mark[variable] = PLACED;
  g_ptr_array_add(order, dag->names->pdata[variable]);
  return -1;
}

const char **dag_order(const Dag *dag, GError **error) {
  g_autofree Mark *mark = g_new0(Mark, dag->names->len);
  g_autoptr(GPtrArray) order = g_ptr_array_new();
  for (int variable = 0; variable < LENGTH(dag->names); variable++) {
    int on_cycle = place(dag, variable, mark, order);
    if (on_cycle >= 0)
      return FAIL_NULL(error, INPUT, "%s: %s lies on a cycle", dag->source,
                       (char *)dag->names->pdata[on_cycle]);
  }
  g_ptr_array_add(order, NULL);
  return (const char **)g_ptr_array_steal(order, NULL);
}
