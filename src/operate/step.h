/* A move in the user's terms: what it does, and what to type for it. */
#pragma once

#include "model/tree.h"
#include "operate/operate.h"

typedef struct {
  MoveKind kind;
  char *at; /* a path; NULL for a step on the whole tree */
  char *description;
  GPtrArray *arguments; /* for the command that step_command() names */
  SteqTree *result;     /* may be NULL */
} Step;

Step *step_new(MoveKind kind, const char *at);
Step *step_for_move(const SteqTree *tree, const Move *move);
Step *step_for_expansion(const SteqTree *tree, int stage, const GArray *positions);
void step_free(Step *step);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Step, step_free)

/* "swap" or "resize". */
const char *step_command(const Step *step);

/* The arguments, quoted for a shell. */
char *step_shell_arguments(const Step *step);
