/* The export of R's stagedtrees: levels, stages and counts of a full product tree. */
#include "formats/formats.h"
#include "model/builder.h"

typedef struct {
  Builder *builder;
  json_t *levels, *stages, *counts;
  GError **error;
} Export;

/* jsonlite writes a vector of one as a scalar when asked to unbox. */
static size_t vector_length(const json_t *vector) {
  if (json_is_array(vector)) return json_array_size(vector);
  return json_is_string(vector) || json_is_number(vector);
}

static const json_t *vector_item(const json_t *vector, size_t i) {
  return json_is_array(vector) ? json_array_get(vector, i) : vector;
}

static bool check_sizes(const Export *export) {
  const char *name = export->builder->source;
  if (json_object_size(export->levels) == 0)
    return FAIL(export->error, INPUT, "%s: \"tree\" must map each variable to its levels", name);
  if (json_object_size(export->levels) > MAX_DEPTH)
    return FAIL(export->error, LIMIT, "%s: \"tree\" has more than %d variables, which is the limit",
                name, MAX_DEPTH);
  size_t situations = 1;
  for (void *at = json_object_iter(export->levels); at;
       at = json_object_iter_next(export->levels, at)) {
    const char *variable = json_object_iter_key(at);
    size_t levels = vector_length(json_object_iter_value(at)),
           stages = vector_length(json_object_get(export->stages, variable));
    if (levels == 0)
      return FAIL(export->error, INPUT, "%s: tree.%s: the variable has no levels", name, variable);
    if (stages != situations && (stages > 0 || situations > 1))
      return FAIL(export->error, INPUT, "%s: stages.%s: %zu stages are listed for %zu situations",
                  name, variable, stages, situations);
    situations *= levels;
    if (situations > MAX_ATOMS)
      return FAIL(export->error, LIMIT,
                  "%s: tree.%s: the tree has more than %d atoms, which is the limit", name,
                  variable, MAX_ATOMS);
  }
  for (void *at = json_object_iter(export->stages); at;
       at = json_object_iter_next(export->stages, at))
    if (!json_object_get(export->levels, json_object_iter_key(at)))
      return FAIL(export->error, INPUT, "%s: stages.%s: \"tree\" has no such variable", name,
                  json_object_iter_key(at));
  if (export->counts && vector_length(export->counts) != situations)
    return FAIL(export->error, INPUT, "%s: counts: %zu counts are listed for %zu atoms", name,
                vector_length(export->counts), situations);
  return true;
}

/* `number` counts the nodes of this level in lexicographic order. */
static bool grow(const Export *export, int node, void *level, size_t number) {
  Builder *builder = export->builder;
  Draft *draft = builder_draft(builder, node);
  if (!level) {
    const char *problem =
        export->counts ? json_to_count(vector_item(export->counts, number), &draft->count) : NULL;
    return !problem ||
           builder_fail(builder, node, export->error, "count %zu: %s", number + 1, problem);
  }
  const char *variable = json_object_iter_key(level);
  const json_t *values = json_object_iter_value(level),
               *stages = json_object_get(export->stages, variable);
  draft->variable = builder_text(builder, variable);
  if (node > 0 && vector_length(stages) > 0) {
    g_autofree char *local = json_to_text(vector_item(stages, number));
    if (!local)
      return builder_fail(builder, node, export->error, "stage %zu of %s must be a string",
                          number + 1, variable);
    /* Escaping keeps "a:b" + "c" apart from "a" + "b:c". */
    g_autofree char *escaped = g_uri_escape_string(local, " ", TRUE);
    g_autofree char *stage = g_strdup_printf("%s:%s", variable, escaped);
    draft->stage = builder_text(builder, stage);
  }
  for (size_t i = 0; i < vector_length(values); i++) {
    g_autofree char *label = json_to_text(vector_item(values, i));
    if (!label)
      return builder_fail(builder, node, export->error, "level %zu of %s must be a string", i + 1,
                          variable);
    int child = builder_add(builder, node, label, 0, export->error);
    if (child < 0 || !grow(export, child, json_object_iter_next(export->levels, level),
                           number * vector_length(values) + i))
      return false;
  }
  return true;
}

/* A tool that sorts keys loses the order of the variables, but the numbers of stages tell it. */
static json_t *in_tree_order(json_t *levels, const json_t *stages) {
  json_t *ordered = json_object();
  size_t situations = 1;
  for (void *at = json_object_size(levels) <= MAX_DEPTH ? json_object_iter(levels) : NULL; at;) {
    const char *variable = json_object_iter_key(at);
    bool is_next = !json_object_get(ordered, variable) &&
                   MAX(vector_length(json_object_get(stages, variable)), 1) == situations;
    if (is_next) json_object_set(ordered, variable, json_object_iter_value(at));
    situations *= is_next ? vector_length(json_object_iter_value(at)) : 1;
    at = is_next ? json_object_iter(levels) : json_object_iter_next(levels, at);
  }
  json_object_update_missing(ordered, levels);
  return ordered;
}

SteqTree *stagedtrees_read(json_t *levels, json_t *stages, json_t *counts, const char *name,
                           GError **error) {
  g_autoptr(Builder) builder = builder_new(name);
  g_autoptr(json_t) ordered = in_tree_order(levels, stages);
  Export export = {builder, ordered, stages, counts, error};
  return check_sizes(&export) && grow(&export, 0, json_object_iter(ordered), 0)
             ? builder_finish(builder, error)
             : NULL;
}
