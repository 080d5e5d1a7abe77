/* The libFuzzer entry point. STEQ_FUZZ_TARGET names the reader. */
#include "fuzz/targets.h"

#include <stdint.h>
#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length);

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length) {
  if (!fuzz_one(g_getenv("STEQ_FUZZ_TARGET"), (const char *)bytes, length)) abort();
  return 0;
}
