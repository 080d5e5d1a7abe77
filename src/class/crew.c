/* POSIX threads rather than GLib's, whose locks ThreadSanitizer cannot see. */
#include "class/crew.h"

#include <pthread.h>
#include <stdatomic.h>

/* A round lasts well under a millisecond, so waking from sleep each time would cost much of it. */
enum { SPIN_MICROSECONDS = 200, STACK_BYTES = 1 << 20 };

typedef struct {
  Crew *crew;
  int number;
  pthread_t thread;
} Hand;

struct Crew {
  int hands, threads; /* threads: 0 before the first parallel round, then with the caller's */
  bool spin;
  Hand *helpers;
  pthread_mutex_t mutex;
  pthread_cond_t changed;
  atomic_ulong started, finished;
  CrewFunc function; /* NULL tells the helpers to leave */
  void *data;
};

static void await(Crew *crew, atomic_ulong *counter, unsigned long value) {
  for (gint64 until = g_get_monotonic_time() + SPIN_MICROSECONDS;
       crew->spin && !deadline_passed(until);)
    if (atomic_load(counter) >= value) return;
  pthread_mutex_lock(&crew->mutex);
  while (atomic_load(counter) < value) pthread_cond_wait(&crew->changed, &crew->mutex);
  pthread_mutex_unlock(&crew->mutex);
}

static void announce(Crew *crew, atomic_ulong *counter) {
  atomic_fetch_add(counter, 1);
  pthread_mutex_lock(&crew->mutex);
  pthread_cond_broadcast(&crew->changed);
  pthread_mutex_unlock(&crew->mutex);
}

static void *help(void *data) {
  Hand *hand = data;
  Crew *crew = hand->crew;
  for (unsigned long round = 1;; round++) {
    await(crew, &crew->started, round);
    if (!crew->function) return NULL;
    crew->function(crew->data, hand->number);
    announce(crew, &crew->finished);
  }
}

Crew *crew_new(int hands) {
  Crew *crew = g_new0(Crew, 1);
  crew->hands = hands;
  crew->spin = hands <= (int)g_get_num_processors();
  crew->helpers = g_new0(Hand, hands);
  pthread_mutex_init(&crew->mutex, NULL);
  pthread_cond_init(&crew->changed, NULL);
  return crew;
}

/* The calling thread does the work of any helper that cannot be started. */
static void hire(Crew *crew) {
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, STACK_BYTES);
  for (crew->threads = 1; crew->threads < crew->hands; crew->threads++) {
    Hand *hand = &crew->helpers[crew->threads];
    *hand = (Hand){.crew = crew, .number = crew->threads};
    if (pthread_create(&hand->thread, &attributes, help, hand) != 0) break;
  }
  pthread_attr_destroy(&attributes);
}

void crew_run(Crew *crew, CrewFunc function, void *data, bool in_parallel) {
  if (in_parallel && crew->threads == 0) hire(crew);
  int threads = in_parallel ? crew->threads : 1;
  if (threads > 1) {
    crew->function = function;
    crew->data = data;
    announce(crew, &crew->started);
  }
  function(data, 0);
  for (int hand = threads; hand < crew->hands; hand++) function(data, hand);
  if (threads > 1)
    await(crew, &crew->finished, atomic_load(&crew->started) * (unsigned long)(threads - 1));
}

void crew_free(Crew *crew) {
  crew->function = NULL;
  announce(crew, &crew->started);
  for (int hand = 1; hand < crew->threads; hand++) pthread_join(crew->helpers[hand].thread, NULL);
  pthread_cond_destroy(&crew->changed);
  pthread_mutex_destroy(&crew->mutex);
  g_free(crew->helpers);
  g_free(crew);
}
