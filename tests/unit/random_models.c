#include "unit/random_models.h"

typedef struct {
  SteqBuilder *builder;
  Recipe recipe;
  GRand *random; /* NULL for a network */
  const int *counts;
  int values[MOST_RANDOM_VARIABLES], value[MOST_RANDOM_VARIABLES];
  unsigned parents[MOST_RANDOM_VARIABLES];
  guint64 salt;
  int stages[MOST_RANDOM_VARIABLES]; /* the most of each; 0 for one a context */
} Growth;

static guint64 stage_at(const Growth *growth, int variable) {
  guint64 context = 0;
  for (int before = 0; before < variable; before++)
    if (growth->parents[variable] >> before & 1)
      context = 4 * context + (guint64)growth->value[before];

  int stages = growth->stages[variable];
  return stages ? scramble(context + growth->salt) % (guint64)stages : context;
}

static gint64 draw_count(Growth *growth) {
  if (!growth->random) return *growth->counts++;
  if (g_rand_double(growth->random) < growth->recipe.share_of_zeros) return 0;
  return g_rand_int_range(growth->random, 1, 100);
}

static void grow(Growth *growth, int vertex, int variable) {
  if (variable >= MIN(growth->recipe.variables, MOST_RANDOM_VARIABLES)) {
    steq_builder_set_count(growth->builder, vertex, draw_count(growth));
    return;
  }

  int values = growth->values[variable];
  bool has_hole = variable > 0 && growth->random &&
                  g_rand_double(growth->random) < growth->recipe.share_of_holes;
  int hole = has_hole ? g_rand_int_range(growth->random, 0, values) : -1;

  g_autofree char *name = g_strdup_printf("X%d", variable);
  g_autofree char *stage =
      g_strdup_printf("%s:%d:%d", name, (int)stage_at(growth, variable), hole + 1);
  steq_builder_set_variable(growth->builder, vertex, name);
  steq_builder_set_stage(growth->builder, vertex, stage);

  for (int value = 0; value < values; value++) {
    if (value == hole) continue;
    growth->value[variable] = value;
    grow(growth,
         steq_builder_add_edge(growth->builder, vertex, (char[]){(char)('0' + value), '\0'}),
         variable + 1);
  }
}

static SteqTree *finish(Growth *growth) {
  g_autoptr(SteqBuilder) builder = growth->builder = steq_builder_new("a random model");
  grow(growth, 0, 0);
  return steq_builder_finish(builder, NULL);
}

SteqTree *random_model(Recipe recipe, GRand *random) {
  Growth growth = {.recipe = recipe, .random = random, .salt = g_rand_int(random)};
  for (int variable = 0; variable < recipe.variables; variable++) {
    growth.values[variable] = g_rand_int_range(random, 2, recipe.most_values + 1);
    growth.parents[variable] = g_rand_int(random);
    growth.stages[variable] = g_rand_boolean(random) ? 0 : g_rand_int_range(random, 2, 5);
  }
  return finish(&growth);
}

SteqTree *network_model(int variables, const unsigned *parents, const int *counts) {
  Growth growth = {.recipe = {.variables = variables}, .counts = counts};
  for (int variable = 0; variable < variables; variable++) {
    growth.values[variable] = 2;
    growth.parents[variable] = parents[variable];
  }
  return finish(&growth);
}

int value_number(const SteqTree *tree, int atom, int i) {
  int variable = 0;
  while (steq_tree_variable_name(tree, variable)[1] != '0' + i) variable++;
  return *steq_tree_atom_value(tree, atom, variable) - '0';
}

int variable_number(const SteqTree *tree, int situation) {
  return steq_tree_vertex_variable(tree, situation)[1] - '0';
}
