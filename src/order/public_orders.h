/* What stands behind SteqOrders. */
#pragma once

#include "model/tree.h"
#include "order/orders.h"

struct SteqOrders {
  SteqTree *tree;
  Orders *orders;
  char *count;
};
