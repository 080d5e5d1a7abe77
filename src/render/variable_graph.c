#include "render/variable_graph.h"

/* Past this many arrows, words on them would crowd each other out. */
enum { MOST_LABELLED = 14 };

/* A line's pattern says what its colour does, for those who cannot tell colours apart. */
static const struct {
  unsigned kinds;
  const char *words, *colour, *style, *arrow;
} looks[] = {{STEQ_DEPENDENCE_TOTAL, "total", "#222222", "solid", "normal"},
             {STEQ_DEPENDENCE_CONTEXT, "context", "#0072B2", "dashed", "normal"},
             {STEQ_DEPENDENCE_PARTIAL, "partial", "#C45500", "solid", "empty"},
             {STEQ_DEPENDENCE_CONTEXT | STEQ_DEPENDENCE_PARTIAL, "context, partial", "#8E4A9E",
              "dashed", "empty"},
             {STEQ_DEPENDENCE_LOCAL, "local", "#007A5A", "dotted", "normal"}};

static size_t look_of(unsigned kinds) {
  size_t look = 0;
  while (looks[look].kinds != kinds) look++;
  return look;
}

static void style_arrow(Agedge_t *edge, size_t look, bool with_words) {
  graph_set(edge, "color", looks[look].colour, "fontcolor", looks[look].colour, "style",
            looks[look].style, "arrowhead", looks[look].arrow, "penwidth", "1.5", "arrowsize",
            "0.8", "tooltip", looks[look].words, NULL);
  if (with_words) graph_set(edge, "label", looks[look].words, NULL);
}

/* One arrow of each kind that is used, between points that are not shown. */
static void add_legend(Graph *graph, const bool *is_used) {
  for (size_t look = 0; look < G_N_ELEMENTS(looks); look++) {
    if (!is_used[look]) continue;

    Agnode_t *from = graph_add_node(graph, "key%zu", look);
    Agnode_t *to = graph_add_node(graph, "key%zu_end", look);
    graph_set(from, "style", "invis", "label", " ", "height", "0.05", NULL);
    graph_set(to, "shape", "plaintext", "style", "solid", "label", looks[look].words, NULL);
    style_arrow(agedge(graph, from, to, NULL, 1), look, false);
  }
}

Graph *variable_graph(const SteqIndependences *found, bool stands_alone) {
  Graph *graph = picture_open("the dependences of the variables");
  graph_set(graph, "nodesep", "0.22", "ranksep", "0.4", "rankdir", stands_alone ? "LR" : "TB",
            NULL);
  graph_set_defaults(graph, AGNODE, "fontsize", "12", "height", "0.38", "margin", "0.12,0.04",
                     NULL);

  Agnode_t *vertices[MAX_VARIABLES] = {NULL};
  int arrows = 0;
  for (int place = 0; place < found->values->variables; place++) {
    int variable = found->order[place];
    vertices[variable] = graph_add_node(graph, "v%d", variable);
    graph_set_text(vertices[variable], "label", values_name(found->values, variable));
    arrows += independences_chart(found, variable)->parents;
  }

  bool with_words = stands_alone && arrows <= MOST_LABELLED;
  bool is_used[G_N_ELEMENTS(looks)] = {false};
  for (int place = 0; place < found->values->variables; place++) {
    const Chart *chart = independences_chart(found, found->order[place]);
    for (int i = 0; i < chart->parents; i++) {
      size_t look = look_of(chart->kinds[i]);
      Agedge_t *edge =
          agedge(graph, vertices[chart->parent[i]], vertices[chart->variable], NULL, 1);
      style_arrow(edge, look, with_words);
      is_used[look] = true;
    }
  }

  if (stands_alone && !with_words) add_legend(graph, is_used);
  return graph;
}
