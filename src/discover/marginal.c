/* The sum over stagings is taken by a particle filter without random numbers. Situations are seated
 * one at a time. A "particle" is a staging of those so far, and its children put the next in each
 * of its stages, or in a new one. The children are then thinned by the optimal resampling of
 * Fearnhead and Clifford (2003), which keeps their total weight. */
#include "discover/marginal.h"

#include "base/setkey.h"

#include <math.h>

enum { PARTICLES = 8, MOST_STAGES = 32, MOST_CHILDREN = PARTICLES * (MOST_STAGES + 1) };
enum { NEW_STAGE = -1 };

/* ---- The score of one stage ---- */

enum { GAMMA_BITS = 9 };

/* Small arguments are slow, and the same few come up again and again. */
typedef struct {
  double argument[1 << GAMMA_BITS], value[1 << GAMMA_BITS];
} Gammas;

/* From 8 on, Stirling's series is right to 3e-10. */
static inline double log_gamma(Gammas *gammas, double x) {
  if (x >= 8) {
    const double half_log_two_pi = 0.9189385332046728;
    double inverse = 1 / x, square = inverse * inverse;
    return (x - 0.5) * log(x) - x + half_log_two_pi +
           inverse * (1.0 / 12 - square * (1.0 / 360 - square * (1.0 / 1260)));
  }

  guint64 bits;
  memcpy(&bits, &x, sizeof bits);
  size_t slot = bits * 0x9e3779b97f4a7c15U >> (64 - GAMMA_BITS);
  if (gammas->argument[slot] != x) {
    int sign;
    gammas->argument[slot] = x;
    gammas->value[slot] = lgamma_r(x, &sign);
  }
  return gammas->value[slot];
}

static double score_of(Gammas *gammas, const double *tally, int width) {
  double score = 0, total_prior = 0, total_count = 0;
  for (int label = 0; label < width; label++) {
    double prior = tally[label], count = tally[width + label];
    if (count > 0) score += log_gamma(gammas, prior + count) - log_gamma(gammas, prior);
    total_prior += prior;
    total_count += count;
  }
  return score - log_gamma(gammas, total_prior + total_count) + log_gamma(gammas, total_prior);
}

double marginal_of_network(const Situations *situations, double scale) {
  int width = situations->width;
  Gammas gammas = {0};
  g_autofree double *tally = g_new0(double, 2 * width);

  double score = 0;
  for (int i = 0; i < situations_count(situations); i++) {
    COPY(tally, situations_tally(situations, i), 2 * width);
    for (int label = 0; label < width; label++) tally[label] *= scale;
    score += score_of(&gammas, tally, width);
  }
  return score;
}

/* ---- The filter ---- */

/* Stages never change, and particles share them. */
typedef struct {
  int size;
  double score;

  /* What becomes of it with the situation in hand, once `offered` is that situation. */
  int offered;
  double joined_score;
  double likelihood; /* in proportion to the others'; negative until it is known */
  int joined;        /* the stage that they make, or -1 until a particle needs it */
} Stage;

typedef struct {
  double weight;
  int stages;
  int stage[MOST_STAGES];
} Particle;

typedef struct {
  double weight;
  int particle, place; /* where in the particle's list, or NEW_STAGE */
} Child;

typedef struct {
  int width;
  Gammas gammas;
  int stages;      /* stage 0 is empty, and stands for a new one */
  Stage *stage;    /* there is room for all that can be made */
  double *tallies; /* by stage, and one more for trying */
  int particles;
  Particle particle[PARTICLES];
  int children;
  Child child[MOST_CHILDREN];
} Filter;

/* Writes a stage's tally plus another after those of all stages. */
static const double *draft_tally(Filter *filter, int stage, const double *tally) {
  ptrdiff_t length = (ptrdiff_t)2 * filter->width;
  double *sum = filter->tallies + length * filter->stages;
  for (int i = 0; i < length; i++) sum[i] = filter->tallies[length * stage + i] + tally[i];
  return sum;
}

static int stage_of(const Filter *filter, Child child) {
  return child.place == NEW_STAGE ? 0 : filter->particle[child.particle].stage[child.place];
}

static void list_children(Filter *filter) {
  filter->children = 0;
  for (int i = 0; i < filter->particles; i++) {
    const Particle *particle = &filter->particle[i];
    int first = particle->stages < MOST_STAGES ? NEW_STAGE : 0;
    for (int place = first; place < particle->stages; place++)
      filter->child[filter->children++] = (Child){particle->weight, i, place};
  }
}

