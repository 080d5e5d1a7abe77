/* One model, with the best order under BDepu. All errors: ARGUMENT (no order is possible), LIMIT,
 * STOPPED. */
#pragma once

#include "discover/model.h"

/* The best staged tree. */
Model *best_staged_model(Search search, GError **error);

/* That or the best network, whichever scores higher. */
Model *best_model(Search search, GError **error);

/* One of that family, whose order is near that of the columns and scores within `tolerance` of the
 * best. */
Model *best_model_near_columns(Search search, Family family, double tolerance, GError **error);

/* Sets the error for knowledge that leaves no order. Returns false. */
bool fail_no_order(const Sample *sample, GError **error);
