/* The locale is never set, so numbers read and print alike everywhere. */
#include "cli/cli.h"

#include <errno.h>
#include <signal.h>

static const Command *const commands[] = {
    &score_command,  &moves_command,  &swap_command,    &resize_command, &explore_command,
    &count_command,  &sample_command, &merge_command,   &orders_command, &equiv_command,
    &verify_command, &learn_command,  &convert_command, &draw_command,   &report_command};

static void print_overview(FILE *out) {
  cli_print_bold(out, "Usage:");
  fprintf(out,
          " steq COMMAND [options]\n\nExplore and verify equivalence classes of staged trees.\n\n");
  cli_print_bold(out, "Commands:\n");
  for (size_t i = 0; i < G_N_ELEMENTS(commands); i++)
    fprintf(out, "  %-8s %s\n", commands[i]->name, commands[i]->summary);
  fprintf(out,
          "\nA MODEL is JSON, DOT, a nested polynomial, or an export from cegpy or stagedtrees.\n"
          "Exit status: 0 done, 1 the answer is no, 2 bad input, 3 stopped early.\n"
          "'steq COMMAND --help' gives a command's options and an example.\n");
}

static Status run_command(const char *name, char **words) {
  const char *names[G_N_ELEMENTS(commands)];
  for (size_t i = 0; i < G_N_ELEMENTS(commands); i++) {
    names[i] = commands[i]->name;
    if (strcmp(name, names[i]) != 0) continue;
    Args *args = args_parse(commands[i], words);
    if (!args) return STATUS_DONE;
    g_autoptr(GError) error = NULL;
    Status status = commands[i]->run(args, &error);
    args_free(args);
    if (error) cli_note("%s", error->message);
    return status;
  }
  g_autofree char *hint = text_suggestion(name, names, G_N_ELEMENTS(names));
  cli_note("unknown command '%s'%s", name, *hint ? hint : "; see 'steq --help'");
  return STATUS_BAD_INPUT;
}

static Status dispatch(char **words) {
  if (!words[0]) {
    print_overview(stderr);
    return STATUS_BAD_INPUT;
  }
  if (strcmp(words[0], "help") == 0 && words[1])
    return run_command(words[1], (char *[]){"--help", NULL});
  if (strcmp(words[0], "--version") == 0) printf("steq %s\n", steq_version());
  else if (g_strv_contains((const char *[]){"help", "--help", "-h", NULL}, words[0]))
    print_overview(stdout);
  else return run_command(words[0], words + 1);
  return STATUS_DONE;
}

int main(int argc, char **argv) {
  /* A closed pipe ends the program quietly, whatever the parent set; a file size limit is an error.
   */
  signal(SIGPIPE, SIG_DFL);
  signal(SIGXFSZ, SIG_IGN);
  Status status = dispatch(argv + (argc > 0));
  if ((fflush(stdout) != 0 || ferror(stdout)) && status != STATUS_BAD_INPUT) {
    cli_note("standard output: cannot write: %s", g_strerror(errno));
    return STATUS_BAD_INPUT;
  }
  return (int)status;
}
