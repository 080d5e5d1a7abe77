#include "formats/formats.h"
#include "model/builder.h"

typedef struct {
  Builder *builder;
  int node;
} Place;

static bool read_situation(Cursor *cursor, Place place);

/* A null stands for a key that is left out. */
static bool read_name(Cursor *cursor, Place place, const char *key, const char **name) {
  g_autoptr(json_t) value = cursor_value(cursor);
  if (!value) return false;
  g_autofree char *text = json_to_text(value);
  *name = builder_text(place.builder, text);
  return text || json_is_null(value) || cursor_fail(cursor, "\"%s\" must be a string", key);
}

enum { LABEL, TO, COUNT, ATOM };
static const char *const edge_keys[] = {"label", "to", "count", "atom", NULL};

static bool read_edge_key(Cursor *cursor, int key, void *data) {
  const Place *place = data;
  Draft *draft = builder_draft(place->builder, place->node);
  if (key == LABEL) return read_name(cursor, *place, "label", &draft->label);
  if (key == TO) return read_situation(cursor, *place);
  if (key == ATOM) return (draft->atom = cursor_atom(cursor, place->builder->atoms)) >= 0;
  g_autoptr(json_t) value = cursor_value(cursor);
  const char *problem = value ? json_to_count(value, &draft->count) : NULL;
  return value &&
         (!problem || builder_fail(place->builder, place->node, cursor->error, "%s", problem));
}

static bool read_edge(Cursor *cursor, int key G_GNUC_UNUSED, void *data) {
  const Place *parent = data;
  cursor_peek(cursor);
  Place place = {parent->builder,
                 builder_add(parent->builder, parent->node, NULL, cursor->line, cursor->error)};
  unsigned seen;
  if (place.node < 0 || !cursor_object(cursor, "an edge", edge_keys, read_edge_key, &place, &seen))
    return false;
  if (!builder_draft(place.builder, place.node)->label)
    return builder_fail(place.builder, parent->node, cursor->error, "an edge has no \"label\"");
  if (seen >> TO & 1 && seen & (1U << COUNT | 1U << ATOM))
    return builder_fail(
        place.builder, place.node, cursor->error,
        "an edge with \"to\" takes no \"count\" or \"atom\"; those belong to leaves");
  return true;
}

enum { VARIABLE, STAGE, EDGES };
static const char *const situation_keys[] = {"variable", "stage", "edges", NULL};

static bool read_situation_key(Cursor *cursor, int key, void *data) {
  const Place *place = data;
  if (key == EDGES) return cursor_array(cursor, "a list of edges", read_edge, data);
  Draft *draft = builder_draft(place->builder, place->node);
  return read_name(cursor, *place, situation_keys[key],
                   key == VARIABLE ? &draft->variable : &draft->stage);
}

static bool read_situation(Cursor *cursor, Place place) {
  unsigned seen;
  if (!cursor_object(cursor, "a situation", situation_keys, read_situation_key, &place, &seen))
    return false;
  return builder_draft(place.builder, place.node)->children > 0 ||
         builder_fail(place.builder, place.node, cursor->error, "the situation has no edges");
}

enum { FORMAT, VERSION_NUMBER, ROOT, R_TREE, R_STAGES, R_COUNTS, OUR_KEYS = 7 };
static const char *const model_keys[] = {"format", "version", "root", "tree",
                                         "stages", "counts",  NULL};

typedef struct {
  Builder *builder;
  json_t *from_r[3];
} Document;

static bool read_model_key(Cursor *cursor, int key, void *data) {
  Document *document = data;
  if (key == FORMAT) return cursor_format(cursor, "steq-tree");
  if (key == VERSION_NUMBER) return cursor_version(cursor);
  if (key != ROOT) return (document->from_r[key - R_TREE] = cursor_value(cursor)) != NULL;
  builder_draft(document->builder, 0)->line = cursor->line;
  return read_situation(cursor, (Place){document->builder, 0});
}

static SteqTree *read_document(Cursor *cursor, Document *document) {
  unsigned seen;
  if (!cursor_object(cursor, "a model", model_keys, read_model_key, document, &seen) ||
      !cursor_finish(cursor))
    return NULL;
  if (seen == OUR_KEYS) return builder_finish(document->builder, cursor->error);
  if (seen && !(seen & OUR_KEYS))
    return stagedtrees_read(document->from_r[0], document->from_r[1], document->from_r[2],
                            cursor->name, cursor->error);
  int key = 0;
  while ((seen >> key & 1) == (key <= ROOT)) key++;
  cursor_fail(cursor,
              key <= ROOT ? "the model has no \"%s\"" : "unknown key '%s' in a steq-tree model",
              model_keys[key]);
  return NULL;
}

SteqTree *json_model_read(const GString *text, const char *name, GError **error) {
  g_autoptr(Builder) builder = builder_new(name);
  Cursor cursor = cursor_start(text, name, error);
  Document document = {.builder = builder};
  SteqTree *tree = read_document(&cursor, &document);
  for (size_t i = 0; i < G_N_ELEMENTS(document.from_r); i++) json_decref(document.from_r[i]);
  return tree;
}
