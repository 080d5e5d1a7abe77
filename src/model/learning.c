#include "model/learning.h"

Learning *learning_new(void) {
  Learning *learning = g_new0(Learning, 1);
  learning->stated = texts_new();
  learning->structural = texts_new();
  return learning;
}

static GPtrArray *copy_names(const GPtrArray *names) {
  GPtrArray *copy = texts_new();
  for (int i = 0; i < LENGTH(names); i++) g_ptr_array_add(copy, g_strdup(names->pdata[i]));
  return copy;
}

Learning *learning_copy(const Learning *learning) {
  if (!learning) return NULL;

  Learning *copy = g_new0(Learning, 1);
  copy->stated = copy_names(learning->stated);
  copy->structural = copy_names(learning->structural);
  if (learning->supported) copy->supported = copy_names(learning->supported);
  return copy;
}

void learning_free(Learning *learning) {
  g_ptr_array_unref(learning->stated);
  g_ptr_array_unref(learning->structural);
  g_clear_pointer(&learning->supported, g_ptr_array_unref);
  g_free(learning);
}
