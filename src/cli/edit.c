/* swap and resize: the two commands that differ only in the move that they ask for. */
#include "cli/cli.h"
#include "model/path.h"
#include "operate/request.h"

#define EDIT_OPTIONS                                                                              \
  {"output", "FILE", "where the new model goes: .json, .dot or .poly (default: standard output)", \
   'o'},                                                                                          \
      {"draw", "FILE", "draw before and after side by side: .svg, .png, .pdf or .dot", 0},        \
      DATA_OPTIONS, JSON_OPTION

static const Flag swap_options[] = {
    {"at", "PATH...", "the twin's root: edge labels joined by /, or / alone; repeats apply in turn",
     0},
    {"edge", "LABEL", "an edge of the partial twin, where the situation has several", 0},
    EDIT_OPTIONS,
    {0}};

static const Flag resize_options[] = {
    {"at", "PATH...", "the situation; alone, it contracts all that it can below", 0},
    {"contract", "PATH...", "contract only the situations along this path, which starts at --at",
     0},
    {"group", "LABEL...", "expand: put these edges under one new edge", 0},
    {"by", "VARIABLE", "expand: put the edges that agree on this variable under new edges", 0},
    {"single-edges", NULL, "contract every single-edge floret of the tree", 0},
    EDIT_OPTIONS,
    {0}};

/* `stage_wide` says that the move acted on every situation of the stage. */
typedef SteqTree *(*EditFunc)(const Args *args, const SteqTree *tree, int node, bool *stage_wide,
                              GError **error);

static SteqTree *swap_at(const Args *args, const SteqTree *tree, int node, bool *stage_wide,
                         GError **error) {
  bool whole = false;
  SteqTree *result = request_swap(tree, node, args_text(args, "edge", NULL), &whole, error);
  *stage_wide = !whole;
  return result;
}

static SteqTree *resize_at(const Args *args, const SteqTree *tree, int node, bool *stage_wide,
                           GError **error) {
  *stage_wide = true;
  if (args_has(args, "group")) return request_group(tree, node, args_list(args, "group"), error);
  if (args_has(args, "by")) return request_group_by(tree, node, args_text(args, "by", NULL), error);
  return request_contract(tree, node, args_list(args, "contract"), error);
}

/* Naming a second situation of a stage that has just been changed as a whole asks for nothing new.
 */
static SteqTree *edit_in_turn(const Args *args, const SteqTree *start, EditFunc edit,
                              GError **error) {
  const GPtrArray *paths = args_list(args, "at");
  g_autoptr(SteqTree) current = NULL;
  g_autofree int *changed_at = ints_filled(start->shape.stages, -1);
  for (int i = 0; i < LENGTH(paths); i++) {
    int first_node = path_find(start, 0, paths->pdata[i], NULL),
        stage = first_node < 0 ? -1 : start->shape.code[first_node];
    if (stage >= 0 && changed_at[stage] >= 0 && changed_at[stage] != first_node) continue;
    g_autoptr(SteqTree) previous = g_steal_pointer(&current);
    const SteqTree *tree = previous ? previous : start;
    int node = path_find(tree, 0, paths->pdata[i], error);
    bool stage_wide;
    if (node < 0 || !(current = edit(args, tree, node, &stage_wide, error))) return NULL;
    if (stage >= 0 && stage_wide) changed_at[stage] = first_node;
  }
  return g_steal_pointer(&current);
}

static Status run_edit(const Args *args, EditFunc edit, GError **error) {
  bool single_edges = args_has(args, "single-edges");
  if (!single_edges) args_required(args, "at");
  const char *picture = args_text(args, "draw", NULL), *output = args_text(args, "output", "-");
  g_autoptr(SteqTree) before = cli_load(args, 0, error);
  if (!before || !tree_require_square_free(before, error)) return STATUS_BAD_INPUT;
  g_autoptr(SteqTree) after = single_edges ? steq_tree_without_single_edges(before)
                                           : edit_in_turn(args, before, edit, error);
  if (!after) return STATUS_BAD_INPUT;
  const GPtrArray *paths = args_list(args, "at");
  g_autofree char *places = text_list((const char *const *)paths->pdata, LENGTH(paths));
  g_autofree char *caption =
      g_strdup_printf("After the %s%s%s%s", args->command->name, plural(MAX(paths->len, 1)),
                      *places ? " at " : "", places);
  if ((picture && !cli_draw_pair(before, after, caption, picture, error)) ||
      !cli_save(after, output, error))
    return STATUS_BAD_INPUT;
  if (args_has(args, "json") && strcmp(output, "-") != 0) cli_print_json(cli_json_tree(after));
  return STATUS_DONE;
}

static Status run_swap(const Args *args, GError **error) { return run_edit(args, swap_at, error); }

static Status run_resize(const Args *args, GError **error) {
  args_exclusive(args, "contract", "group", "by", "single-edges", NULL);
  args_exclusive(args, "at", "single-edges", NULL);
  return run_edit(args, resize_at, error);
}

const Command swap_command = {
    "swap",
    "MODEL --at PATH",
    "Swap a twin",
    "steq swap examples/titanic-s1.json --at Crew --at Passenger -o s2.json --draw swaps.svg",
    1,
    1,
    swap_options,
    run_swap};
const Command resize_command = {
    "resize",
    "MODEL --at PATH",
    "Contract a saturated subtree, or expand a floret",
    "steq resize examples/titanic-s2.json --at Crew -o s3.json --draw resize.svg",
    1,
    1,
    resize_options,
    run_resize};
