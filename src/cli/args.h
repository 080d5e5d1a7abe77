/* Commands and their arguments. A bad option ends the program with a usage message. */
#pragma once

#include <glib.h>
#include <stdbool.h>

typedef enum { STATUS_DONE, STATUS_NO, STATUS_BAD_INPUT, STATUS_STOPPED } Status;

typedef struct {
  const char *name;
  const char *value; /* its name in the help; NULL for a switch. "X..." may repeat. */
  const char *help;
  char letter;
} Flag;

typedef struct Args Args;

typedef struct {
  const char *name, *operands, *summary, *example;
  guint fewest_operands, most_operands;
  const Flag *options; /* ends with a zeroed one */
  Status (*run)(const Args *args, GError **error);
} Command;

/* NULL if the words asked for help, and got it. */
Args *args_parse(const Command *command, char **words);
void args_free(Args *args);
G_GNUC_NORETURN void args_refuse(const Args *args, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* Lists end with NULL. An option that the command lacks is one that was not given. */
const char *const *args_operands(const Args *args);
const char *const *args_list(const Args *args, const char *name);
bool args_has(const Args *args, const char *name);
const char *args_text(const Args *args, const char *name, const char *otherwise);
const char *args_required(const Args *args, const char *name);
guint64 args_integer(const Args *args, const char *name, guint64 least, guint64 most,
                     guint64 otherwise);
double args_to_positive(const Args *args, const char *name, const char *text);
double args_positive(const Args *args, const char *name, double otherwise);

/* The value's place in `choices`; 0 if the option is not given. */
int args_choice(const Args *args, const char *name, const char *const *choices);

/* At most one of these options may be given. */
void args_exclusive(const Args *args, ...) G_GNUC_NULL_TERMINATED;

/* "A,B,C" as names; a backslash keeps a comma. NULL if the option is not given. */
char **args_names(const Args *args, const char *name);

/* The same for any text, and for "," or "+". */
char **args_split(const char *text, char separator);
