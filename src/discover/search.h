/* The search for a best model at one alpha. */
#pragma once

#include "discover/model.h"
#include "discover/ordering.h"

typedef struct {
  const Sample *sample;
  const Ties *ties;           /* from search_prepare(); not needed for a given order */
  const VariableSet *earlier; /* by variable, with all that follows from it */
  double alpha;
  int families; /* those numbered below this compete */
  int threads;
  Budget *budget;
} Search;

typedef struct {
  Model *model;
  int parents_tried; /* all sets up to this size were */
  bool is_exhaustive;

  /* [a][b]: the best score with a before b. Not for a given order. */
  double best_with[MOST_ORDERED][MOST_ORDERED];
} Found;

/* Errors: LIMIT. */
bool search_require_few_columns(const Table *table, GError **error);

/* Errors: LIMIT, STOPPED. */
Ties *search_prepare(const Sample *sample, Budget *budget, GError **error);

/* The caller frees the model. Errors: ARGUMENT (no order is possible), LIMIT, STOPPED. */
bool search_all_orders(const Search *search, Found *found, GError **error);

/* The same where `earlier` leaves just that order. */
bool search_given_order(const Search *search, const int *order, Found *found, GError **error);
