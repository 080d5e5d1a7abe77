#include "discover/options.h"

#include "base/text.h"
#include "order/precedence.h"

#include <math.h>

SteqDiscoverOptions *steq_discover_options_new(void) {
  SteqDiscoverOptions *options = g_new0(SteqDiscoverOptions, 1);
  options->alphas = ARRAY_OF(double);
  options->before = texts_new();
  options->impossible = g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref);
  steq_discover_options_set_alphas(options, (double[]){STEQ_DISCOVER_ALPHA}, 1, NULL);
  return options;
}

void steq_discover_options_free(SteqDiscoverOptions *options) {
  if (!options) return;
  g_array_unref(options->alphas);
  g_ptr_array_unref(options->before);
  g_ptr_array_unref(options->impossible);
  g_free(options);
}

void steq_discover_options_set_zeros(SteqDiscoverOptions *options, SteqZeros zeros) {
  options->zeros = zeros;
}

void steq_discover_options_set_missing(SteqDiscoverOptions *options, SteqMissing missing) {
  options->missing = missing;
}

void steq_discover_options_set_threads(SteqDiscoverOptions *options, int threads) {
  options->threads = threads;
}

void steq_discover_options_set_notes(SteqDiscoverOptions *options, SteqNoteFunc note,
                                     gpointer data) {
  options->listener = (Listener){note, data};
}

bool require_sparse_alpha(double alpha, GError **error) {
  return (alpha >= 1e-9 && alpha <= 1e9) ||
         FAIL(error, ARGUMENT, "alpha must be from 1e-9 to 1e9 here, not %s",
              number_format("%g", alpha).text);
}

gboolean steq_discover_options_set_alphas(SteqDiscoverOptions *options, const double *alphas,
                                          int count, GError **error) {
  if (count < 1) return FAIL(error, ARGUMENT, "there must be at least one alpha");
  for (int i = 0; i < count; i++)
    if (!require_sparse_alpha(alphas[i], error)) return FALSE;

  RESIZE(options->alphas, 0);
  g_array_append_vals(options->alphas, alphas, (guint)count);
  if (count == 1) g_array_append_vals(options->alphas, ((double[]){*alphas / 4, *alphas * 4}), 2);
  return TRUE;
}

/* Tables keep their text composed, so names are too. */
static void add_name(GPtrArray *texts, const char *name) {
  char *composed = text_composed(name);
  g_ptr_array_add(texts, composed ? composed : g_utf8_make_valid(name, -1));
}

void steq_discover_options_add_before(SteqDiscoverOptions *options, const char *first,
                                      const char *second) {
  add_name(options->before, first);
  add_name(options->before, second);
}

void steq_discover_options_add_impossible(SteqDiscoverOptions *options, const char *const *columns,
                                          const char *const *values) {
  GPtrArray *texts = texts_new();
  for (int i = 0; columns[i] && values[i]; i++) {
    add_name(texts, columns[i]);
    add_name(texts, values[i]);
  }
  g_ptr_array_add(options->impossible, texts);
}

bool options_find_earlier(const SteqDiscoverOptions *options, const Sample *sample,
                          VariableSet *earlier, GError **error) {
  ZERO(earlier, sample->variables);
  const char *const *names = texts_list(options->before);
  for (int i = 0; i < LENGTH(options->before); i += 2) {
    int first = sample_find_variable(sample, names[i], error);
    int second = first < 0 ? -1 : sample_find_variable(sample, names[i + 1], error);
    if (second < 0) return false;

    if (!precedence_add(earlier, sample->variables, first, second))
      return FAIL(error, ARGUMENT, "%s: the stated orders go round in a circle at %s before %s",
                  sample->source, names[i], names[i + 1]);
  }
  return true;
}
