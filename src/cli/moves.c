#include "cli/cli.h"
#include "model/path.h"
#include "operate/request.h"

static const Flag options[] = {DATA_OPTIONS, JSON_OPTION, {0}};

static json_t *list_twins(const SteqTree *tree) {
  g_auto(MoveList) moves = {0};
  detect_moves(&tree->index, FIND_SWAPS, 0, &moves);
  json_t *twins = json_array();
  for (int i = 0; i < moves.count; i++) {
    g_autoptr(Step) step = step_for_move(tree, &moves.items[i]);
    json_array_append_new(twins, cli_json_step(step));
  }
  return twins;
}

/* `absorbs` lists where the subtree's other stages are, at the first situation of its top. */
static json_t *describe_subtree(const SteqTree *tree, int top, const GArray *lowers) {
  g_autofree char *at = path_to_stage(tree, top);
  g_autoptr(Step) step = step_new(MOVE_CONTRACT, at);
  g_autoptr(GPtrArray) absorbs = g_ptr_array_new_with_free_func(g_free);
  int edges = tree->shape.arity[top], copies = tree->index.situations[top];
  for (int i = 0; i < LENGTH(lowers); i++) {
    g_ptr_array_add(absorbs, path_to_stage(tree, AT(lowers, int, i)));
    edges += tree->shape.arity[AT(lowers, int, i)] - 1;
  }
  g_autofree char *inside = text_list((const char *const *)absorbs->pdata, LENGTH(absorbs));
  step->description =
      copies == 1
          ? g_strdup_printf("contract the saturated subtree at %s into %d edges, absorbing %s", at,
                            edges, inside)
          : g_strdup_printf("contract the %d conditionally saturated subtrees of stage %s into %d "
                            "edges each, absorbing %s",
                            copies, tree->stage_name[top], edges, inside);
  json_t *entry = cli_json_step(step);
  json_object_set_new(entry, "absorbs", cli_json_texts(absorbs));
  return entry;
}

static json_t *describe_expansion(const SteqTree *tree, int stage) {
  g_autoptr(Step) step = step_for_move(tree, &(Move){MOVE_EXPAND, stage, {.pair = {0, 1}}});
  g_autoptr(GPtrArray) variables = request_grouping_variables(tree, stage);
  g_autoptr(GPtrArray) edges = g_ptr_array_new();
  for (int i = 0; i < tree->shape.arity[stage]; i++)
    g_ptr_array_add(edges, (gpointer)tree_stage_labels(tree, stage)[i]);
  g_autofree char *labels = text_list((const char *const *)edges->pdata, LENGTH(edges));
  g_autofree char *names = text_list((const char *const *)variables->pdata, LENGTH(variables));
  g_free(step->description);
  step->description =
      g_strdup_printf("expand the floret at %s: --group two or more of %s%s%s", step->at, labels,
                      *names ? ", or group them --by one of " : "", names);
  json_t *entry = cli_json_step(step);
  json_object_set_new(entry, "edges", cli_json_texts(edges));
  json_object_set_new(entry, "variables", cli_json_texts(variables));
  return entry;
}

static json_t *list_resizes(const SteqTree *tree) {
  json_t *resizes = json_array();
  g_autofree int *absorber = detect_saturated(&tree->index);
  g_autoptr(GArray) lowers = ARRAY_OF(int);
  for (int top = 0; top < tree->shape.stages; top++) {
    if (absorber[top] >= 0) continue;
    detect_saturated_below(&tree->index, absorber, top, RESIZE(lowers, 0));
    if (lowers->len > 0) json_array_append_new(resizes, describe_subtree(tree, top, lowers));
  }
  for (int stage = 0; stage < tree->shape.stages; stage++)
    if (tree->shape.arity[stage] > 2)
      json_array_append_new(resizes, describe_expansion(tree, stage));
  return resizes;
}

static void print_entries(const char *title, const json_t *entries, const char *model) {
  cli_print_bold(stdout, title);
  printf(json_array_size(entries) ? "\n" : " none\n");
  for (size_t i = 0; i < json_array_size(entries); i++) {
    const json_t *entry = json_array_get(entries, i),
                 *arguments = json_object_get(entry, "arguments");
    g_autoptr(GString) line = g_string_new(NULL);
    text_append_shell(line, model);
    for (size_t j = 0; j < json_array_size(arguments); j++)
      text_append_shell(g_string_append_c(line, ' '),
                        json_string_value(json_array_get(arguments, j)));
    printf("  %s\n      steq %s %s\n", json_string_value(json_object_get(entry, "description")),
           json_string_value(json_object_get(entry, "command")), line->str);
  }
}

static Status run(const Args *args, GError **error) {
  g_autoptr(SteqTree) tree = cli_load(args, 0, error);
  if (!tree || !tree_require_square_free(tree, error)) return STATUS_BAD_INPUT;
  g_autoptr(json_t) twins = list_twins(tree);
  g_autoptr(json_t) resizes = list_resizes(tree);
  if (args_has(args, "json")) {
    cli_print_json(json_pack("{sO sO}", "twins", twins, "resizes", resizes));
  } else {
    print_entries("Twins:", twins, args->operands->pdata[0]);
    print_entries("Resizes:", resizes, args->operands->pdata[0]);
  }
  return STATUS_DONE;
}

const Command moves_command = {"moves",
                               "MODEL",
                               "List the twins and the resizes of a tree",
                               "steq moves examples/titanic-s1.json",
                               1,
                               1,
                               options,
                               run};
