/* The core's objects, as R holds them.
 *
 * An external pointer is lost when R saves it, and a tree must not be. So to R a tree holds a
 * string, its JSON, which is written only if R looks at it, as it does to save it. Until then, the
 * pointer stands behind that string (it is an "ALTREP"). A plain string is read again when it is
 * next used. */
#include "glue.h"

#include <R_ext/Altrep.h>

static R_altrep_class_t lazy_text;

static SEXP tag(void) { return Rf_install("steq"); }

/* ---- External pointers ---- */

static void finalise(SEXP pointer) {
  if (R_ExternalPtrAddr(pointer)) object_unref(R_ExternalPtrAddr(pointer));
  R_ClearExternalPtr(pointer);
}

/* R sees only the pointers, so by itself it would collect large trees far too seldom. */
static void collect_now_and_then(const Object *object) {
  const double bytes_between_collections = 2e8;
  static double bytes;
  bytes += object_bytes(object);
  if (bytes < bytes_between_collections) return;

  bytes = 0;
  R_gc();
}

static SEXP pointer_to(Object *object) {
  collect_now_and_then(object);
  SEXP pointer = PROTECT(R_MakeExternalPtr(NULL, tag(), R_NilValue));
  R_RegisterCFinalizerEx(pointer, finalise, TRUE);
  R_SetExternalPtrAddr(pointer, object_ref(object));
  UNPROTECT(1);
  return pointer;
}

static Object *object_behind(SEXP pointer) {
  if (R_ExternalPtrTag(pointer) != tag() || !R_ExternalPtrAddr(pointer))
    fail("argument", "tables, iterators and the report of a discovery do not survive "
                     "saving; make this one again");
  return R_ExternalPtrAddr(pointer);
}

/* ---- The lazy string. Its first datum is the pointer, and its second the text, once written. ----
 */

static SEXP written(SEXP text) {
  if (R_altrep_data2(text) == R_NilValue) {
    SEXP format = PROTECT(Rf_mkString("json"));
    R_set_altrep_data2(text, call_with_two("text", "tree", R_altrep_data1(text), "format", format));
    UNPROTECT(1);
  }
  return R_altrep_data2(text);
}

static R_xlen_t text_length(G_GNUC_UNUSED SEXP text) { return 1; }
static SEXP text_element(SEXP text, R_xlen_t i) { return STRING_ELT(written(text), i); }
static void *text_data(SEXP text, G_GNUC_UNUSED Rboolean is_for_writing) {
  return (void *)STRING_PTR_RO(written(text));
}

static SEXP text_copy(SEXP text, G_GNUC_UNUSED Rboolean is_deep) {
  return R_new_altrep(lazy_text, R_altrep_data1(text), R_altrep_data2(text));
}

void register_trees(DllInfo *library) {
  lazy_text = R_make_altstring_class("lazy_text", "steq", library);
  R_set_altrep_Length_method(lazy_text, text_length);
  R_set_altrep_Duplicate_method(lazy_text, text_copy);
  R_set_altvec_Dataptr_method(lazy_text, text_data);
  R_set_altstring_Elt_method(lazy_text, text_element);
}

/* ---- Both ways ---- */

SEXP from_object(Object *object) {
  if (object_kind(object) != OBJECT_TREE) return pointer_to(object);

  SEXP pointer = PROTECT(pointer_to(object));
  SEXP tree = PROTECT(Rf_mkNamed(VECSXP, (const char *[]){"json", ""}));
  SET_VECTOR_ELT(tree, 0, R_new_altrep(lazy_text, pointer, R_NilValue));
  Rf_setAttrib(tree, R_ClassSymbol, PROTECT(Rf_mkString("steq_tree")));
  UNPROTECT(3);
  return tree;
}

Object *object_in(SEXP held) {
  if (TYPEOF(held) == EXTPTRSXP) return object_behind(held);
  if (TYPEOF(held) != VECSXP || Rf_xlength(held) != 1)
    fail("argument", "this steq_tree is damaged");

  /* The new string has the same value, so other references to the tree see no change. */
  if (!R_altrep_inherits(VECTOR_ELT(held, 0), lazy_text)) {
    SEXP name = PROTECT(Rf_mkString("the saved tree"));
    SET_VECTOR_ELT(
        held, 0, VECTOR_ELT(call_with_two("parse", "text", VECTOR_ELT(held, 0), "name", name), 0));
    UNPROTECT(1);
  }
  return object_behind(R_altrep_data1(VECTOR_ELT(held, 0)));
}
