/* The outcomes of a model: their names and counts. All members of a class share one Atoms. */
#pragma once

#include "base/setkey.h"
#include "model/learning.h"

/* A variable's value or, with variable -1, a piece of a plain name. Pieces join with "/". */
typedef struct {
  int variable;
  const char *text;
} Fact;

/* A name is a chain of facts. Chains share their beginnings, so deep trees stay small. */
typedef struct {
  int parent; /* the chain without its last fact: an earlier link, or -1 */
  int fact;
  int branches; /* links and atoms that go on from here */
} Link;

typedef struct {
  int count;
  gint64 total;         /* of the observations */
  GArray *last_link;    /* int, by atom: its name */
  GArray *observations; /* gint64, by atom */
  GArray *links;        /* Link, each different */
  GArray *facts;        /* Fact, each different; equal texts are one pointer */
  GPtrArray *variables; /* by variable: its name */
  Learning *learning;   /* NULL unless the model was learned */

  GStringChunk *strings;
  GHashTable *variable_ids; /* name -> variable */
  KeyMap fact_ids;          /* (variable, text) -> fact, until atoms_seal() */
  KeyMap link_ids;          /* (parent, fact) -> link, until atoms_seal() */
} Atoms;

Atoms *atoms_new(void);
Atoms *atoms_ref(Atoms *atoms);
void atoms_unref(Atoms *atoms);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Atoms, atoms_unref)

/* The chain `link` (-1: the empty one) with one more fact; `variable` may be NULL. */
int atoms_extend(Atoms *atoms, int link, const char *variable, const char *text);

/* The caller sees to it that the total does not overflow. */
int atoms_add(Atoms *atoms, int link, gint64 observations);

/* Frees what only atoms_extend() needs. */
void atoms_seal(Atoms *atoms);

static inline const Link *atoms_link(const Atoms *atoms, int link) {
  return &AT(atoms->links, Link, link);
}
static inline const Fact *atoms_fact(const Atoms *atoms, int fact) {
  return &AT(atoms->facts, Fact, fact);
}
static inline gint64 atoms_observed(const Atoms *atoms, int atom) {
  return AT(atoms->observations, gint64, atom);
}
static inline const char *atoms_variable(const Atoms *atoms, int variable) {
  return atoms->variables->pdata[variable];
}

/* From the atom's last fact to its first. */
#define FOR_LINKS(link, atoms, atom)                              \
  for (int link = AT((atoms)->last_link, int, atom); (link) >= 0; \
       (link) = atoms_link(atoms, link)->parent)

/* Replaces `facts` (ints) by those of the atom, first to last. */
void atoms_facts(const Atoms *atoms, int atom, GArray *facts);

/* The fact that gives the atom's value of a variable, or -1. */
int atoms_value(const Atoms *atoms, int atom, int variable);

bool atoms_is_plain(const Atoms *atoms, int atom);

/* Whether every atom is named by values of variables. */
bool atoms_have_variables(const Atoms *atoms);

/* The variable's number; or -1, with an error that lists the variables. */
int atoms_find_variable(const Atoms *atoms, const char *name, GError **error);

/* "Role=Crew, Sex=Male", or the plain name. */
char *atoms_describe(const Atoms *atoms, int atom);

/* Finds two atoms with one name. */
bool atoms_find_repeat(const Atoms *atoms, int *first, int *second);

/* For each atom of `from`, the atom of `to` with its name, or -1. */
int *atoms_match(const Atoms *from, const Atoms *to);
