#include "glue.h"

#include <R_ext/Visibility.h>

/* A cast by way of this type draws no warning. */
typedef void (*AnyFunction)(void);

attribute_visible void R_init_steq(DllInfo *library) {
  static const R_CallMethodDef routines[] = {
      {"call_operation", (DL_FUNC)(AnyFunction)call_operation, 2},
      {"decode_png", (DL_FUNC)(AnyFunction)decode_png, 1},
      {0}};
  R_registerRoutines(library, NULL, routines, NULL, NULL);
  R_useDynamicSymbols(library, FALSE);
  register_trees(library);
}
