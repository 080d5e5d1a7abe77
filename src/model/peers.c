#include "model/peers.h"

/* Single-edge stages can have the same atoms, and so their labels go by number. */
static SetKey label_identity(const Index *index, int node) {
  int stage = index->shape->code[index->parent[node]];
  if (index->shape->arity[stage] == 1) return key_mix_pair((guint64)stage, 0);
  return key_mix(index->label_key[index->label[node]]);
}

SetKey *index_monomials(const Index *index) {
  SetKey *monomial = g_new0(SetKey, index->shape->nodes);
  for (int node = 1; node < index->shape->nodes; node++)
    monomial[node] = monomial[index->parent[node]] + label_identity(index, node);
  return monomial;
}

Peers peers_find(const Index *index) {
  if (!index->has_repeats) return (Peers){0};

  int nodes = index->shape->nodes;
  g_autofree SetKey *monomial = index_monomials(index);
  g_autofree int *first = ints_filled(nodes, 0); /* by node: the first with its monomial */
  g_autofree int *size = ints_filled(nodes, 0);  /* by such a first node */
  g_auto(KeyMap) first_with = {0};
  for (int node = 0; node < nodes; node++) {
    first[node] = keymap_intern(&first_with, monomial[node], node);
    size[first[node]]++;
  }

  Peers peers = {.node = ints_filled(nodes, 0), .start = ints_filled(nodes + 1, 0)};
  g_autofree int *place = ints_filled(nodes, 0); /* by first node: where its next peer goes */
  for (int node = 0; node < nodes; node++) {
    if (size[first[node]] == 1) continue;

    if (first[node] == node) {
      place[node] = peers.start[peers.groups];
      peers.groups++;
      peers.start[peers.groups] = place[node] + size[node];
    }
    peers.node[place[first[node]]++] = node;
  }
  return peers;
}

void peers_clear(Peers *peers) {
  g_free(peers->node);
  g_free(peers->start);
  *peers = (Peers){0};
}
