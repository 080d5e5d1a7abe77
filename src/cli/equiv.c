#include "cli.h"

enum { MOST_STEPS_DRAWN = 23 };

static const Flag options[] = {
    {"path", NULL, "print swaps and resizes that turn the first tree into the second", 0},
    {"draw", "FILE", "draw those steps as a strip: .svg, .png, .pdf or .dot", 0},
    DATA_OPTIONS,
    JSON_OPTION,
    {0}};

static bool draw_steps(const SteqTree *start, const SteqSteps *steps, const char *path,
                       GError **error) {
  int length = steq_steps_length(steps);
  if (length > MOST_STEPS_DRAWN) {
    g_set_error(error, STEQ_ERROR, STEQ_ERROR_LIMIT,
                "%s: the path has %d steps, and a strip holds %d. Replay the steps that matter "
                "with 'steq swap --draw' and 'steq resize --draw'",
                path, length, MOST_STEPS_DRAWN);
    return false;
  }

  const SteqTree *trees[MOST_STEPS_DRAWN + 1] = {start};
  g_autoptr(GPtrArray) captions = g_ptr_array_new_with_free_func(g_free);
  g_ptr_array_add(captions, g_strdup("Start"));
  for (int i = 0; i < length; i++) {
    const SteqStep *step = steq_steps_get(steps, i);
    trees[i + 1] = steq_step_result(step);
    g_ptr_array_add(captions, g_strdup_printf("%d. %s", i + 1, steq_step_description(step)));
  }

  g_autoptr(SteqPicture) picture =
      steq_picture_of_trees(trees, (const char *const *)captions->pdata, length + 1, error);
  return picture && steq_picture_save(picture, path, error);
}

static void print_path(const SteqSteps *steps, const SteqTree *from, const SteqTree *to) {
  int length = steq_steps_length(steps);
  printf("%d step%s from %s to %s%s\n", length, plural((guint64)length), steq_tree_name(from),
         steq_tree_name(to), length > 0 ? "; each reads the one before it:" : ".");
  cli_print_steps(stdout, steps);

  if (steq_tree_has_single_edges(to))
    printf("The single-edge florets of %s, which have probability 1, are not put back.\n",
           steq_tree_name(to));
}

/* Such a tree cannot say which variable a level asks. */
static bool is_named_by_paths(const SteqTree *tree) {
  if (steq_tree_has_variables(tree)) return false;
  g_autofree char *name = steq_tree_atom_name(tree, 0);
  g_autofree char *path = steq_tree_vertex_path(tree, steq_tree_atom_vertex(tree, 0));
  return strchr(name, '/') && strcmp(name, path) == 0;
}

static Status run(const Args *args, GError **error) {
  g_autoptr(SteqTree) first = cli_load(args, 0, error);
  g_autoptr(SteqTree) second = first ? cli_load(args, 1, error) : NULL;
  if (!second) return STATUS_BAD_INPUT;

  gboolean equivalent;
  g_autofree char *reason = NULL;
  if (!steq_tree_equivalent(first, second, &equivalent, &reason, error)) return STATUS_BAD_INPUT;

  if (is_named_by_paths(first) || is_named_by_paths(second))
    cli_note(
        "without the names of variables, levels were matched by position. If the trees may have "
        "their variables in different orders, add --data TABLE, which names them");

  const char *picture = args_text(args, "draw", NULL);
  g_autoptr(SteqSteps) steps = NULL;
  if (equivalent && (picture || args_has(args, "path"))) {
    steps = steq_tree_steps_to(first, second, picture ? MOST_STEPS_DRAWN : 0, NULL, error);
    if (!steps) return STATUS_BAD_INPUT;
    if (picture && !draw_steps(first, steps, picture, error)) return STATUS_BAD_INPUT;
  }

  if (args_has(args, "json")) {
    cli_print_json(json_pack("{sb ss* so*}", "equivalent", equivalent, "reason", reason, "path",
                             cli_json_steps(steps)));
  } else if (equivalent) {
    printf("Equivalent: the two trees have the same signature, and describe the same model.\n");
    if (steps) print_path(steps, first, second);
  } else {
    printf("Not equivalent: %s.\n", reason);
  }
  return equivalent ? STATUS_DONE : STATUS_NO;
}

const Command equiv_command = {
    .name = "equiv",
    .operands = "MODEL MODEL",
    .summary = "Decide whether two trees are the same model",
    .example = "steq equiv examples/titanic-s1.json examples/titanic-s3.json --path",
    .fewest_operands = 2,
    .most_operands = 2,
    .options = options,
    .run = run,
};
