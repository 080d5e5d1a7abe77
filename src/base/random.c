#include "base/random.h"

#include <math.h>

/* Above 0, and at most 1. */
static double draw_uniform(GRand *random) { return 1 - g_rand_double(random); }

static double draw_normal(GRand *random) {
  double radius = sqrt(-2 * log(draw_uniform(random)));
  return radius * cos(2 * G_PI * draw_uniform(random));
}

/* By Marsaglia and Tsang's method. */
double random_log_gamma(GRand *random, double shape) {
  double boost = shape < 1 ? log(draw_uniform(random)) / shape : 0;
  double d = (shape < 1 ? shape + 1 : shape) - 1.0 / 3;
  while (true) {
    double x = draw_normal(random);
    double step = x / sqrt(9 * d);
    if (step <= -1) continue;

    double log_v = 3 * log1p(step);
    if (log(draw_uniform(random)) < x * x / 2 + d * (log_v - expm1(log_v)))
      return log(d) + log_v + boost;
  }
}

static double largest_of(const double *numbers, int count) {
  double largest = -INFINITY;
  for (int i = 0; i < count; i++) largest = MAX(largest, numbers[i]);
  return largest;
}

void random_dirichlet(GRand *random, double *weights, int count) {
  for (int i = 0; i < count; i++)
    weights[i] = weights[i] > 0 ? random_log_gamma(random, weights[i]) : -INFINITY;

  double largest = largest_of(weights, count), total = 0;
  for (int i = 0; i < count; i++) {
    weights[i] = exp(weights[i] - largest);
    total += weights[i];
  }
  for (int i = 0; i < count; i++) weights[i] /= total;
}

int random_index(GRand *random, const double *log_weights, int count) {
  double largest = largest_of(log_weights, count), total = 0;
  for (int i = 0; i < count; i++) total += exp(log_weights[i] - largest);

  /* Rounding may leave a little over, and the last possible index then takes it. */
  double left = total * draw_uniform(random);
  int chosen = 0;
  for (int i = 0; i < count && left > 0; i++) {
    if (isfinite(log_weights[i])) chosen = i;
    left -= exp(log_weights[i] - largest);
  }
  return chosen;
}
