#include "arguments.h"

/* ---- Objects ---- */

Object *object_new(ObjectKind kind, void *pointer, GDestroyNotify destroy) {
  Object *object = g_atomic_rc_box_new(Object);
  *object = (Object){kind, pointer, destroy};
  return object;
}

static void object_clear(gpointer data) {
  Object *object = data;
  object->destroy(object->pointer);
}

double object_bytes(const Object *object) {
  const double any_other = 1e6;
  return object->kind == OBJECT_TREE ? tree_bytes(object->pointer) : any_other;
}

ObjectKind object_kind(const Object *object) { return object->kind; }
Object *object_ref(Object *object) { return g_atomic_rc_box_acquire(object); }
void object_unref(Object *object) { g_atomic_rc_box_release_full(object, object_clear); }

/* ---- Setting up a call ---- */

static GPtrArray *objects_new(void) {
  return g_ptr_array_new_with_free_func((GDestroyNotify)object_unref);
}

static void argument_free(gpointer data) {
  Argument *argument = data;
  g_ptr_array_unref(argument->texts);
  g_array_unref(argument->numbers);
  g_ptr_array_unref(argument->objects);
  g_free(argument);
}

Call *call_new(const char *operation, Host host) {
  Call *call = g_new0(Call, 1);
  *call = (Call){.operation = g_strdup(operation),
                 .host = host,
                 .arguments = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, argument_free),
                 .budget = steq_budget_new(),
                 .objects = objects_new(),
                 .remarks = g_ptr_array_new_with_free_func(g_free),
                 .remark_kinds = g_array_new(FALSE, FALSE, sizeof(RemarkKind))};
  return call;
}

void call_free(Call *call) {
  g_clear_error(&call->error);
  g_clear_pointer(&call->result, g_variant_unref);
  g_array_unref(call->remark_kinds);
  g_ptr_array_unref(call->remarks);
  g_ptr_array_unref(call->objects);
  steq_budget_free(call->budget);
  g_hash_table_unref(call->arguments);
  g_free(call->operation);
  g_free(call);
}

void call_begin_argument(Call *call, const char *name) {
  call->last = g_new0(Argument, 1);
  *call->last = (Argument){g_ptr_array_new_null_terminated(1, g_free, TRUE),
                           g_array_new(FALSE, FALSE, sizeof(double)), objects_new(), false};
  g_hash_table_replace(call->arguments, g_strdup(name), call->last);
}

/* An array grows to twice what it needs. */
static bool has_room_for(Call *call, double bytes) {
  return !call->error && steq_budget_afford(NULL, 2 * bytes, "steq", "the arguments", &call->error);
}

void call_add_text(Call *call, const char *text) {
  enum { TEXTS_BETWEEN_CHECKS = 4096, BYTES_A_TEXT = 32 };
  GPtrArray *texts = call->last->texts;
  double bytes = (double)strlen(text);
  if (texts->len % TEXTS_BETWEEN_CHECKS == 0) bytes += (double)texts->len * BYTES_A_TEXT;
  if (has_room_for(call, bytes)) g_ptr_array_add(texts, g_strdup(text));
}

void call_add_numbers(Call *call, const double *numbers, size_t count) {
  GArray *all = call->last->numbers;
  if (count > G_MAXINT - all->len && !call->error)
    SET_ERROR(&call->error, LIMIT, "an argument has more than the limit of 2^31 - 1 numbers");
  if (has_room_for(call, (double)count * sizeof(double)))
    g_array_append_vals(all, numbers, (guint)count);
}

void call_add_object(Call *call, Object *object) {
  g_ptr_array_add(call->last->objects, object_ref(object));
}
void call_add_function(Call *call) { call->last->is_function = true; }

/* ---- Running it ---- */

bool call_may_go_on(Call *call) {
  if (!call->host_has_failed && !call->host.may_go_on(call->host.data))
    call->host_has_failed = true;
  return !call->host_has_failed;
}

