#include "report.h"

static const Flag options[] = {
    {"output", "FILE", "the page, ending in .html", 'o'},
    ALPHA_OPTION,
    BEFORE_OPTION,
    AS_GIVEN_OPTION,
    {"time-limit", "SECONDS", "time allowed for each step, such as a count (default 3)", 0},
    DATA_OPTIONS,
    {0}};

void cli_require_page(const Args *args, const char *path) {
  g_autofree char *lower = g_ascii_strdown(path, -1);
  if (!g_str_has_suffix(lower, ".html") && !g_str_has_suffix(lower, ".htm"))
    args_refuse(args, "the report's name must end in .html, not '%s'", path);
}

Status cli_save_report(const Args *args, SteqReport *report, const SteqTree *tree, const char *path,
                       GError **error) {
  g_auto(GStrv) before = cli_before_in(args, tree);
  for (char **pair = before; *pair; pair += 2) steq_report_add_before(report, pair[0], pair[1]);

  if (!steq_report_save(report, path, NULL, error)) return STATUS_BAD_INPUT;
  return steq_report_is_equal(report) ? STATUS_DONE : STATUS_NO;
}

static Status run(const Args *args, GError **error) {
  const char *path = args_required(args, "output");
  if (strcmp(path, "-") != 0) cli_require_page(args, path);

  g_autoptr(SteqTree) tree = cli_load_for_meaning(args, error);
  if (!tree) return STATUS_BAD_INPUT;

  g_autoptr(SteqReport) report = steq_report_new(tree);
  steq_report_set_alpha(report, cli_alpha(args));
  if (args_has(args, "time-limit")) steq_report_set_seconds(report, cli_seconds(args));
  return cli_save_report(args, report, tree, path, error);
}

const Command report_command = {
    .name = "report",
    .operands = "MODEL -o FILE.html",
    .summary = "Write one web page about a model and its class",
    .example = "steq report examples/titanic-s1.json -o titanic.html",
    .fewest_operands = 1,
    .most_operands = 1,
    .options = options,
    .run = run,
};
