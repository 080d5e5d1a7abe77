/* Errors, notes, and the names that all parts of the library share. */
#ifndef STEQ_BASE_H
#define STEQ_BASE_H

#include <glib.h>

G_BEGIN_DECLS

#define STEQ_ERROR (steq_error_quark())

typedef enum {
  STEQ_ERROR_INPUT,           /* malformed model, table or prior */
  STEQ_ERROR_IO,              /* a file could not be read or written */
  STEQ_ERROR_ARGUMENT,        /* a name or number that is not allowed */
  STEQ_ERROR_NOT_SQUARE_FREE, /* only from steq_tree_require_square_free() */
  STEQ_ERROR_MOVE,            /* a move or an order that does not apply */
  STEQ_ERROR_LIMIT,           /* past a documented limit, or the budget's memory */
  STEQ_ERROR_SCORE,           /* a score gave no finite number */
  STEQ_ERROR_STOPPED          /* time or cancellation ended a job that has no partial result */
} SteqError;

typedef enum {
  STEQ_CLASS_ALL,      /* every tree of the model: statistical equivalence */
  STEQ_CLASS_SWAP,     /* those with the same labels: polynomial equivalence */
  STEQ_CLASS_VARIABLES /* the members of ALL whose florets each split by one variable */
} SteqClass;

/* The error domain. */
GQuark steq_error_quark(void);

/* The library's version. */
const char *steq_version(void);

/* "all", "swap" or "variables". */
const char *steq_class_name(SteqClass which);

/* Receives a sentence that the user should be told, such as what was guessed or left out. */
typedef void (*SteqNoteFunc)(const char *note, gpointer data);

/* A size as messages show it: "58,472" or "about 8.84e87" if it is exact, and otherwise
 * "at least 58,472" or "at least 8.84e87". */
char *steq_describe_size(const char *digits, gboolean exact);

/* The same for an upper bound, which is rounded up: "at most 58,472" or "at most 8.85e87". */
char *steq_describe_upper_bound(const char *digits);

/* The one of `names`, which end with NULL, that `typed` is most likely a slip for; or NULL. */
const char *steq_closest_name(const char *typed, const char *const *names);

G_END_DECLS

#endif
