/* Runs the suites named on the command line, or all of them. */
#include "unit/support.h"

#include <CUnit/Basic.h>

#define SUITES(X)                                                                        \
  X(paper)                                                                               \
  X(moves)                                                                               \
  X(exhaustive) X(search) X(threads) X(census) X(variables) X(equiv) X(scores) X(verify) \
      X(formats) X(bad_input) X(tables) X(learn) X(pictures)

#define DECLARE(name) extern CU_TestInfo name##_tests[];
SUITES(DECLARE)

static void forget_subject(void) { test_is_about(NULL); }

int main(int argc, char **argv) {
#define DESCRIBE(name) {#name, NULL, NULL, NULL, forget_subject, name##_tests},
  CU_SuiteInfo all[] = {SUITES(DESCRIBE)}, chosen[G_N_ELEMENTS(all) + 1] = {CU_SUITE_INFO_NULL};
  for (size_t i = 0, count = 0; i < G_N_ELEMENTS(all); i++)
    if (argc == 1 || g_strv_contains((const char *const *)argv + 1, all[i].pName))
      chosen[count++] = all[i];
  if (CU_initialize_registry() != CUE_SUCCESS || CU_register_suites(chosen) != CUE_SUCCESS)
    return 2;
  CU_basic_set_mode(CU_BRM_VERBOSE);
  CU_basic_run_tests();
  bool passed = CU_get_number_of_failures() == 0 && CU_get_number_of_tests_run() > 0;
  CU_cleanup_registry();
  scratch_remove();
  fflush(stdout);
  return passed ? 0 : 1;
}
