/* Prints the orders of pairs of variables that a table of counts supports.
 *
 *   cc discover.c $(pkg-config --cflags --libs steq) -o discover && ./discover delays.csv Count
 */
#include <stdio.h>
#include <steq.h>

static void print_claims(const SteqDiscovery *discovery) {
  int variables = steq_discovery_variables(discovery);
  for (int first = 0; first < variables; first++) {
    for (int second = first + 1; second < variables; second++) {
      if (steq_discovery_verdict(discovery, 0, first, second) != STEQ_VERDICT_SUPPORTED) continue;

      printf("%s before %s: evidence %.1f\n", steq_discovery_variable_name(discovery, first),
             steq_discovery_variable_name(discovery, second),
             steq_discovery_evidence(discovery, 0, first, second));
    }
  }
}

int main(int argc, char **argv) {
  if (argc != 3) {
    fprintf(stderr, "usage: discover TABLE COUNT-COLUMN\n");
    return 2;
  }

  g_autoptr(GError) error = NULL;
  g_autoptr(SteqTableOptions) options = steq_table_options_new();
  steq_table_options_set_count_column(options, argv[2]);
  g_autoptr(SteqTable) table = steq_table_load(argv[1], options, &error);
  g_autoptr(SteqDiscovery) discovery = table ? steq_discover(table, NULL, NULL, &error) : NULL;
  if (!discovery) {
    fprintf(stderr, "%s\n", error->message);
    return 2;
  }

  print_claims(discovery);
  return 0;
}
