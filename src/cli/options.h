/* Options that several commands share, and what they stand for. */
#pragma once

#include "args.h"

#include <steq.h>

/* clang-format off */
#define JSON_OPTION {"json", NULL, "print the result as one JSON object", 0}
#define ALPHA_OPTION {"alpha", "A", "imaginary sample size (default: the number of atoms)", 0}
#define MOVES_OPTION {"moves", "CLASS", "all (default), swap or variables", 0}
#define SEED_OPTION {"seed", "S", "seed of the random numbers (default 1)", 0}
#define THREADS_OPTION {"threads", "N", "threads to search with (default: every core)", 0}
#define TIME_OPTION {"time-limit", "SECONDS", "time allowed for counting the class (default 10)", 0}
#define MEMORY_OPTION \
  {"max-memory", "SIZE", \
   "stop rather than use more, as in 500M or 4G (default: half of what there is)", 0}
#define READING_OPTIONS \
  {"columns", "A,B,C", "the table's columns to use, from the root down (default: all)", 0}, \
  {"count-column", "NAME", "its column of counts (default: one row a unit)", 0}, \
  {"sheet", "NAME", "the workbook's sheet, by name or number (default: the first)", 0}, \
  {"delimiter", "C", "what separates its cells: one character, tab or space (default: guessed)", 0}, \
  {"encoding", "NAME", "its encoding, such as UTF-8, CP1251 or SHIFT_JIS (default: guessed)", 0}, \
  {"header", NULL, "its first line names the columns, and all others are data", 0}, \
  {"no-header", NULL, "its first line is data; the columns are V1, V2 and so on", 0}, \
  {"missing-value", "TEXT...", "this marks a missing value; '' stands for every blank", 0}, \
  {"not-applicable", "TEXT...", "this marks a variable that does not apply", 0}, \
  {"missing", "ACTION", "refuse (default), drop the rows, or make missing values a category", 0}, \
  {"max-categories", "N", "take any column with up to N values as categories", 0}, \
  {"as-is", NULL, "take every row and column as data, and NA and the like as values", 0}
#define TABLE_OPTIONS READING_OPTIONS, {"order", "A,B,C", "the same as --columns", 0}
#define DATA_OPTION {"data", "TABLE", "take the counts, and any missing variables, from a table", 0}
#define DATA_OPTIONS DATA_OPTION, TABLE_OPTIONS
#define PRIOR_OPTION \
  {"prior", "FILE", \
   "for bde, prior path probabilities; for bd, a model whose edges' priors to use", 0}
#define SCORE_OPTIONS \
  {"score", "NAME", \
   "bdepu (default), bde, bd, cs-bdeu, cs-bdeu-situations, cs-bdeu-edges, log-likelihood or bic", \
   0}, \
  PRIOR_OPTION, \
  {"score-command", "CMD", \
   "a program that reads a JSON model a line and answers a number a line", 0}, \
  {"score-timeout", "SECONDS", "how long that program may take to answer (default 15)", 0}
/* clang-format on */

double cli_alpha(const Args *args);

/* The doubles that --alpha lists, by repeats or with commas. */
GArray *cli_alphas(const Args *args);

int cli_threads(const Args *args);
SteqZeros cli_zeros(const Args *args);
guint32 cli_seed(const Args *args);
double cli_seconds(const Args *args);
SteqClass cli_class(const Args *args);

/* With the memory that --max-memory allows, and no limit on time. */
SteqBudget *cli_budget(const Args *args);

/* Counts the class that --moves names, within --time-limit. The budget is left without
 * that limit. */
SteqRanking *cli_count(const Args *args, const SteqTree *tree, SteqBudget *budget, GError **error);

/* The status for an error of a long job: stopped if it was the budget's doing, else bad input. */
Status cli_status_of(const Args *args, const GError *error);

/* Saves a model where -o says, and tells what the format cannot hold. */
bool cli_save(const Args *args, const SteqTree *tree, GError **error);

/* Whether --json is given and standard output is free for it, the model having gone to a file. */
bool cli_wants_json_beside_model(const Args *args);

/* The score that the options ask for. Only the verifier can do without a prior for bde. */
SteqScore *cli_score(const Args *args, double alpha, bool needs_prior, GError **error);

/* Whether they ask for bd, whose priors come with the model. */
bool cli_scores_stated_priors(const Args *args);

/* A built-in score that needs no prior, at an alpha that has been checked; so it cannot fail. */
double cli_builtin_score(const char *name, double alpha, const SteqTree *tree);
