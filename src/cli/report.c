#include "render/report/report.h"

#include "cli/cli.h"
#include "formats/output.h"

static const Flag options[] = {{"output", "FILE", "the page, ending in .html", 'o'},
                               ALPHA_OPTION,
                               {"time-limit", "SECONDS",
                                "time allowed for each count, and for checking members (default 3)",
                                0},
                               DATA_OPTIONS,
                               {0}};

static Status run(const Args *args, GError **error) {
  const char *path = args_required(args, "output");
  if (strcmp(path, "-") != 0 && !output_has_extension(path, ".html") &&
      !output_has_extension(path, ".htm"))
    args_refuse(args, "the report's name must end in .html, not '%s'", path);
  g_autoptr(SteqTree) tree = cli_load(args, 0, error);
  g_autoptr(Output) output = tree ? output_open(path, error) : NULL;
  g_autoptr(Report) report =
      output ? report_new(tree, cli_alpha(args), args_positive(args, "time-limit", 3), error)
             : NULL;
  g_autoptr(GString) page = report ? report_page(report, error) : NULL;
  if (!page || !output_write(output, page->str, page->len, error) || !output_commit(output, error))
    return STATUS_BAD_INPUT;
  return steq_search_is_equal(report->search) ? STATUS_DONE : STATUS_NO;
}

const Command report_command = {"report",
                                "MODEL -o FILE.html",
                                "Write one web page about a model's class",
                                "steq report examples/titanic-s1.json -o titanic.html",
                                1,
                                1,
                                options,
                                run};