/* Scores the situation in each child's stage. Returns the greatest gain. */
static double offer(Filter *filter, int situation, const double *tally) {
  double greatest = -INFINITY;
  for (int i = 0; i < filter->children; i++) {
    int number = stage_of(filter, filter->child[i]);
    Stage *stage = &filter->stage[number];
    if (stage->offered == situation) continue;

    stage->offered = situation;
    stage->joined_score =
        score_of(&filter->gammas, draft_tally(filter, number, tally), filter->width);
    stage->likelihood = -1;
    stage->joined = -1;
    greatest = MAX(greatest, stage->joined_score - stage->score);
  }
  return greatest;
}

/* A stage draws the next situation in proportion to its size, and a new one as if of size 1.
 * Returns the total weight, in units of exp(greatest). */
static double weigh_children(Filter *filter, double greatest) {
  double total = 0;
  for (int i = 0; i < filter->children; i++) {
    Stage *stage = &filter->stage[stage_of(filter, filter->child[i])];
    if (stage->likelihood < 0) {
      double gain = stage->joined_score - stage->score - greatest;
      stage->likelihood = gain < -60 ? 0 : exp(gain);
    }
    filter->child[i].weight *= MAX(stage->size, 1) * stage->likelihood;
    total += filter->child[i].weight;
  }
  return total;
}

/* The weight c at which the sum of min(weight / c, 1) is PARTICLES; 0 if there are no more. */
static double find_cutoff(const Filter *filter, double total) {
  double cutoff = total / PARTICLES;
  for (int heavy_before = 0;;) {
    int heavy = 0;
    double light = 0;
    for (int i = 0; i < filter->children; i++) {
      double weight = filter->child[i].weight;
      if (weight >= cutoff) heavy++;
      else light += weight;
    }

    if (heavy == heavy_before || heavy >= PARTICLES) return cutoff;
    if (light == 0) return 0;
    cutoff = light / (PARTICLES - heavy);
    heavy_before = heavy;
  }
}

/* Children above the cutoff stay as they are. The others are laid end to end, and those that lie
 * halfway through each stretch of that length stay, with that weight. */
static void thin_children(Filter *filter, double total) {
  double cutoff = find_cutoff(filter, total), to_next = cutoff / 2;
  int kept = 0;
  for (int i = 0; i < filter->children && kept < PARTICLES; i++) {
    Child child = filter->child[i];
    if (child.weight == 0) continue;

    if (child.weight < cutoff) {
      to_next -= child.weight;
      if (to_next > 0) continue;
      to_next += cutoff;
      child.weight = cutoff;
    }
    child.weight /= total;
    filter->child[kept++] = child;
  }
  filter->children = kept;
}

static int join(Filter *filter, int number, const double *tally) {
  Stage *stage = &filter->stage[number];
  if (stage->joined >= 0) return stage->joined;

  draft_tally(filter, number, tally);
  stage->joined = filter->stages++;
  filter->stage[stage->joined] =
      (Stage){.size = stage->size + 1, .score = stage->joined_score, .offered = -1};
  return stage->joined;
}

static void promote_children(Filter *filter, const double *tally) {
  Particle next[PARTICLES];
  for (int i = 0; i < filter->children; i++) {
    Child child = filter->child[i];
    next[i] = filter->particle[child.particle];
    next[i].weight = child.weight;

    int place = child.place == NEW_STAGE ? next[i].stages++ : child.place;
    next[i].stage[place] = join(filter, stage_of(filter, child), tally);
  }

  filter->particles = filter->children;
  COPY(filter->particle, next, filter->particles);
}

double marginal_over_stagings(const Situations *situations) {
  int count = situations_count(situations);
  size_t most_stages = 2 + (size_t)PARTICLES * (size_t)count;
  g_autofree Stage *stages = g_new(Stage, most_stages);
  g_autofree double *tallies = g_new(double, most_stages * 2 * (size_t)situations->width);
  stages[0] = (Stage){.offered = -1};
  ZERO(tallies, 2 * situations->width);
  Filter filter = {.width = situations->width,
                   .stages = 1,
                   .stage = stages,
                   .tallies = tallies,
                   .particles = 1,
                   .particle[0].weight = 1};

  double score = 0;
  for (int i = 0; i < count; i++) {
    const double *tally = situations_tally(situations, i);
    list_children(&filter);
    double greatest = offer(&filter, i, tally);
    double total = weigh_children(&filter, greatest);
    score += greatest + log(total / (i + 1));

    thin_children(&filter, total);
    promote_children(&filter, tally);
  }
  return score;
}
