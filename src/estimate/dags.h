/* Causal graphs, drawn from the posterior over orders and parents. */
#pragma once

#include "discover/dag.h"

/* Draws that many under the mixed rival. Its odds between orders are too confident, so their square
 * roots are taken. Graphs 0 and 1 share an order, as do 2 and 3, and so on;
 * how well such twins agree tells how much doubt an order leaves.
 * Errors: ARGUMENT (no order is possible), LIMIT, STOPPED. */
Dag *dags_draw(Search search, int count, GRand *random, GError **error);

/* Whether a directed path leads from the one to the other. */
bool dag_has_path(const Dag *dag, int cause, int outcome);

/* A set to adjust for that blocks every back-door path, where there is a directed one. It does so
 * together with `given` too, whose members come before the cause. */
VariableSet dag_adjustment(const Dag *dag, int cause, int outcome, VariableSet given);
