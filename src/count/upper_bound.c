#include "count/upper_bound.h"

/* ---- Drawings ---- */

/* `known` keeps the count for each node. */
static int count_leaves(const Diagrams *diagrams, int node, GHashTable *known) {
  if (node == LEAF) return 1;

  int leaves = table_get(known, GINT_TO_POINTER(node));
  if (leaves >= 0) return leaves;

  leaves = 0;
  for (int i = 0; i < node_arity(diagrams, node); i++)
    leaves += count_leaves(diagrams, node_child(diagrams, node, i), known);
  table_put(known, GINT_TO_POINTER(node), leaves);
  return leaves;
}

/* Whatever its stages, a tree with n leaves has at most (5/3)^(n - 2) drawings. */
static void multiply_by_drawings(const Diagrams *diagrams, Region region, GHashTable *leaves,
                                 mpz_ptr bound) {
  unsigned long exponent = (unsigned long)count_leaves(diagrams, region.node, leaves) - 2;
  g_auto(Big) drawings = big_new(0);
  g_auto(Big) divisor = big_new(0);
  mpz_ui_pow_ui(drawings, 5, exponent);
  mpz_ui_pow_ui(divisor, 3, exponent);
  mpz_fdiv_q(drawings, drawings, divisor);

  mpz_pow_ui(drawings, drawings, (unsigned long)region.copies);
  mpz_mul(bound, bound, drawings);
}

/* ---- Systems ---- */

/* A system is a forest on the labels, and there are twice as many forests as hierarchies. */
static void bound_by_forests(HierarchyCache *hierarchies, int labels, mpz_ptr systems) {
  hierarchies_of_floret_at_most(hierarchies, labels, systems);
  mpz_mul_2exp(systems, systems, 1);
}

/* The sum, over a cluster's bases, of the hierarchies on their stages. Each label that a base
 * brings to an open host gives a factor x instead. */
static GArray *weigh_bases(const Component *component, int cluster) {
  const Arrangements *own = component_cluster(component, cluster);
  const Diagrams *diagrams = own->outline->diagrams;
  bool top_is_open = own->grouping == GROUP_AS_ONE_FAMILY;
  GArray *weight = bigs_new(1);
  g_auto(Big) product = big_new(0);
  g_auto(Big) hierarchies = big_new(0);

  for (int base = 0; base < LENGTH(own->bases); base++) {
    const GArray *stages = AT(own->bases, Base, base).stages;
    mpz_set_ui(product, 1);
    for (int i = top_is_open ? 1 : 0; own->grouping != GROUP_NOTHING && i < LENGTH(stages); i++) {
      hierarchies_of_floret_at_most(component->hierarchies,
                                    stage_arity(diagrams, AT(stages, int, i)), hierarchies);
      mpz_mul(product, product, hierarchies);
    }

    int degree = top_is_open ? stage_arity(diagrams, AT(stages, int, 0)) : 0;
    bigs_extend(weight, degree + 1);
    mpz_add(bigs_at(weight, degree), bigs_at(weight, degree), product);
  }
  return weight;
}

/* False if some bases are not known, or the budget stops. */
static bool bound_by_bases(const Component *component, mpz_ptr systems) {
  g_auto(Big) hierarchies = big_new(1);
  g_autoptr(GArray) product = polynomial_constant(hierarchies);

  for (int cluster = 0; cluster < LENGTH(component->clusters); cluster++) {
    const Arrangements *own = component_cluster(component, cluster);
    size_t work = 64 * (size_t)own->labels->len * (own->bases->len + product->len);
    if (!own->has_every_base || !budget_spend(component_budget(component), work)) return false;

    g_autoptr(GArray) weight = weigh_bases(component, cluster);
    polynomial_multiply(product, bigs_at(weight, 0), LENGTH(weight));
  }

  mpz_set_ui(systems, 0);
  for (int degree = 0; degree < LENGTH(product); degree++) {
    if (mpz_sgn(bigs_at(product, degree)) == 0) continue;
    if (!budget_spend(component_budget(component), 16 * mpz_size(systems))) return false;

    if (component->open_host >= 0)
      hierarchies_of_floret_at_most(component->hierarchies, component->free_labels + degree,
                                    hierarchies);
    mpz_addmul(systems, bigs_at(product, degree), hierarchies);
  }
  return true;
}

void upper_bound_of_component(const Component *component, mpz_ptr bound) {
  if (!bound_by_bases(component, bound)) {
    int labels = component->free_labels;
    for (int cluster = 0; cluster < LENGTH(component->clusters); cluster++)
      labels += LENGTH(component_cluster(component, cluster)->labels);
    bound_by_forests(component->hierarchies, MAX(labels, 1), bound);
  }

  g_autoptr(GHashTable) leaves = g_hash_table_new(NULL, NULL);
  for (int i = 0; i < LENGTH(component->factors); i++) {
    const GArray *regions = AT(component->factors, Factor, i).regions;
    for (int j = 0; j < LENGTH(regions); j++)
      multiply_by_drawings(component->layout->outline->diagrams, AT(regions, Region, j), leaves,
                           bound);
  }
}

void upper_bound_of_outline(const Outline *outline, HierarchyCache *hierarchies, mpz_ptr bound) {
  g_autoptr(GArray) stages = outline_stages(outline);
  int labels = 0;
  for (int i = 0; i < LENGTH(stages); i++)
    labels += stage_arity(outline->diagrams, AT(stages, int, i));
  bound_by_forests(hierarchies, labels, bound);

  g_autoptr(GHashTable) leaves = g_hash_table_new(NULL, NULL);
  multiply_by_drawings(outline->diagrams, (Region){outline->root, 1, false}, leaves, bound);
}
