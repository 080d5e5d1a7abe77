/* Stages as colours in DOT, as cegpy and people draw them. */
#pragma once

#include "base/notes.h"
#include "formats/graph.h"
#include "model/builder.h"

typedef struct Colours Colours;

/* Borrows the graph. */
Colours *colours_new(Graph *graph);
void colours_free(Colours *colours);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Colours, colours_free)

/* Gives the draft of a situation, which has its edges, the stage of its vertex's colour. Errors:
 * INPUT, if the stage has other labels elsewhere. */
bool colours_set_stage(Colours *colours, Agnode_t *vertex, Builder *builder, int node,
                       GError **error);

/* The number in preorder matters for a stage's name, so each situation is met here first. */
void colours_meet(Colours *colours, Agnode_t *vertex);

/* Once all are set: tells of colours that may not mean what they are taken for. */
void colours_tell_doubts(const Colours *colours, Listener listener, const char *source);
