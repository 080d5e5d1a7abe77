#include "cli/explore.h"

#include <signal.h>
#include <unistd.h>

static const Flag options[] = {
    MOVES_OPTION,
    SCORE_OPTIONS,
    ALPHA_OPTION,
    {"limit", "N", "stop after N members (default 5,000,000, or none for a shard; 0 for none)", 0},
    {"threads", "N", "threads to search with (default: every core)", 0},
    {"max-memory", "SIZE",
     "stop rather than use more, as in 500M or 4G (default: half of what there is)", 0},
    {"members", "FILE", "write each member as one line of JSON", 0},
    {"dot", "DIR", "write a DOT file for each of the first members, and their graph of moves", 0},
    {"dot-limit", "N", "how many members --dot writes (default 300)", 0},
    {"shard", "K/N", "list only slice K (from 1) of N; see 'steq merge'", 0},
    {"time-limit", "SECONDS", "time allowed for counting the class (default 10; 3 after a stop)",
     0},
    DATA_OPTIONS,
    JSON_OPTION,
    {0}};

static volatile sig_atomic_t interrupted;

static void on_interrupt(int signal_number G_GNUC_UNUSED) { interrupted = 1; }

typedef struct {
  Listing *listing;
  GError *error;
  bool terminal, shown;
  gint64 started, next_update;
} Watch;

static bool on_member(const SteqSearch *search, const Shape *member, double score G_GNUC_UNUSED,
                      void *data) {
  Watch *watch = data;
  return listing_add(watch->listing, search, member, &watch->error) && !interrupted;
}

static bool on_pulse(const SteqSearch *search, void *data) {
  Watch *watch = data;
  if (watch->terminal && deadline_passed(watch->next_update)) {
    double seconds = (double)(g_get_monotonic_time() - watch->started) / G_USEC_PER_SEC;
    fprintf(stderr, "\r\033[K%s members, %s a second (Ctrl-C stops)",
            number_grouped(search->found.tally.members).text,
            number_grouped((guint64)((double)search->found.tally.members / seconds)).text);
    watch->shown = true;
    watch->next_update = deadline_after(0.2);
  }
  return !interrupted;
}

static guint64 read_size(const Args *args) {
  static const char units[] = "KMGT";
  const char *text = args_text(args, "max-memory", NULL);
  if (!text) return 0;
  char *end;
  double bytes = g_ascii_strtod(text, &end);
  const char *unit = *end ? strchr(units, g_ascii_toupper(*end)) : NULL;
  if (unit) bytes = ldexp(bytes, 10 * (int)(unit - units + 1));
  end += unit != NULL;
  if (!(bytes >= 1 && bytes < 0x1p63) ||
      (*end && g_ascii_strcasecmp(end, "B") != 0 && g_ascii_strcasecmp(end, "iB") != 0))
    args_refuse(args, "--max-memory must be a size such as 500M or 4G, not '%s'", text);
  return (guint64)bytes;
}

static void configure(const Args *args, SteqSearch *search) {
  const char *shard = args_text(args, "shard", NULL);
  g_auto(GStrv) parts = shard ? g_strsplit(shard, "/", 2) : NULL;
  if (shard && (g_strv_length(parts) != 2 ||
                !g_ascii_string_to_unsigned(parts[1], 10, 1, G_MAXINT64, &search->shards, NULL) ||
                !g_ascii_string_to_unsigned(parts[0], 10, 1, search->shards, &search->shard, NULL)))
    args_refuse(args, "--shard must be K/N, with K from 1 to N, not '%s'", shard);
  steq_search_set_limit(
      search, args_integer(args, "limit", 0, G_MAXINT64, shard ? 0 : DEFAULT_MEMBER_LIMIT));
  steq_search_set_threads(search, (int)args_integer(args, "threads", 1, MAX_THREADS, 0));
  steq_search_set_max_memory(search, read_size(args));
  search->census_seconds = cli_seconds(args);
}

static bool search_watched(SteqSearch *search, Listing *listing, GError **error) {
  Watch watch = {.listing = listing,
                 .terminal = isatty(STDERR_FILENO),
                 .started = g_get_monotonic_time(),
                 .next_update = deadline_after(0.3)};
  /* A second Ctrl-C ends the program at once. */
  struct sigaction previous,
      action = {.sa_handler = on_interrupt, .sa_flags = (int)(SA_RESETHAND | SA_RESTART)};
  sigaction(SIGINT, &action, &previous);
  bool done = search_run(
      search, (Hooks){listing_wants_members(listing) ? on_member : NULL, on_pulse, &watch}, error);
  sigaction(SIGINT, &previous, NULL);
  if (watch.shown) fputs("\r\033[K", stderr);
  if (watch.error) g_propagate_error(error, watch.error);
  return done && !watch.error &&
         listing_finish(listing, search, search->found.stop == STOP_CALLER, error);
}

static Status run(const Args *args, GError **error) {
  g_autoptr(SteqScore) score = cli_score(args, cli_alpha(args), true, error);
  g_autoptr(SteqTree) tree = score ? cli_load(args, 0, error) : NULL;
  if (!tree) return STATUS_BAD_INPUT;
  g_autoptr(SteqSearch) search = steq_search_new(tree, cli_class(args), score);
  configure(args, search);
  g_autoptr(Listing) listing = class_require(tree, error) ? listing_new(args, error) : NULL;
  if (!listing || !search_watched(search, listing, error)) return STATUS_BAD_INPUT;
  explore_summarise(args, search);
  Stop stop = search->found.stop;
  if (search->found.tally.mismatches > 0) return STATUS_NO;
  return stop == STOP_NONE || (stop == STOP_LIMIT && args_has(args, "limit")) ? STATUS_DONE
                                                                              : STATUS_STOPPED;
}

const Command explore_command = {
    "explore",
    "MODEL",
    "List a class, score every member, and check that the scores agree",
    "steq explore examples/titanic-s1.json --alpha 12 --dot members",
    1,
    1,
    options,
    run};
