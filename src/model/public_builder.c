/* The builder as callers see it: it trusts no argument, and remembers the first mistake. */
#include "model/builder.h"

struct SteqBuilder {
  Builder *builder;
  GError *mistake;
  bool is_finished;
};

SteqBuilder *steq_builder_new(const char *name) {
  g_autofree char *source = g_utf8_make_valid(name, -1);
  SteqBuilder *handle = g_new0(SteqBuilder, 1);
  handle->builder = builder_new(source);
  return handle;
}

void steq_builder_free(SteqBuilder *handle) {
  if (!handle) return;
  builder_free(handle->builder);
  g_clear_error(&handle->mistake);
  g_free(handle);
}

static bool may_change(SteqBuilder *handle, int vertex) {
  if (handle->mistake || handle->is_finished) return false;
  return IS_BELOW(vertex, LENGTH(handle->builder->drafts)) ||
         FAIL(&handle->mistake, ARGUMENT, "%s: there is no vertex %d", handle->builder->source,
              vertex);
}

static bool accepts_text(SteqBuilder *handle, int vertex, const char *text, const char *what) {
  if (!text || !*text)
    return builder_fail(handle->builder, vertex, &handle->mistake, "%s is empty", what);
  if (!g_utf8_validate(text, -1, NULL))
    return builder_fail(handle->builder, vertex, &handle->mistake, "%s is not UTF-8", what);
  if (strlen(text) > MAX_TEXT_BYTES)
    return builder_fail(handle->builder, vertex, &handle->mistake,
                        "%s is longer than the limit of %d bytes", what, MAX_TEXT_BYTES);
  return true;
}

int steq_builder_add_edge(SteqBuilder *handle, int parent, const char *label) {
  if (!may_change(handle, parent) || !accepts_text(handle, parent, label, "a label")) return -1;
  return builder_add(handle->builder, parent, label, 0, &handle->mistake);
}

void steq_builder_set_variable(SteqBuilder *handle, int vertex, const char *variable) {
  if (may_change(handle, vertex) &&
      (!variable || accepts_text(handle, vertex, variable, "a variable")))
    builder_draft(handle->builder, vertex)->variable = builder_text(handle->builder, variable);
}

void steq_builder_set_stage(SteqBuilder *handle, int vertex, const char *stage) {
  if (may_change(handle, vertex) && (!stage || accepts_text(handle, vertex, stage, "a stage name")))
    builder_draft(handle->builder, vertex)->stage = builder_text(handle->builder, stage);
}

void steq_builder_set_count(SteqBuilder *handle, int vertex, gint64 count) {
  if (!may_change(handle, vertex)) return;
  if (count < 0)
    builder_fail(handle->builder, vertex, &handle->mistake, "a count cannot be negative");
  else builder_draft(handle->builder, vertex)->count = count;
}

void steq_builder_set_prior(SteqBuilder *handle, int vertex, double prior) {
  if (!may_change(handle, vertex)) return;
  if (vertex == 0) builder_fail(handle->builder, 0, &handle->mistake, "no edge leads to the root");
  else builder_set_prior(handle->builder, vertex, prior, &handle->mistake);
}

void steq_builder_set_atom_name(SteqBuilder *handle, int vertex, const char *name) {
  if (!may_change(handle, vertex) || !accepts_text(handle, vertex, name, "an atom's name")) return;

  Draft *draft = builder_draft(handle->builder, vertex);
  if (draft->atom >= 0)
    builder_fail(handle->builder, vertex, &handle->mistake, "the atom is named twice");
  else draft->atom = atoms_extend(handle->builder->atoms, -1, NULL, name);
}

/* Whether a name can take a value of that variable: it is made of values, and of
 * other variables. */
static bool can_extend(const Atoms *atoms, int link, const char *variable) {
  for (; link >= 0; link = atoms_link(atoms, link)->parent) {
    int known = atoms_fact(atoms, atoms_link(atoms, link)->fact)->variable;
    if (known < 0 || strcmp(atoms_variable(atoms, known), variable) == 0) return false;
  }
  return true;
}

void steq_builder_add_atom_value(SteqBuilder *handle, int vertex, const char *variable,
                                 const char *value) {
  if (!may_change(handle, vertex) || !accepts_text(handle, vertex, variable, "a variable") ||
      !accepts_text(handle, vertex, value, "a value"))
    return;

  Draft *draft = builder_draft(handle->builder, vertex);
  if (can_extend(handle->builder->atoms, draft->atom, variable))
    draft->atom = atoms_extend(handle->builder->atoms, draft->atom, variable, value);
  else
    builder_fail(handle->builder, vertex, &handle->mistake,
                 "the atom already has a plain name, or a value of %s", variable);
}

/* Whether a vertex is a leaf is known only at the end. */
static bool check_roles(const Builder *builder, GError **error) {
  for (int vertex = 0; vertex < LENGTH(builder->drafts); vertex++) {
    const Draft *draft = builder_draft(builder, vertex);
    if (draft->children > 0 && (draft->count > 0 || draft->atom >= 0))
      return builder_fail(builder, vertex, error, "only a leaf has a count or an atom");
    if (draft->children == 0 && vertex > 0 && (draft->variable || draft->stage))
      return builder_fail(builder, vertex, error, "a leaf has no variable or stage");
  }
  return true;
}

SteqTree *steq_builder_finish(SteqBuilder *handle, GError **error) {
  if (handle->is_finished)
    return FAIL_NULL(error, ARGUMENT, "%s: the builder is finished already",
                     handle->builder->source);
  handle->is_finished = true;

  if (handle->mistake) {
    g_propagate_error(error, g_steal_pointer(&handle->mistake));
    return NULL;
  }
  return check_roles(handle->builder, error) ? builder_finish(handle->builder, error) : NULL;
}