static gboolean show_progress(G_GNUC_UNUSED SteqActivity activity, G_GNUC_UNUSED guint64 done,
                              gpointer call) {
  return call_may_go_on(call);
}

static const Operation *find_operation(const char *name, GError **error) {
  const Operation *const lists[] = {tree_operations,     peer_operations,   table_operations,
                                    learning_operations, move_operations,   class_operations,
                                    search_operations,   member_operations, meaning_operations,
                                    picture_operations};
  for (size_t i = 0; i < G_N_ELEMENTS(lists); i++)
    for (const Operation *operation = lists[i]; operation->name; operation++)
      if (strcmp(operation->name, name) == 0) return operation;
  return FAIL_NULL(error, ARGUMENT, "there is no operation '%s'", name);
}

static GVariant *run(Call *call, GError **error) {
  const Operation *operation = find_operation(call->operation, error);
  if (!operation || !arguments_check(call, operation->signature, error)) return NULL;

  if (arg_is_given(call, "time_limit"))
    steq_budget_set_seconds(call->budget, arg_number(call, "time_limit", 0));
  steq_budget_set_max_memory(call->budget, (guint64)arg_number(call, "max_memory", 0));
  steq_budget_set_progress(call->budget, show_progress, call);
  return operation->run(call, error);
}

GVariant *call_run(Call *call) {
  GVariant *result = call->error ? NULL : run(call, &call->error);
  if (result) {
    call->result = g_variant_ref_sink(result);
    return call->result;
  }

  g_assert(call->error);

  /* A message may quote a file's name, which need not be UTF-8. */
  g_autofree char *message = call->error->message;
  call->error->message = g_utf8_make_valid(message, -1);
  return NULL;
}

const char *call_error_kind(const Call *call) {
  switch (call->error->domain == STEQ_ERROR ? call->error->code : STEQ_ERROR_IO) {
  case STEQ_ERROR_IO: return "io";
  case STEQ_ERROR_ARGUMENT: return "argument";
  case STEQ_ERROR_MOVE: return "move";
  case STEQ_ERROR_LIMIT: return "limit";
  case STEQ_ERROR_SCORE: return "score";
  case STEQ_ERROR_STOPPED: return "stopped";
  default: return "input";
  }
}

const char *call_error_message(const Call *call) { return call->error->message; }
Object *call_object(const Call *call, gint32 handle) { return call->objects->pdata[handle]; }

/* ---- Remarks ---- */

void call_remark_that(Call *call, RemarkKind kind, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  g_autofree char *text = g_strdup_vprintf(format, arguments);
  va_end(arguments);

  g_ptr_array_add(call->remarks, g_utf8_make_valid(text, -1));
  g_array_append_val(call->remark_kinds, kind);
}

void call_note(const char *note, gpointer call) {
  /* The language says that it is a warning. */
  const char *mark = strstr(note, ": warning: ");
  if (mark)
    call_remark_that(call, REMARK_DOUBT, "%.*s%s", (int)(mark - note), note,
                     mark + strlen(": warning"));
  else call_remark_that(call, REMARK_NOTE, "%s", note);
}

const char *call_remark(const Call *call, guint i, RemarkKind *kind) {
  if (i >= call->remarks->len) return NULL;
  *kind = g_array_index(call->remark_kinds, RemarkKind, i);
  return call->remarks->pdata[i];
}

const char *stop_name(SteqStop stop) {
  static const char *const names[] = {[STEQ_STOP_LIMIT] = "limit",
                                      [STEQ_STOP_MEMORY] = "memory",
                                      [STEQ_STOP_TIME] = "time",
                                      [STEQ_STOP_CANCELLED] = "interrupt"};
  return names[stop];
}

const char *stop_reason(SteqStop stop) {
  if (stop == STEQ_STOP_TIME) return "time ran out";
  if (stop == STEQ_STOP_MEMORY) return "memory ran out";
  return stop == STEQ_STOP_LIMIT ? "a limit on size was reached" : "it was interrupted";
}
