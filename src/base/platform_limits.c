#include "base/platform.h"

#include <sched.h>
#include <stdatomic.h>
#include <sys/resource.h>
#include <unistd.h>

int platform_processors(void) {
#ifdef STEQ_LINUX
  cpu_set_t allowed;
  if (sched_getaffinity(0, sizeof allowed, &allowed) == 0) return CPU_COUNT(&allowed);
#endif
  return (int)g_get_num_processors();
}

/* A file that is missing, or that says "max", sets no limit. */
static guint64 limit_in_file(const char *folder, const char *name) {
  g_autofree char *path = g_build_filename(folder, name, NULL);
  g_autofree char *text = NULL;
  if (!g_file_get_contents(path, &text, NULL, NULL)) return G_MAXUINT64;

  guint64 bytes = g_ascii_strtoull(text, NULL, 10);
  return bytes > 0 ? bytes : G_MAXUINT64;
}

/* A batch system may set its limit on any ancestor of the process's own group. */
static guint64 least_up_to_the_root(const char *hierarchy, const char *own_group) {
  static const char *const files[] = {"memory.max", "memory.high", "memory.limit_in_bytes"};
  g_autofree char *group = g_strdup(own_group);
  guint64 least = G_MAXUINT64;

  for (char *end = group + strlen(group); end; end = strrchr(group, '/')) {
    *end = '\0';
    g_autofree char *folder = g_strconcat(hierarchy, group, NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(files); i++) {
      guint64 limit = limit_in_file(folder, files[i]);
      least = MIN(least, limit);
    }
  }
  return least;
}

/* A line is "number:controllers:group". Version 2 has one hierarchy and names no controllers;
 * version 1 mounts each list of controllers in a folder of that name. */
guint64 platform_control_group_memory(const char *mount, const char *membership) {
  g_auto(GStrv) lines = g_strsplit(membership, "\n", -1);
  guint64 least = G_MAXUINT64;

  for (char **line = lines; *line; line++) {
    g_auto(GStrv) fields = g_strsplit(*line, ":", 3);
    if (g_strv_length(fields) != 3) continue;

    g_auto(GStrv) controllers = g_strsplit(fields[1], ",", -1);
    if (*controllers && !g_strv_contains((const char *const *)controllers, "memory")) continue;

    g_autofree char *hierarchy = g_build_filename(mount, fields[1], NULL);
    guint64 limit = least_up_to_the_root(hierarchy, fields[2]);
    least = MIN(least, limit);
  }
  return least;
}

static guint64 read_control_group_memory(void) {
#ifdef STEQ_LINUX
  g_autofree char *membership = NULL;
  if (g_file_get_contents("/proc/self/cgroup", &membership, NULL, NULL))
    return platform_control_group_memory("/sys/fs/cgroup", membership);
#endif
  return G_MAXUINT64;
}

/* It is found once, since reading it takes longer than many a small job. */
static guint64 own_control_group_memory(void) {
  static atomic_uint_least64_t known;
  if (atomic_load(&known) == 0) atomic_store(&known, read_control_group_memory());
  return atomic_load(&known);
}

/* The shared libraries alone take a good part of a small `ulimit -v`. */
static guint64 mapped_pages(void) {
#ifdef STEQ_LINUX
  g_autofree char *sizes = NULL;
  if (g_file_get_contents("/proc/self/statm", &sizes, NULL, NULL))
    return g_ascii_strtoull(sizes, NULL, 10);
#endif
  return 0;
}

static guint64 resource_limit(int resource) {
  struct rlimit limit;
  if (getrlimit(resource, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY) return G_MAXUINT64;
  return limit.rlim_cur;
}

guint64 platform_memory(void) {
  guint64 page = (guint64)sysconf(_SC_PAGESIZE);
  guint64 address_space = resource_limit(RLIMIT_AS);
  if (address_space < G_MAXUINT64) {
    guint64 mapped = mapped_pages() * page;
    address_space -= MIN(mapped, address_space);
  }

  guint64 limits[] = {(guint64)sysconf(_SC_PHYS_PAGES) * page, own_control_group_memory(),
                      resource_limit(RLIMIT_DATA), address_space};
  guint64 least = G_MAXUINT64;
  for (size_t i = 0; i < G_N_ELEMENTS(limits); i++) least = MIN(least, limits[i]);
  return least;
}
